"""Adding up the rows of an edge list."""

import re
import unicodedata
from collections.abc import Iterable

from ..samples.counts import Counts, one_each
from ..samples.degrees import Degrees
from . import cells
from .roles import Plan
from .rows import Rows

_WHOLE_DECIMAL = re.compile(r"(\d+)[.,]0{1,2}")


class EdgeTally:
    def __init__(self, rows: Rows, plan: Plan, degrees: Degrees) -> None:
        self.rows, self.columns, self.degrees = rows, plan.columns, degrees
        self.used = self.missing = 0
        self.notes: list[str] = []
        self.cautions: list[str] = []
        numeric = rows.layout.numeric
        # Among names, "NA" and "None" may well be nodes.
        self._are_numbers = all(column in numeric for column in self.columns)

    def add(self, text: str, first_line: int) -> None:
        first, second = self.columns
        text = unicodedata.normalize("NFC", text)  # é has two spellings, which look the same
        for _, row in self.rows.of(enumerate(text.split("\n")[:-1], first_line)):
            source, target = row[first], row[second]
            if source.isdecimal() and target.isdecimal():
                pass
            elif self._is_total(row, target):
                self.rows.skipped["total row"] += 1
                continue
            elif self._is_missing(source) or self._is_missing(target):
                self.missing += 1
                continue
            elif self._are_numbers:
                source, target = _node_number(source), _node_number(target)
            self.degrees.add(source, target)
            self.used += 1

    def _is_total(self, row: list[str], target: str) -> bool:
        label = row[0] or row[self.columns[0]]
        return cells.is_total(label) and (self._are_numbers or not target or target.isdecimal())

    def _is_missing(self, cell: str) -> bool:
        return cells.is_missing(cell) if self._are_numbers else not cell

    def finish(self) -> Counts:
        self.rows.finish()
        result = one_each(self.degrees.of)
        self.notes += [f"{self.degrees.degree} degree of {result.n:,} nodes", self.degrees.policy()]
        if (
            result.values.size > 5
            and self.degrees.degree == "total"
            and not (result.values % 2).any()
        ):
            self.cautions.append(
                "Every degree is even, so each edge is probably listed in both directions. Pass "
                "simple=True to count it once."
            )
        if not self._are_numbers and (twins := _nearly_equal(map(str, self.degrees.of))):
            self.cautions.append(
                f'"{twins[0]}" and "{twins[1]}" are counted as two nodes. If names like these '
                "mean the same node, spell them alike."
            )
        return result


def _nearly_equal(names: Iterable[str]) -> tuple[str, str] | None:
    """The first two names that differ only in letter case, letter width or a final full stop."""
    seen: dict[str, str] = {}
    for name in names:
        other = seen.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip("."), name)
        if other != name:
            return other, name
    return None


def _node_number(cell: str) -> str:
    """7 and 7.0 are one node: a spreadsheet may format the two columns differently."""
    whole = _WHOLE_DECIMAL.fullmatch(cell)
    return whole[1] if whole else cell
