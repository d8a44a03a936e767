"""The rows of data in delimited text, each with its line number."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from ..samples.errors import DataError
from . import cells
from .layout import NO_DELIMITER, SURE_COMMENT, Layout, split

_MOST_LINES_IN_A_CELL = 100


class Rows:
    """Splits lines into rows of the layout's width, and counts the lines that are not data."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.skipped: Counter[str] = Counter({"title row": layout.titles})
        self._starts_with_number = 0 in layout.numeric
        sign = re.escape(layout.delimiter)
        self._open_quote = re.compile(rf'(?:^|{sign}) *"(?:[^"]|"")*\Z')
        self._whole_row_inside = re.compile(rf"{sign} *\d+\n")
        self._unfinished: tuple[int, str] | None = None

    @property
    def is_inside_quotes(self) -> bool:
        return self._unfinished is not None

    def of(self, lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, list[str]]]:
        delimiter, width = self.layout.delimiter, self.layout.width
        for number, line in lines:
            if self._unfinished:
                number, line = self._unfinished[0], f"{self._unfinished[1]}\n{line}"
                self._unfinished = None
            if '"' in line and self._goes_on(number, line):
                continue
            row = split(line, delimiter)
            if not any(row) and '"' not in line:
                self.skipped["empty row"] += 1
            elif row[0][:1] in "#%/" and self._is_comment(line, row):
                self.skipped["comment"] += 1
            elif len(row) == width:
                yield number, row
            elif cells.is_total(row[0]) or cells.is_total(line.strip()):
                self.skipped["total row"] += 1
            elif len(row) > width and (not any(row[width:]) or row[width].startswith("#")):
                yield number, row[:width]
            else:
                raise DataError(
                    f"Line {number:,} has {len(row)} cell{'s' * (len(row) > 1)} where the others "
                    f'have {width}: "{line[:60]}". Mend it, or start it with "# " to skip it.'
                )

    def finish(self) -> None:
        if self._unfinished:
            raise DataError(
                f"Line {self._unfinished[0]:,} opens a quotation mark that does not close in its "
                "row. Close it or remove it."
            )

    def _goes_on(self, number: int, line: str) -> bool:
        """Whether the line ends inside a quoted cell, which the next line then continues."""
        if self.layout.delimiter in (" ", NO_DELIMITER) or line.count('"') % 2 == 0:
            return False
        if SURE_COMMENT.match(line) or not (opened := self._open_quote.search(line)):
            return False
        self._unfinished = number, line
        # A stray mark must not swallow the rows below it.
        swallows = self._whole_row_inside.search(opened[0] + "\n")
        if swallows or line.count("\n") > _MOST_LINES_IN_A_CELL:
            self.finish()
        return True

    def _is_comment(self, line: str, row: list[str]) -> bool:
        if cells.is_error(row[0]):
            return False
        if cells.is_missing(row[0]) or (SURE_COMMENT.match(line) is None and row[0][0] == "/"):
            return False
        fits = len(row) == self.layout.width and not self._starts_with_number
        if self.layout.numeric:
            # "# of ships,12" and "#python,12" are labels with a count.
            has_numbers = fits and all(cells.is_numeric(row[i]) for i in self.layout.numeric)
            return not has_numbers
        return not fits or SURE_COMMENT.match(line) is not None
