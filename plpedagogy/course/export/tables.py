"""Printed output that is laid out in columns, as a real table."""

import re

from ..tables import Table

_GAP = re.compile(r" {2,}")
_NUMBER = re.compile(r"[×+−-]? ?\d[\d,.]*(e[+-]?\d+)? ?%?")
_LABELLED = re.compile(r"([^:{]{1,40}): +([^:]*\d[^:]*)")


def typeset(text: str) -> str | None:
    """The table as HTML, or None unless the lines have the same columns, with numbers."""
    lines = [line.strip() for line in text.strip("\n").splitlines()]
    if len(lines) > 1 and (labelled := _labelled(lines)):
        return _html(labelled, has_headings=False)
    rows = [_GAP.split(line) for line in lines]
    if len(rows) < 3 or len(rows[0]) < 2 or any(len(row) != len(rows[0]) for row in rows):
        return None
    if not any(map(_NUMBER.fullmatch, rows[-1])):
        return None
    return _html(rows, has_headings=not any(map(_NUMBER.fullmatch, rows[0])))


def _labelled(lines: list[str]) -> list[list[str]]:
    """Two columns, if every line is a short label, a colon and a result."""
    found = [list(match.groups()) for line in lines if (match := _LABELLED.fullmatch(line))]
    return found if len(found) == len(lines) else []


def _html(rows: list[list[str]], has_headings: bool) -> str:
    table = Table(*(rows.pop(0) if has_headings else [""] * len(rows[0])))
    for row in rows:
        table.add(*row)
    html = table._repr_html_()
    return html if has_headings else re.sub("(?s)<thead>.*</thead>", "", html)
