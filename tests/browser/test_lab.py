"""The lessons in JupyterLab."""

import re

import nbformat
import pytest
from playwright.sync_api import expect

import plpedagogy as plp
from plpedagogy.course.lessons import lesson_paths
from tests.browser.conftest import drag, open_notebook, run_all, started_lab

PATHS = lesson_paths()


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_a_lesson_reads_before_any_cell_is_run(path, lab, page):
    cells = nbformat.read(path, 4).cells
    open_notebook(page, lab, path.name)
    shown, prose = page.locator(".jp-Notebook .jp-Cell"), page.locator(".jp-RenderedMarkdown")
    expect(shown).to_have_count(len(cells))
    for i, cell in enumerate(cells):
        if "explorer" in cell.metadata.get("tags", []):
            still = shown.nth(i).locator(".jp-RenderedImage img")
            expect(still).to_have_js_property("naturalWidth", 1800)
    with_maths = sum(cell.cell_type == "markdown" and "$" in cell.source for cell in cells)
    expect(prose.filter(has=page.locator("mjx-container"))).to_have_count(with_maths)
    expect(prose.filter(has_text="$")).to_have_count(0)
    expect(page.locator("mjx-merror, mjx-mtext[style*=red]")).to_have_count(0)
    expect(page.locator(".jp-Notebook")).not_to_contain_text("widget", ignore_case=True)


def test_a_fast_drag_ends_on_the_picture_of_its_last_value(lab, page):
    open_notebook(page, lab, PATHS[0].name)
    explorer = run_all(page)
    picture = explorer.locator("img")
    expect(picture).to_have_js_property("naturalWidth", 1800)
    before = picture.get_attribute("src")
    drag(page, explorer.locator(".noUi-handle").first, 400)
    expect(explorer).to_contain_text("share of ones: 9")  # 1 / ζ(4) is 92 %
    expect(picture).not_to_have_attribute("src", before)
    sharp = "image => image.naturalWidth >= 2 * image.width && image.width > 0"
    page.wait_for_function(sharp, arg=picture.element_handle())
    explorer.get_by_role("button", name="Reset").click()
    expect(explorer).to_contain_text("share of ones: 6")


def open_workbench(page, lab):
    notebook = nbformat.read(PATHS[8], 4)
    notebook.cells = [nbformat.v4.new_code_cell("import plpedagogy as p\np.explore.workbench()")]
    nbformat.write(notebook, lab.folder / "workbench.ipynb")
    open_notebook(page, lab, "workbench.ipynb")
    return run_all(page)


def upload(bench, path):
    with bench.page.expect_file_chooser() as chooser:
        bench.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files(path)


def column_file(path, gamma, megabytes=0):
    """Write 5,000 draws as often as it takes to reach the size, and return how many that is."""
    draws = plp.PowerLaw(gamma).rvs(5000, rng=1)
    text = "".join(f"{draw}\n" for draw in draws)
    repeats = megabytes * 2**20 // len(text) + 1
    path.write_text(text * repeats)
    return f"{5000 * repeats:,}"


def test_the_workbench_takes_50_mb_refuses_too_much_and_carries_on(lab, page, tmp_path):
    bench = open_workbench(page, lab)
    large, huge, small = (tmp_path / f"{name}.csv" for name in ("large", "huge", "small"))
    n = column_file(large, 2.7, megabytes=50)
    upload(bench, large)
    expect(bench).to_contain_text(n)
    bench.get_by_role("button", name="Analyse this window").click()
    expect(bench).to_contain_text("Result for large.csv")

    with huge.open("wb") as file:
        file.truncate(101 * 2**20)
    upload(bench, huge)
    expect(bench).to_contain_text("Could not use huge.csv. It has 101 MB")
    for stale in ("large.csv", "γ =", "Download"):
        expect(bench).not_to_contain_text(stale)

    small.write_text("count\n1\n2\nwhale\n4\n")
    upload(bench, small)
    expect(bench).to_contain_text("whale")
    column_file(small, 2.2)  # mended, and chosen again
    upload(bench, small)
    gamma = plp.analyze(plp.read_counts(small), 0).fit.gamma
    expect(bench).to_contain_text(re.compile(f"γ = ({gamma:.2f},|{gamma:.3f})"))
    bench.get_by_role("button", name="Analyse this window").click()
    expect(bench).to_contain_text("Result for small.csv")
    with page.expect_download() as download:
        bench.get_by_role("link", name="Download the report").click()
    assert "small.csv" in download.value.path().read_text(encoding="utf-8")


def test_an_upload_passes_a_server_that_carries_only_10_mb(page, tmp_path):
    (tmp_path / "lessons").mkdir()
    n = column_file(tmp_path / "large.csv", 2.7, megabytes=11)
    with started_lab(tmp_path, ("jupyterlab", "--allow-root")) as lab:
        bench = open_workbench(page, lab)
        upload(bench, tmp_path / "large.csv")
        expect(bench).to_contain_text(n)
