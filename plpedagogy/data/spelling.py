"""Cells as counts, under each decimal mark that the file has not yet ruled out."""

from ..samples.arrays import LARGEST_INT
from ..samples.errors import DataError
from ..samples.integers import NOT_COUNTS
from . import cells

# With this many plain numbers and none like 1.5 or 1.25, a column is not measurements.
_CONVINCING = 5


class Spelling:
    def __init__(self, decimal: str | None) -> None:
        self.marks = [decimal] if decimal else list(cells.MARKS)
        self._doubtful: dict[str, int] = {}  # cells such as 1,234, with their first line
        self._doubtful_cells = self._plain_cells = self._largest_plain = 0

    @property
    def settled(self) -> str | None:
        return self.marks[0] if len(self.marks) == 1 else None

    def saw_plain(self, how_many: int, largest: int) -> None:
        self._plain_cells += how_many
        self._largest_plain = max(self._largest_plain, largest)

    def read(self, cell: str, line: int) -> int | str:
        """The count in a cell, or the cell itself if it can be known only at the end."""
        if cell.isdecimal() and len(cell) < 19:
            self.saw_plain(1, value := int(cell))
            return value
        if cell in self._doubtful:
            self._doubtful_cells += 1
            return cell
        readings = {mark: cells.number(cell, mark) for mark in self.marks}
        valid = {mark: value for mark, value in readings.items() if value is not None}
        if not valid:
            raise self._no_number(cell, line)
        self.marks = list(valid)
        if len(set(valid.values())) == 1 or min(valid.values()) < 0:
            return self.resolve(cell, line, self.marks[0])
        self._doubtful[cell] = line
        self._doubtful_cells += 1
        return cell

    def settle(self) -> tuple[dict[str, int], str]:
        """The counts in the cells that were left open, and a note if a choice was made."""
        if not self._doubtful:
            return {}, ""
        mark, note = self.settled, ""
        if mark is None:
            (cell, line), *_ = self._doubtful.items()
            group = "," if "," in cell else "."
            mark = "." if group == "," else ","
            mixed = next((other for other in self._doubtful if group not in other), None)
            plain_enough = self._plain_cells >= min(_CONVINCING, self._doubtful_cells)
            if mixed or not plain_enough or self._largest_plain >= 1000:
                raise DataError(
                    f'Line {line:,}: "{cell}" can be {cell.replace(group, "")} or a number with '
                    f'decimals. Pass decimal="{mark}" for the first, or decimal="{group}" for the '
                    "second."
                )
            note = f'"{cell}" is read as {cell.replace(group, "")}'
        return {cell: self.resolve(cell, line, mark) for cell, line in self._doubtful.items()}, note

    def resolve(self, cell: str, line: int, mark: str) -> int:
        value = cells.number(cell, mark)
        assert value is not None
        if value < 0:
            fix = "A count cannot be negative. If it stands for a missing value, write NA."
        elif value > LARGEST_INT:
            fix = (
                "Counts can be at most 2**63 - 1. At that size, hill_estimate is just as accurate."
            )
        elif value != value.to_integral_value():
            fix = NOT_COUNTS
        else:
            return int(value)
        raise DataError(f'Line {line:,} holds "{cell[:40]}". {fix}')

    def _no_number(self, cell: str, line: int) -> DataError:
        if cells.is_bin(cell):
            fix = "That is a range, and a fit needs the single values. Use the data before binning."
        elif cells.is_numeric(cell):
            fix = f'The decimal mark here is "{self.marks[0]}". Write all the numbers alike.'
        else:
            fix = 'That is not a number. Mend it, write NA, or start the line with "# " to skip it.'
        return DataError(f'Line {line:,} holds "{cell[:40]}". {fix}')
