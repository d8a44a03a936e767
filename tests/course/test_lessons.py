"""The form that every stored lesson keeps. nbval checks what they compute."""

import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from plpedagogy import explore
from plpedagogy.cli import main
from plpedagogy.course.lessons import lesson_paths
from plpedagogy.course.store import store

PATHS = lesson_paths()


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_a_lesson_reads_without_a_kernel(path):
    assert path.stat().st_size < 1_000_000
    cells = nbformat.read(path, 4).cells
    assert any("explorer" in cell.metadata.get("tags", []) for cell in cells)
    for before, cell in zip([None, *cells], cells, strict=False):
        assert cell.metadata.slideshow.slide_type
        if "explorer" in cell.metadata.get("tags", []):
            assert before.source.startswith("**Predict.**")
            assert set(cell.outputs[0].data) == {"image/png", "text/plain"}
        if cell.cell_type == "code":
            assert cell.execution_count and len(cell.source.splitlines()) <= 25
            for output in cell.outputs:
                assert output.output_type != "error" and output.get("name") != "stderr"
                assert "image/png" not in output.get("data", {}) or cell.metadata.alt
        for link in re.findall(r"\]\((\w+\.ipynb)\)", cell.source):
            assert path.with_name(link) in PATHS


def test_every_explorer_is_in_a_lesson_in_the_order_of_the_menu():
    text = "".join(path.read_text(encoding="utf-8") for path in PATHS)
    assert re.findall(r"plp\.explore\.(\w+)\(\)", text) == explore.__all__


def test_lab_never_replaces_a_learners_file(tmp_path, capsys):
    mine = tmp_path / PATHS[1].name
    mine.write_text("my work")
    assert main(["lab", str(tmp_path), "--no-launch"]) == 0
    assert mine.read_text() == "my work"
    assert (tmp_path / PATHS[0].name).read_bytes() == PATHS[0].read_bytes()
    assert "Copied 8 lessons" in capsys.readouterr().out
    assert main(["lab", str(mine), "--no-launch"]) == 1


def test_storing_is_repeatable_and_spares_a_notebook_that_fails(tmp_path):
    path = tmp_path / "lesson.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell("print(6 * 7)")]), path)
    store(path)
    stored = path.read_bytes()
    assert nbformat.read(path, 4).cells[0].outputs[0].text == "42\n"
    store(path)
    assert path.read_bytes() == stored

    broken = stored.replace(b"6 * 7", b"6 / 0")
    path.write_bytes(broken)
    with pytest.raises(ValueError, match="ZeroDivisionError"):
        store(path)
    assert path.read_bytes() == broken
