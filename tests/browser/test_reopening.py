"""A lesson that is run, saved, and opened again the next day."""

import nbformat
from playwright.sync_api import expect

from plpedagogy.course.lessons import lesson_paths
from tests.browser.conftest import open_notebook, run_all, started_lab

LESSON = lesson_paths()[0].name


def test_a_saved_lesson_reopens_with_pictures_and_comes_to_life_again(page, tmp_path):
    with started_lab(tmp_path) as lab:
        saved = lab.folder / LESSON
        before = saved.read_bytes()
        open_notebook(page, lab, LESSON)
        explorer = run_all(page)
        page.get_by_role("menuitem", name="File", exact=True).click()
        with page.expect_response(
            lambda reply: reply.request.method == "PUT" and f"contents/{LESSON}" in reply.url
        ) as save:
            page.locator(".lm-Menu").get_by_text("Save Notebook", exact=True).click()
        assert save.value.ok and saved.read_bytes() != before
        # Saving must not cost the learner the controls that are on the screen.
        explorer.get_by_role("button", name="ccdf").click()
        expect(explorer.locator("button.mod-active").first).to_have_text("ccdf")
        page.goto("about:blank")

    cells = nbformat.read(saved, 4).cells
    with_pictures = [i for i, cell in enumerate(cells) if "alt" in cell.metadata]
    assert any("explorer" in cells[i].metadata.get("tags", []) for i in with_pictures)
    with started_lab(tmp_path) as lab:
        open_notebook(page, lab, LESSON)
        expect(page.get_by_text("(ipykernel) | Idle")).to_be_visible()
        # JupyterLab tries a widget only in a trusted notebook, so only there could it fail.
        expect(page.locator("[title^='Notebook trusted']")).to_be_visible()
        for i in with_pictures:
            shown = page.locator(".jp-Notebook .jp-Cell").nth(i)
            expect(shown.locator(".jp-RenderedImage img")).to_be_visible()
        expect(page.locator(".jp-Notebook")).not_to_contain_text("Error displaying widget")
        expect(run_all(page)).to_contain_text("share of ones")
        page.goto("about:blank")
