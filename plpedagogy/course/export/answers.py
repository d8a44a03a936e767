"""Keep answers out of sight: the lecturer's own to the exercises, and those to the votes."""

import copy
import re
from functools import cache
from typing import Any

from .lesson import Cell, Lesson, read_lessons

_BLANK = "# Your answer"
_GAP = re.compile(r"(?:[=(,]|return|^)\s*\.\.\.\s*(?:[,)#]|$)", re.MULTILINE)
_KEEP = "Tag the cell 'keep' if students should see it as it is."


def unanswered(lesson: Lesson) -> list[Cell]:
    """Copies of the cells, with answer cells unsolved and the answers to votes folded."""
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
        if cell.role == "reveal" and not cell.is_code:
            cell.node.source = folded(cell.source, "What happens")
        cells.append(cell)
    return cells


def folded(source: str, summary: str) -> str:
    """Markdown in a fold that is shut."""
    if source.lstrip().startswith("<details"):
        return re.sub(r"<details\s+open[^>]*>", "<details>", source)
    return f"<details>\n<summary>{summary}</summary>\n\n{source}\n\n</details>"


def answer_steps(lesson: Lesson, explorer: Cell) -> list[Any]:
    """The moves of the controls that answer the vote on an explorer, one for each step."""
    reveal = lesson.reveal_after(explorer)
    if reveal is None:
        return []
    steps = reveal.node.metadata.get("answer_state")
    if steps is None:
        steps = _course_votes().get((_question(lesson, explorer), explorer.explorer))
    if steps is None:
        lesson.note(
            "the explorer will not move to this answer. Give the cell metadata such as "
            '"answer_state": {"n": 1000}, or {} if the explorer starts there.',
            reveal,
        )
        return []
    return steps if isinstance(steps, list) else [steps]


def _question(lesson: Lesson, explorer: Cell) -> str:
    votes = [cell for cell in lesson.cells[: explorer.number] if cell.role == "predict"]
    return votes[-1].source.strip() if votes else ""


@cache
def _course_votes() -> dict[tuple[str, str], Any]:
    """The course's own answers, for a copy that asks the same question but lacks the metadata."""
    return {
        (_question(lesson, cell), cell.explorer): reveal.node.metadata.get("answer_state")
        for lesson in read_lessons(None)
        for cell in lesson.cells
        if cell.role == "explorer" and (reveal := lesson.reveal_after(cell))
    }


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
