import re
import shutil
from importlib import metadata

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from plpedagogy.course.export import export
from plpedagogy.course.lessons import lesson_paths

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
PATHS = lesson_paths()


def cells_of(path, tag=None):
    cells = nbformat.read(path, 4).cells
    return [cell for cell in cells if tag is None or tag in cell.metadata.get("tags", [])]


def code_of(path):
    return [cell.source for cell in cells_of(path) if cell.cell_type == "code"]


@pytest.fixture(scope="module")
def sheets(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sheets")
    export("worksheets", folder)
    return folder


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_a_worksheet_is_the_lesson_less_its_solutions(path, sheets):
    sheet = sheets / "students" / path.name
    # The same code as the lesson, which nbval runs. test_install runs a worksheet itself.
    assert code_of(sheet) == code_of(path)
    assert not any(cell.get("outputs") for cell in cells_of(sheet))
    text = "\n".join(cell.source for cell in cells_of(sheet))
    assert "<summary>Solution" not in text and "<summary>Hint" in text
    for solution in cells_of(path, "solution"):
        code = re.search(r"```python\n(.*?)\n```", solution.source, re.DOTALL)[1]
        assert code not in text
        assert code in code_of(sheets / "answer-key" / path.name)


@pytest.fixture
def edited(tmp_path):
    """A lecturer's copy of lesson 0: an exercise solved, a section added, all metadata lost."""
    folder = tmp_path / "mine"
    folder.mkdir()
    notebook = nbformat.read(PATHS[0], 4)
    for i, cell in enumerate(list(notebook.cells)):
        cell.metadata = {}
        if cell.source.startswith("expected_fours"):
            cell.source = cell.source.replace("...", "3200 / 32")
            notebook.cells.insert(i, new_code_cell("scratch = 3200 / 32"))
    notebook.cells.append(new_markdown_cell("## Homework\n\nRead chapter 3."))
    nbformat.write(notebook, folder / PATHS[0].name)
    return folder


@pytest.mark.parametrize("kind", ["slides", "site", "worksheets"])
def test_an_edited_copy_keeps_additions_and_leaks_no_answer(kind, edited, tmp_path):
    with pytest.warns(UserWarning):
        written = export(kind, tmp_path / "out", edited)
    shown = next(p for p in written if p.stem == PATHS[0].stem and p.parent.name != "answer-key")
    text = re.sub("<[^>]*>", "", shown.read_text(encoding="utf-8"))
    assert "Homework" in text and "3200 / 32" not in text


def test_nothing_is_replaced_unless_told_and_the_lessons_never(tmp_path):
    mine = tmp_path / "students" / PATHS[3].name
    mine.parent.mkdir()
    shutil.copy(PATHS[3], mine)
    with pytest.raises(FileExistsError, match="--overwrite"):
        export("worksheets", tmp_path)
    with pytest.raises(FileExistsError, match="one of the lessons"):
        export("worksheets", tmp_path, mine.parent, overwrite=True)
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == [mine]
    assert mine.read_bytes() == PATHS[3].read_bytes()
    export("worksheets", tmp_path, overwrite=True)
    assert not cells_of(mine, "solution")


def test_a_missing_extra_says_what_to_install(tmp_path, monkeypatch):
    installed = metadata.distribution

    def without_mathjax(name):
        return installed("absent" if "mathjax" in name else name)

    monkeypatch.setattr(metadata, "distribution", without_mathjax)
    with pytest.raises(ImportError, match=r"(?s)\[teach\].*voila"):
        export("site", tmp_path)
