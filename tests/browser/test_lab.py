"""The lessons in JupyterLab."""

import nbformat
import pytest
from playwright.sync_api import expect

import plpedagogy as plp
from plpedagogy.course.lessons import lesson_paths
from tests.browser.conftest import drag, open_notebook, run_all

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
    assert page.locator("mjx-merror, mjx-mtext[style*=red]").count() == 0
    assert "widget" not in page.locator(".jp-Notebook").text_content().lower()


def test_a_fast_drag_ends_on_the_picture_of_its_last_value(lab, page):
    open_notebook(page, lab, PATHS[0].name)
    explorer = run_all(page)
    picture = explorer.locator("img")
    before = picture.screenshot()
    drag(page, explorer.locator(".noUi-handle").first, 400)
    expect(explorer).to_contain_text("share of ones: 9")  # 1 / ζ(4) is 92 %
    assert picture.screenshot() != before
    assert picture.evaluate("image => image.naturalWidth / image.width") >= 2
    explorer.get_by_role("button", name="Reset").click()
    expect(explorer).to_contain_text("share of ones: 6")


def test_the_workbench_takes_a_good_file_a_bad_one_and_a_good_one(lab, page, tmp_path):
    cell = nbformat.v4.new_code_cell("import plpedagogy as plp\nplp.explore.workbench()")
    notebook = nbformat.read(PATHS[8], 4)
    notebook.cells = [cell]
    nbformat.write(notebook, lab.folder / "workbench.ipynb")
    open_notebook(page, lab, "workbench.ipynb")
    bench = run_all(page)

    def upload(name, values):
        (tmp_path / name).write_text("\n".join(map(str, ["count", *values])))
        with page.expect_file_chooser() as chooser:
            bench.get_by_role("button", name="Upload a file").click()
        chooser.value.set_files(tmp_path / name)

    draws = plp.PowerLaw(2.7).rvs(5000, rng=1)
    estimate = f"γ = {plp.fit_mle(draws).gamma:.3f}"
    upload("good.csv", draws)
    expect(bench).to_contain_text(estimate)
    upload("bad.csv", [1, 2, "whale", 4])
    expect(bench).to_contain_text("whale")
    expect(bench).not_to_contain_text("γ =")
    upload("again.csv", draws)
    expect(bench).to_contain_text(estimate)
    bench.get_by_role("button", name="Analyse this window").click()
    with page.expect_download() as download:
        bench.get_by_role("link", name="Download the report").click()
    assert "again.csv" in download.value.path().read_text(encoding="utf-8")
