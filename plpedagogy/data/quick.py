"""Reading a whole block of tidy rows at once. Whatever is not tidy is left to `rows`."""

import io
import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..samples.arrays import Bools, Ints
from ..samples.integers import EXACT_FLOATS
from . import cells
from .layout import NO_DELIMITER, Layout

_MOST_DIGITS = 18
_NEWLINE, _QUOTE, _ZERO = b'\n"0'
_TOTAL_WORD = re.compile(rf"(?:{'|'.join(cells.TOTAL_WORDS)})(?:[aes]|m[ae]|ergebnis)?\b")


class Block(NamedTuple):
    numbers: list[Ints]  # one array for each column asked for, one entry for each line
    tidy: Bools


def read_block(
    text: str, layout: Layout, columns: tuple[int, ...], mark: str | None
) -> Block | None:
    """None if the lines do not all have the layout's width, or one of them may be a total."""
    delimiter, width = layout.delimiter, layout.width
    if width > len(columns) and _may_hold_total(text.lower()):
        return None
    if delimiter == " " and ("  " in text or "\t" in text or "\n " in text or " \n" in text):
        text = "\n".join(map(" ".join, map(str.split, text.split("\n"))))
    raw = np.frombuffer(_without_point_zero(text, delimiter, mark).encode(), dtype=np.uint8)
    ends_cell = raw == _NEWLINE
    if delimiter != NO_DELIMITER:
        ends_cell |= raw == ord(delimiter)
    ends = np.flatnonzero(ends_cell)
    if ends.size != width * text.count("\n") or (raw[ends[width - 1 :: width]] != _NEWLINE).any():
        return None
    if '"' in text and (np.searchsorted(np.flatnonzero(raw == _QUOTE), ends) % 2).any():
        return None

    starts = np.append(0, ends[:-1] + 1)
    uncommented = ~np.isin(raw[starts[::width]], list(b"#%/"))
    tidy, numbers = uncommented.copy(), []
    for column in columns:
        values, plain = _digits(raw, starts[column::width], ends[column::width])
        numbers.append(values)
        tidy &= plain
    if mark == "." and tidy.mean() < 0.5 and uncommented.all():
        return _floats(text, delimiter, columns) or Block(numbers, tidy)
    return Block(numbers, tidy)


def _may_hold_total(text: str) -> bool:
    # The plain search is several times quicker, and nearly always settles it.
    return any(word in text for word in cells.TOTAL_WORDS) and bool(_TOTAL_WORD.search(text))


def _without_point_zero(text: str, delimiter: str, mark: str | None) -> str:
    """7.0 as 7, which is how a column of counts looks after a trip through floats."""
    if mark is None or mark == delimiter:
        return text
    return text.replace(f"{mark}0\n", "\n").replace(f"{mark}0{delimiter}", delimiter)


def _digits(raw: NDArray[np.uint8], starts: Ints, ends: Ints) -> tuple[Ints, Bools]:
    """The number in each cell, and whether the cell is nothing but digits."""
    length = ends - starts
    digit = raw[ends - 1] - np.uint8(_ZERO)
    values, plain = digit.astype(np.int64), (digit < 10) & (length > 0) & (length <= _MOST_DIGITS)
    longer = np.flatnonzero(plain & (length > 1))
    for place in range(1, _MOST_DIGITS):
        if not longer.size:
            break
        digit = raw[ends[longer] - 1 - place] - np.uint8(_ZERO)
        values[longer] += digit.astype(np.int64) * 10**place
        plain[longer] = digit < 10
        longer = longer[(digit < 10) & (length[longer] > place + 1)]
    return values, plain


def _floats(text: str, delimiter: str, columns: tuple[int, ...]) -> Block | None:
    """For counts written as 7.00 or 7.000e+00."""
    between = "\x1f" if delimiter == NO_DELIMITER else delimiter
    try:
        table = np.loadtxt(
            io.StringIO(text), delimiter=between, usecols=columns, comments=None, ndmin=2
        )
    except ValueError:
        return None
    if len(table) != text.count("\n"):
        return None
    tidy = ((table >= 0) & (table < EXACT_FLOATS) & (table == np.floor(table))).all(axis=1)
    return Block(list(np.where(tidy, table.T, 0).astype(np.int64)), tidy)
