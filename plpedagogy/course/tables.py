"""Small tables of results, for the lessons."""

import re
from html import escape

_NUMBER = re.compile(r"[×<>≈ ]*[-+−]?[\d.∞]")


class Table:
    """A table that is typeset in a notebook, and aligned text anywhere else.

    Give it the headings, add one row at a time, and make it the last line of a cell. Entries are
    shown as `str` shows them, so format the numbers first. Columns of numbers are set flush right.

    Examples
    --------
    >>> table = Table("rival", "p")
    >>> table.add("lognormal", f"{0.8912:.2f}")
    >>> table
    rival           p
    lognormal    0.89
    """

    def __init__(self, *headings: str) -> None:
        self._rows = [list(headings)]

    def add(self, *entries: object) -> None:
        """Append a row, with one entry for each heading."""
        if len(entries) != len(self._rows[0]):
            raise ValueError(
                f"The table has {len(self._rows[0])} headings, but this row has {len(entries)} "
                "entries. Give one for each heading."
            )
        self._rows.append([str(entry) for entry in entries])

    def _flush_right(self) -> list[bool]:
        columns = zip(*self._rows, strict=True)
        return [any(_NUMBER.match(entry) for entry in column[1:]) for column in columns]

    def __repr__(self) -> str:
        widths = [max(map(len, column)) for column in zip(*self._rows, strict=True)]
        formats = [
            f"{'>' if right else '<'}{width}"
            for right, width in zip(self._flush_right(), widths, strict=True)
        ]
        return "\n".join("    ".join(map(format, row, formats)).rstrip() for row in self._rows)

    def _repr_html_(self) -> str:
        sides = ["right" if right else "left" for right in self._flush_right()]

        def line(tag: str, row: list[str]) -> str:
            entries = (
                f'<{tag} style="text-align:{side}">{escape(entry)}</{tag}>'
                for entry, side in zip(row, sides, strict=True)
            )
            return f"<tr>{''.join(entries)}</tr>\n"

        head, *body = self._rows
        rows = "".join(line("td", row) for row in body)
        return f"<table>\n<thead>{line('th', head)}</thead>\n<tbody>{rows}</tbody>\n</table>"
