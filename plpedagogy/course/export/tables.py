"""Printed output that is laid out in columns, as a real table."""

import re

from ..tables import Table

_GAP = re.compile(r" {2,}")
_NUMBER = re.compile(r"(?:[^=]+ = )?[×+−-]? ?\d[\d,.]*(e[+-]?\d+)? ?%?")  # or "p = 0.3"
_LABELLED = re.compile(r"([^:{]{1,40}): +([^:]*\d[^:]*)")


def typeset(text: str) -> str | None:
    """The table as HTML, or None unless the lines have the same columns, with numbers."""
    lines = [line.strip() for line in text.strip("\n").splitlines()]
    if len(lines) < 2:
        return None
    labelled = [list(match.groups()) for line in lines if (match := _LABELLED.fullmatch(line))]
    if len(labelled) == len(lines):
        return _html(labelled, has_headings=False).replace("text-align:right", "text-align:left")
    rows = [_GAP.split(line) for line in lines]
    in_columns = len(rows[0]) > 1 and all(len(row) == len(rows[0]) for row in rows)
    if in_columns and any(map(_NUMBER.fullmatch, rows[-1])):
        return _html(rows, has_headings=not any(map(_NUMBER.fullmatch, rows[0])))
    return None


def _html(rows: list[list[str]], has_headings: bool) -> str:
    table = Table(*(rows.pop(0) if has_headings else [""] * len(rows[0])))
    for row in rows:
        table.add(*row)
    html = table._repr_html_()
    return html if has_headings else re.sub("(?s)<thead>.*</thead>", "", html)
