"""Printed output that is laid out in columns, as a real table."""

import re

from ..tables import Table

_GAP = re.compile(r" {2,}")
_NUMBER = re.compile(r"[×+−-]? ?\d[\d,.]*(e[+-]?\d+)? ?%?")


def typeset(text: str) -> str | None:
    """The table as HTML, or None unless three lines or more have the same columns, with numbers."""
    rows = [_GAP.split(line.strip()) for line in text.strip("\n").splitlines()]
    if len(rows) < 3 or len(rows[0]) < 2 or any(len(row) != len(rows[0]) for row in rows):
        return None
    if not any(map(_NUMBER.fullmatch, rows[-1])):
        return None
    has_headings = not any(map(_NUMBER.fullmatch, rows[0]))
    table = Table(*(rows.pop(0) if has_headings else [""] * len(rows[0])))
    for row in rows:
        table.add(*row)
    html = table._repr_html_()
    return html if has_headings else re.sub("(?s)<thead>.*</thead>", "", html)
