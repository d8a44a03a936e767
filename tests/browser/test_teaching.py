"""The decks, the site and the classroom view, with no network."""

import re
import sys
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from playwright.sync_api import expect

from plpedagogy import explore
from plpedagogy.course.export import export
from plpedagogy.course.lessons import lesson_paths
from tests.browser.conftest import drag, free_port, running

PAGES = [f"{path.stem}.html" for path in lesson_paths()]
# Shows each slide with all its steps, and names those with anything outside the sheet's body.
OVERFLOWING = """() => Reveal.getSlides().flatMap((slide, i) => {
  Reveal.slide(i, 0, 99);
  const body = slide.querySelector(".body"), room = body.getBoundingClientRect();
  const spills = [...body.querySelectorAll(".block, .block > *, td, img")].some((part) => {
    const box = part.getBoundingClientRect();
    return box.bottom > Math.min(room.bottom, 720) + 2
      || box.right > Math.min(room.right, 1280) + 2;
  });
  return spills || slide.matches(".continued") ? [slide.querySelector("h2").innerText] : [];
})"""
PROSE = """() => {
  const copy = document.body.cloneNode(true);
  copy.querySelectorAll("pre, code, mjx-container").forEach((part) => part.remove());
  return copy.textContent;
}"""


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exports")
    for kind in ("slides", "site"):
        export(kind, folder / kind)
    return folder


def open_whole(page, path):
    page.goto(path.as_uri())
    page.evaluate("MathJax.startup.promise")
    assert not re.search(r"\$|\\[a-z]+", page.evaluate(PROSE))
    assert page.locator("[data-mjx-error], mjx-container [fill=red]").count() == 0
    assert page.evaluate("[...document.images].every(i => i.naturalWidth && i.alt)")
    for link in map(urlsplit, page.evaluate("[...document.links].map(a => a.href)")):
        assert link.scheme == "https" or Path(url2pathname(link.path)).is_file()
    assert (page.blocked, page.failed, page.errors) == ([], [], [])


@pytest.mark.parametrize("name", PAGES)
def test_a_deck_is_whole_and_every_slide_fits(name, exported, page):
    open_whole(page, exported / "slides" / name)
    page.wait_for_function("Reveal.isReady()")
    assert page.evaluate("Reveal.getTotalSlides()") > 10
    assert page.evaluate(OVERFLOWING) == []
    assert page.locator("aside.notes").count() > 5


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_whole_and_fits_a_phone(name, exported, page):
    page.set_viewport_size({"width": 375, "height": 700})
    open_whole(page, exported / "site" / name)
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert page.locator(".solution details:not([open])").count() >= 2
    assert page.locator(".explorer img").count() >= 1
    assert page.locator(".turn a").count() == 2 - (name in (PAGES[0], PAGES[-1]))


@pytest.mark.parametrize("kind", ["slides", "site"])
def test_the_index_links_to_every_lesson(kind, exported, page):
    open_whole(page, exported / kind / "index.html")
    assert [a.get_attribute("href") for a in page.locator(".cards a").all()] == PAGES


def test_the_classroom_shows_live_explorers_and_no_code(page, tmp_path):
    port = free_port()
    command = [sys.executable, "-m", "plpedagogy", "classroom", "--no-browser", f"--port={port}"]
    with running(command, port, tmp_path):
        page.goto(f"http://127.0.0.1:{port}")
        explorer = page.locator(".plp-explorer")
        expect(explorer).to_contain_text("share of ones: 6")
        before = explorer.locator("img").screenshot()
        drag(page, explorer.locator(".noUi-handle").first, 500)
        expect(explorer).to_contain_text("share of ones: 9")
        assert explorer.locator("img").screenshot() != before

        assert page.locator(".plp-menu button").count() == len(explore.__all__)
        page.get_by_role("button", name="Lower crossover").click()  # it has the most controls
        expect(explorer).to_contain_text("first start not rejected")
        expect(explorer.get_by_role("button", name="Reset")).to_be_in_viewport(ratio=1)
        assert "import" not in page.inner_text("body") and page.blocked == []
