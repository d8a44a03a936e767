"""The index page of the site and of the decks."""

from . import assets, markup
from .lesson import Lesson
from .page import data_address


def contents(course: list[Lesson], kind: str) -> bytes:
    cards = [(lesson, _opening(lesson), _thumbnail(lesson)) for lesson in course]
    return assets.render("index.html", cards=cards, kind=kind)


def _opening(lesson: Lesson) -> str:
    """The lesson's first paragraph, which asks its question."""
    first = next((cell for cell in lesson.cells if not cell.is_code), None)
    paragraph = markup.markdown(first.source).p if first and not first.role else None
    return paragraph.get_text() if paragraph else ""


def _thumbnail(lesson: Lesson) -> str:
    drawn = (cell for cell in lesson.cells if cell.is_code and not cell.role)
    outputs = (output for cell in drawn for output in cell.node.outputs)
    return next(filter(None, (data_address(output.get("data", {})) for output in outputs)), "")
