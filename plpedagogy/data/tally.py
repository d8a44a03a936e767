"""Adding up the rows of a samples file or a table, in memory that grows only with the table."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..samples.arrays import LARGEST_INT, Ints
from ..samples.counts import Counts
from ..samples.errors import DataError
from ..samples.integers import looks_like_frequencies
from . import cells
from .quick import read_block
from .roles import Plan
from .rows import Rows
from .spelling import Spelling

_SMALL = 4096  # values below this are counted without sorting
_FEWEST_TO_SUM = 8  # below this many rows, the last may equal the sum of the others by chance


class _Labelled(NamedTuple):
    """A row called "total" or "sum". In a list of words that is an observation like any other."""

    line: int
    label: str
    value: int


class Tally:
    def __init__(self, rows: Rows, plan: Plan, decimal: str | None) -> None:
        self.rows, self.columns, self.is_table = rows, plan.columns, plan.kind == "table"
        self.spelling = Spelling(decimal)
        self.used = self.missing = 0
        self.notes: list[str] = []
        self.cautions: list[str] = []
        self._parts = [Counts([], [])]
        self._open: Counter[tuple[int | str, int | str]] = Counter()
        self._labelled: list[_Labelled] = []
        self._sum = self._sum_at_last_total = 0
        self._last = (0, 0)  # line and amount
        self._opening: list[int] = []

    def add(self, text: str, first_line: int) -> None:
        block = None
        if not self.rows.is_inside_quotes:
            block = read_block(text, self.rows.layout, self.columns, self.spelling.settled)
        if block is None:
            self._add_rows(enumerate(text.split("\n")[:-1], first_line))
            return
        if (tidy := np.flatnonzero(block.tidy)).size:
            self._add_arrays([column[tidy] for column in block.numbers], first_line + int(tidy[-1]))
        if tidy.size < block.tidy.size:
            lines = text.split("\n")
            self._add_rows((first_line + i, lines[i]) for i in np.flatnonzero(~block.tidy).tolist())

    def _add_arrays(self, numbers: list[Ints], last_line: int) -> None:
        values, amounts = numbers[0], numbers[-1]
        largest = int(max(values.max(), amounts.max()))
        self.spelling.saw_plain(values.size, largest)
        self.used += values.size
        self._sum += int(amounts.sum()) if largest < 2**40 else sum(amounts.tolist())
        self._last = max(self._last, (last_line, int(amounts[-1])))
        self._opening = self._opening or values.tolist()
        if self.is_table:
            self._keep(Counts(values, amounts))
        else:
            small = np.bincount(np.minimum(values, _SMALL))[:_SMALL]
            large, times = np.unique(values[values >= _SMALL], return_counts=True)
            self._keep(Counts(np.append(np.arange(small.size), large), np.append(small, times)))

    def _keep(self, part: Counts) -> None:
        # Merging parts of like size keeps the work near n log n and the memory near the table's.
        while self._parts and self._parts[-1].values.size <= 2 * part.values.size:
            part += self._parts.pop()
        self._parts.append(part)

    def _add_rows(self, lines: Iterable[tuple[int, str]]) -> None:
        others = [i for i in range(self.rows.layout.width) if i not in self.columns]
        in_order, read = [], self.spelling.read
        for line, row in self.rows.of(lines):
            cell, times = row[self.columns[0]], row[self.columns[1]] if self.is_table else "1"
            label = next((row[i] for i in others if cells.is_total(row[i])), "")
            if cells.is_total(cell) or (label and (self.is_table or cells.is_missing(cell))):
                self.rows.skipped["total row"] += 1
                continue
            if cells.is_missing(times):
                raise DataError(f"Line {line:,} has no frequency. Write 0 if there were none.")
            frequency = read(times, line) if self.is_table else 1
            if cells.is_missing(cell):
                self._add_missing(_as_thousands(frequency))
                continue
            value = read(cell, line)
            amount = _as_thousands(frequency if self.is_table else value)
            if label:
                self._set_aside(_Labelled(line, label, amount))
                continue
            self._open[value, frequency] += 1
            self.used += 1
            self._sum += amount
            self._last = max(self._last, (line, amount))
            in_order.append(amount)
        self._opening = max(self._opening, in_order, key=len)

    def _add_missing(self, frequency: int) -> None:
        if self.is_table and frequency == self._sum:
            self.rows.skipped["total row"] += 1
        else:
            self.missing += frequency

    def _set_aside(self, row: _Labelled) -> None:
        is_subtotal = row.value == self._sum - self._sum_at_last_total and not row.label.islower()
        if is_subtotal or row.label.casefold().startswith(("sub", "grand")):
            self.rows.skipped["total row"] += 1
            self._sum_at_last_total = self._sum
        else:
            self._labelled.append(row)

    def finish(self) -> Counts:
        self.rows.finish()
        known, note = self.spelling.settle()
        self.notes += [note] * bool(note)
        table: Counter[int] = Counter()
        for pair, times in self._open.items():
            value, frequency = (known[x] if isinstance(x, str) else x for x in pair)
            table[value] += frequency * times
        if max(table.values(), default=0) > LARGEST_INT:
            raise DataError("The frequencies add up to more than 2**63 - 1. Check the columns.")
        result = sum(self._parts, Counts(list(table), list(table.values())))
        result += self._observations_among_totals(int(result.values.max(initial=0)))
        self._refuse_unlabelled_total()
        is_whole = not self.is_table and self.rows.layout.width == 1
        if is_whole and looks_like_frequencies(np.array(self._opening, dtype=np.int64)):
            self.cautions.append(
                "These observations look like the frequency column of a table. If they are, add "
                'the column of values and pass kind="table".'
            )
        return result

    def _observations_among_totals(self, largest: int) -> Counts:
        everything = self._sum + sum(row.value for row in self._labelled)
        kept = []
        for line, label, value in self._labelled:
            if value in (self._sum, everything - value):
                self.rows.skipped["total row"] += 1
            elif not label.islower() and (value > largest or line > self._last[0]):
                raise DataError(
                    f'Line {line:,} is called "{label}", but {value:,} is not the sum of the other '
                    f"rows ({everything - value:,}). Delete it if it is a total, or rename it."
                )
            else:
                kept.append(value)
        self.used += len(kept)
        self._sum += sum(kept)
        return Counts(kept, [1] * len(kept))

    def _refuse_unlabelled_total(self) -> None:
        line, amount = self._last
        if not self.is_table and self.used > _FEWEST_TO_SUM and 0 < 2 * amount == self._sum:
            raise DataError(
                f"Line {line:,} holds {amount:,}, the sum of all the rows above it. Delete it if "
                "it is a total. If it is an observation, move it to another line."
            )


def _as_thousands(count: int | str) -> int:
    """A cell that is still in doubt, as the only count that it is likely to be."""
    return count if isinstance(count, int) else int("".join(filter(str.isdecimal, count)))
