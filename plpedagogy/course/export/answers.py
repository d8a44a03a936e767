"""Take the lecturer's own answers out of a lesson before students see it."""

import copy
import re
from functools import cache

from .lesson import Cell, Lesson, read_lessons

_BLANK = "# Your answer"
_GAP = re.compile(r"(?:[=(,]|return|^)\s*\.\.\.\s*(?:[,)#]|$)", re.MULTILINE)
_KEEP = "Tag the cell 'keep' if students should see it as it is."


def unanswered(lesson: Lesson) -> list[Cell]:
    """Copies of the cells, with every answer cell unsolved and without output."""
    cells = []
    answered = set()
    for cell in copy.deepcopy(lesson.cells):
        is_answer = cell.role == "answer" and cell.is_code
        if "keep" not in cell.tags:
            if cell.role == "scratch" or (is_answer and cell.exercise in answered):
                if cell.source.strip():
                    lesson.note(f"left out, as it may be work on an exercise. {_KEEP}", cell)
                continue
            if is_answer:
                _restore_stub(lesson, cell)
        if is_answer:
            cell.node.update(outputs=[], execution_count=None)
            if cell.exercise:
                answered.add(cell.exercise)
        cells.append(cell)
    return cells


def _restore_stub(lesson: Lesson, cell: Cell) -> None:
    # A half-typed answer cannot be told from a better stub, so any change counts as an answer.
    stub = _course_stubs().get(cell.exercise)
    if stub is None and _GAP.search(cell.source):
        lesson.note(
            "this answer cell is not the course's, and was kept as it has a '...' to fill in. "
            "Check that it holds no answer, and tag it 'keep'.",
            cell,
        )
    elif cell.source.strip() not in (stub, ""):
        lesson.note(f"may hold an answer, so an unsolved cell took its place. {_KEEP}", cell)
        cell.node.source = stub or _BLANK


@cache
def _course_stubs() -> dict[str, str]:
    cells = (cell for lesson in read_lessons(None) for cell in lesson.cells)
    return {c.exercise: c.source.strip() for c in cells if c.role == "answer" and c.exercise}
