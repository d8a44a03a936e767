"""Read a user's file into a frequency table, and say what was read."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice

from ..samples.counts import Counts, one_each
from ..samples.degrees import Degrees
from ..samples.errors import DataError, DataWarning
from ..samples.words import count_words, unspaced_note
from . import cells
from .decoding import Decoder, whole_lines
from .edges import EdgeTally
from .layout import DELIMITERS, NO_DELIMITER, find_layout, one_line_of_numbers
from .roles import KINDS, Column, make_plan
from .rows import Rows
from .sources import Source, name_of, opened
from .tally import Tally
from .workbook import read_sheet

_NAMED_DELIMITERS = {name: sign for sign, name in DELIMITERS.items()} | {"\\t": "\t"}
_AS = {"samples": "samples", "table": "a table", "edges": "an edge list", "text": "text"}


@dataclass(frozen=True)
class Reading:
    """What `read_counts` made of a file. For text, `rows` is the number of words."""

    name: str
    kind: str
    columns: tuple[str, ...]
    rows: int
    missing: int
    zeros: int
    notes: tuple[str, ...]

    def __str__(self) -> str:
        plural = "s" * (len(self.columns) > 1)
        where = f" from column{plural} {' and '.join(self.columns)}" * bool(self.columns)
        # A table's row stands for many observations, and it is those that are counted.
        joint = "; of the observations," if self.kind == "table" else ","
        used = f"{self.rows:,} rows used{joint} {self.missing:,} missing, {self.zeros:,} zero"
        amount = f"{self.rows:,} words" if self.kind == "text" else used
        return "; ".join([f"{self.name} as {_AS[self.kind]}{where}: {amount}", *self.notes])


class FileCounts(Counts):
    """A table that remembers its `reading`."""

    reading: Reading

    def __init__(self, table: Counts, reading: Reading) -> None:
        self._fill(table.values, table.counts, reading.missing)
        vars(self)["reading"] = reading

    @property
    def origin(self) -> str:
        return str(self.reading)


@dataclass(frozen=True)
class _Request:
    name: str
    kind: str | None
    column: Column
    delimiter: str | None
    decimal: str | None
    degrees: Degrees


def read_counts(
    path: Source,
    kind: str | None = None,
    column: Column = None,
    *,
    degree: str = "total",
    simple: bool = False,
    sheet: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> FileCounts:
    """Read delimited text, the same gzipped, or an xlsx workbook.

    Every option can be left out where the file settles it. Where it does not, the error names
    the choices. The result is a `Counts` whose `reading` says what was read.

    Parameters
    ----------
    path : path or open file
    kind : {"samples", "table", "edges", "text"}, optional
        One observation a row; values and their frequencies; an edge list, for its degrees; or
        running text, for its word frequencies.
    column : str or int, optional
        A name, or a position counted from 1. A table or an edge list takes two, as "k,n" or
        ("k", "n").
    degree, simple
        For an edge list, as in `Counts.from_edges`.
    sheet : str, optional
        The sheet of a workbook.
    delimiter : str, optional
        One character, "tab", "space" or "none".
    decimal : {".", ","}, optional
        The decimal mark. The other one may then separate thousands.
    encoding : str, optional
        Such as "cp1251".

    Examples
    --------
    >>> from io import StringIO
    >>> print(read_counts(StringIO("word;count\\nthe;9\\nwhale;2\\nsea;NA\\nTotal;11")).reading)
    the file as samples from column "count": 2 rows used, 1 missing, 0 zero; skipped 1 total row
    """
    if kind not in (None, *KINDS):
        raise ValueError(f"kind must be one of {', '.join(map(repr, KINDS))}; got {kind!r}.")
    if decimal not in (None, *cells.MARKS):
        raise ValueError(f"decimal must be '.' or ','; got {decimal!r}.")
    delimiter = _NAMED_DELIMITERS.get(delimiter or "", delimiter)
    if delimiter not in (None, NO_DELIMITER) and not _is_delimiter(str(delimiter)):
        raise ValueError(
            f"delimiter must be one sign, 'tab', 'space' or 'none'; got {delimiter!r}."
        )
    request = _Request(name_of(path), kind, column, delimiter, decimal, Degrees(degree, simple))

    with opened(path) as source:
        decoder = Decoder(source.stream, source.encoding or encoding)
        pieces, notes = iter(decoder), []
        if source.is_workbook:
            title, pieces = read_sheet(source.stream, sheet)
            request, notes = replace(request, delimiter="\t"), [f'sheet "{title}"']
        elif sheet is not None:
            raise DataError(
                "This file is not a workbook, so it has no sheets. Leave out the sheet."
            )
        table, reading, cautions = _read(pieces, request)

    if decoder.guessed:
        notes.append(f"encoding guessed as {decoder.encoding}")
        if reading.kind == "text":
            cautions.append(
                f"The text is not UTF-8, and was read as {decoder.encoding}. A wrong guess would "
                'split words: if you know better, say so, as in encoding="cp1250".'
            )
    if reading.kind != "edges" and (degree != "total" or simple):
        raise DataError('degree and simple apply to an edge list only. Pass kind="edges".')
    if table.n == 0:
        raise DataError(f"There are no observations. Read {reading}.")
    for caution in cautions:
        warnings.warn(caution, DataWarning, stacklevel=2)
    return FileCounts(table, replace(reading, notes=(*reading.notes, *notes)))


def _is_delimiter(sign: str) -> bool:
    return len(sign) == 1 and sign.isascii() and not sign.isalnum() and sign not in '"\r\n'


def _read(pieces: Iterator[str], request: _Request) -> tuple[Counts, Reading, list[str]]:
    opening = next(pieces, "")
    pieces = chain([opening], pieces)
    is_unguided = (request.kind, request.column) == (None, None)
    if request.kind == "text" or (is_unguided and _is_prose(opening)):
        if request.column is not None:
            raise DataError('kind="text" counts the words of the whole file. Leave out the column.')
        words = count_words(whole_lines(pieces, "\n 。"))
        reading = Reading(request.name, "text", (), words.total(), 0, 0, ())
        return one_each(words), reading, list(filter(None, [unspaced_note(words)]))
    return _read_delimited(whole_lines(pieces), request)


def _is_prose(text: str) -> bool:
    """Mostly letters, and no sign that cuts nearly every line into the same number of cells."""
    lines = [line for line in text.split("\n")[:500] if line.strip() and line[0] != "#"]
    sample = "".join(lines)
    if sum(map(str.isalpha, sample)) < 0.4 * len(sample) or len(sample) < 20 * max(len(lines), 1):
        return False
    if sum(any(map(str.isdecimal, line)) for line in lines) > len(lines) / 2 > 1:
        return False
    cuts = ([line.count(sign) for line in lines] for sign in DELIMITERS)
    return len(lines) < 3 or not any(n[-1] and n.count(n[-1]) > 0.8 * len(n) for n in cuts)


def _read_delimited(blocks: Iterator[str], request: _Request) -> tuple[Counts, Reading, list[str]]:
    head, *ahead = [*islice(blocks, 3)] or [""]
    if head.count("\n") < 100:  # long lines, or a long preamble
        head, ahead = "".join([head, *ahead[:1]]), ahead[1:]
    notes, delimiter = [], request.delimiter
    if request.kind in (None, "samples") and (listed := one_line_of_numbers(head, not ahead)):
        head, delimiter, notes = listed, NO_DELIMITER, ["all on one line"]
    layout = find_layout(head, delimiter, request.kind in ("table", "edges"))
    plan = make_plan(layout, request.kind, request.column)
    rows = Rows(layout)
    tally = (
        EdgeTally(rows, plan, request.degrees)
        if plan.kind == "edges"
        else Tally(rows, plan, request.decimal)
    )
    line = layout.first_line
    for block in chain([head.split("\n", line - 1)[-1]], ahead, blocks):
        tally.add(block, line)
        line += block.count("\n")
    table = tally.finish()

    skipped = [f"{n:,} {what}{'s' * (n > 1)}" for what, n in rows.skipped.items() if n]
    notes += tally.notes + [f"skipped {', '.join(skipped)}"] * bool(skipped)
    columns = tuple(map(layout.describe, plan.columns))
    reading = Reading(
        request.name, plan.kind, columns, tally.used, tally.missing, table.n_zero, tuple(notes)
    )
    return table, reading, tally.cautions
