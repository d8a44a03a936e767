"""What a slide reveals: the answer to a vote, and the solution of an exercise."""

import re

from bs4 import Tag

from . import markup
from .lesson import Cell
from .page import Page

_VERDICT_WORDS = 32  # two lines across a slide
_SENTENCE_END = re.compile(r"(?<=[.?!])\s+(?=[A-Z<$])")
_MATHS = re.compile(r"\$[^$]+\$")
_CHECK_LINE = re.compile(r"\n*^(?:plp\.)?check\(.*\)$", re.MULTILINE)
_CHOICE = re.compile(r"""```python\n(?:plp\.)?check\([^,]+, *["'](\w)["']\)\n```""")


def verdict(blocks: list[Tag]) -> str:
    """The opening sentences of an explanation, as many as a room reads at a glance."""
    opening = next((block.decode_contents() for block in blocks if block.name == "p"), "")
    shown, *rest = _SENTENCE_END.split(opening.strip())
    for sentence in rest:
        is_inside_maths = shown.count("$") % 2
        if not is_inside_maths and _words(f"{shown} {sentence}") > _VERDICT_WORDS:
            break
        shown += f" {sentence}"
    return str(markup.parse(shown))  # closes any tag that was cut


def solution_steps(page: Page, cell: Cell) -> list[Tag]:
    """One step for each paragraph, formula and piece of code. A hall has no use for the check."""
    source = f"```python\n{cell.source}\n```" if cell.is_code else cell.source
    if choice := _CHOICE.search(source):
        source = f"The answer is **{choice[1]}**.\n\n{source.replace(choice[0], '')}"
    steps = markup.unfolded(page.markdown(cell, _CHECK_LINE.sub("", source)))
    return [step for step in steps if step.get_text(strip=True) or step.img]


def _words(html: str) -> int:
    return len(_MATHS.sub("formula", markup.parse(html).get_text()).split())
