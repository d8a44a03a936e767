"""Read a user's file into a sample, and say what was read."""

import ast
import io
import json
import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, cast

from ..samples.binned import Binned
from ..samples.counts import Counts
from ..samples.errors import DataError, DataWarning
from ..samples.measurements import Measurements
from . import frames, sources
from .decoding import Decoder
from .graphs import graph_format, is_node_link, tally_graph
from .meaning.options import Column, Options, Reread
from .sources import Opened, Source
from .tally import Tallied
from .text import tally_text
from .workbook import UNSAVED, Sheet

_AS = {"table": "a table", "edges": "an edge list", "bins": "classes"}
_JSON = re.compile(r'\s*(\{\s*"[^"\n]*"\s*:|\[\s*\{\s*"|\[\s*\[)')
_AROUND_JSON = re.compile(r"(?m)^(```|//).*")  # a code fence or a comment
_PYTHON = re.compile(r"\s*((Counter\()?\{('[^'\n]*'|\d+): |\[\(['\d][^\n]*?\), \()")


@dataclass(frozen=True)
class FileReading:
    """What was made of a file. `rows` counts the words of a text, and the edges of a graph."""

    name: str
    kind: str
    columns: tuple[str, ...]  # as a sentence gives them: names in quotation marks, or positions
    rows: int
    missing: int
    zeros: int
    notes: tuple[str, ...]
    column_names: tuple[str | int, ...] = ()  # as `column` takes them

    def __str__(self) -> str:
        plural = "s" * (len(self.columns) > 1)
        where = f" from column{plural} {' and '.join(self.columns)}" * bool(self.columns)
        # A table's row stands for many observations, and it is those that are counted.
        joint = "; of the observations," if self.kind in ("table", "bins") else ","
        zero = "in a class from 0" if self.kind == "bins" else "zero"
        used = f"{self.rows:,} rows used{joint} {self.missing:,} missing, {self.zeros:,} {zero}"
        amount = f"{self.rows:,} words" if self.kind == "text" else used
        kind = _AS.get(self.kind, self.kind)
        return "; ".join([f"{self.name} as {kind}{where}: {amount}", *self.notes])


class FromFile:
    """A sample that remembers its `reading`."""

    reading: FileReading

    @property
    def origin(self) -> str:
        return str(self.reading)


class FileCounts(FromFile, Counts): ...


class FileMeasurements(FromFile, Measurements): ...


class FileBinned(FromFile, Binned): ...


_FROM_FILE = {Counts: FileCounts, Measurements: FileMeasurements, Binned: FileBinned}


def read_data(
    path: Source,
    kind: str | None = None,
    column: Column = None,
    *,
    degree: str = "total",
    simple: bool = False,
    side: str | None = None,
    included: str | None = None,
    header: bool | None = None,
    sheet: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> FileCounts | FileMeasurements | FileBinned:
    """Read counts, measurements or classes from a file.

    It may be delimited text, prose, xlsx, Parquet, NumPy, JSON or a graph file, and may be
    compressed. Every option can be left out where the file settles it. Where it does not, a
    `DataError` names the choices, the likeliest first.

    Parameters
    ----------
    path : path or open file
    kind : {"samples", "table", "measurements", "bins", "edges", "adjlist", "text"}, optional
        One observation a row; values and their frequencies; sizes that need not be whole; classes
        and their counts; an edge list or an adjacency list, for its degrees; or running text, for
        its word frequencies.
    column : str or int, optional
        A name, or a position counted from 1. A table or an edge list takes two, as "k,n" or
        ("k", "n"), and classes up to three. "all" takes every cell as an observation.
    degree, simple, side
        For a network, as in `Counts.from_edges`.
    included : {"lower", "upper"}, optional
        The end that belongs to each class, where neighbours share one, as in 5-10 and 10-20.
    header : bool, optional
        Whether the first row names the columns.
    sheet : str, optional
        The sheet of a workbook.
    delimiter : str, optional
        One character, "tab", "space" or "none".
    decimal : {".", ","}, optional
        The decimal mark. The other one may then separate thousands.
    encoding : str, optional
        Such as "cp1251".

    Returns
    -------
    Counts, Measurements or Binned
        Whichever the file holds. Its `reading` says what was read, and what was skipped.

    Examples
    --------
    >>> from io import StringIO
    >>> firms = read_data(StringIO("staff,firms\\n1-4,900\\n5 to 249,98\\n250+,2"))
    >>> firms.edges.tolist(), firms.counts.tolist()
    ([1.0, 5.0, 250.0, inf], [900, 98, 2])
    >>> read_data(StringIO("area\\n0.4\\n7.5\\n0.4")).values
    array([0.4, 7.5])
    """
    rest = degree, simple, side, included, header, sheet, delimiter, decimal, encoding
    return _read(path, Options(kind, column, *rest))


def read_counts(
    path: Source,
    kind: str | None = None,
    column: Column = None,
    *,
    degree: str = "total",
    simple: bool = False,
    side: str | None = None,
    header: bool | None = None,
    sheet: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> FileCounts:
    """Read a file as `read_data` does, but refuse measurements and classes.

    Returns
    -------
    Counts
        Its `reading` says what was read, and what was skipped.

    Examples
    --------
    >>> from io import StringIO
    >>> print(read_counts(StringIO("word;count\\nthe;9\\nwhale;2\\nsea;NA\\nTotal;11")).reading)
    the file as samples from column "count": 2 rows used, 1 missing, 0 zero; skipped 1 total row
    """
    rest = degree, simple, side, None, header, sheet, delimiter, decimal, encoding
    return cast(FileCounts, _read(path, Options(kind, column, *rest, only_counts=True)))


def _read(path: Source, options: Options) -> Any:
    with sources.opened(path) as source:
        found = _tally(source, options)
    sample, rows, missing, notes, cautions, kind, columns = found
    if kind == "samples" and isinstance(sample, Measurements):
        kind = "measurements"
    told = tuple(f'"{column}"' if isinstance(column, str) else str(column) for column in columns)
    name = sources.name_of(path)
    reading = FileReading(name, kind, told, rows, missing, sample.n_zero, tuple(notes), columns)
    if kind != "edges" and (options.degree != "total" or options.simple or options.side):
        raise DataError('degree, simple and side apply to an edge list only. Pass kind="edges".')
    if kind != "bins" and options.included:
        raise DataError('included applies to classes only. Pass kind="bins".')
    if sample.n == 0:
        raise DataError(f"There are no observations. Read {reading}.")
    for caution in cautions:
        warnings.warn(caution, DataWarning, stacklevel=3)
    result = object.__new__(_FROM_FILE[type(sample)])
    vars(result).update(vars(sample), n_missing=missing, reading=reading)
    return result


def _tally(source: Opened, options: Options) -> Tallied:
    if options.sheet is not None and source.format != "xlsx":
        raise DataError("This file is not a workbook, so it has no sheets. Leave out the sheet.")
    source.stream.seek(0)
    try:
        if source.format == "xlsx":
            return _of_sheet(Sheet(source.stream, options.sheet), options)
        if source.format == "parquet":
            return _of_frame(frames.parquet_text(source.stream), replace(options, header=True))
        if source.format == "npy":
            return _of_frame(frames.npy_text(source.stream), options)
        return _of_encoded(source, options)
    except Reread as again:
        return _tally(source, replace(options, **again.options))


def _of_frame(pieces: Iterable[str], options: Options) -> Tallied:
    return tally_text(iter(pieces), replace(options, delimiter="\t", decimal="."))


def _of_sheet(sheet: Sheet, options: Options) -> Tallied:
    try:
        found = tally_text(sheet.text(), replace(options, delimiter="\t"))
    except DataError as error:
        raise sheet.unsaved_error() if UNSAVED in str(error) else error from None
    found.notes.append(f'sheet "{sheet.title}"')
    return found


def _of_encoded(source: Opened, options: Options) -> Tallied:
    decoder = Decoder(source.stream, source.encoding or options.encoding)
    pieces: Iterator[str] = iter(decoder)
    head = next(pieces, "")
    pieces = chain([head], pieces)
    if options.kind == "text":
        found = tally_text(pieces, options)
    elif form := graph_format(head, source.name, options.kind):
        found = tally_graph(form, _whole(pieces), options)
    elif _JSON.match(_AROUND_JSON.sub("", head)):
        found = _of_json(_AROUND_JSON.sub("", _whole(pieces)), options)
    elif _PYTHON.match(head):
        found = _of_python(_whole(pieces, sources.MOST_LITERAL), options)
    else:
        found = tally_text(pieces, options)
    if decoder.guessed:
        found.notes.append(f"encoding guessed as {decoder.encoding}")
        if found.kind == "text":
            found.cautions.append(
                f"The text is not UTF-8, and was read as {decoder.encoding}. A wrong guess would "
                'split words: if you know better, say so, as in encoding="cp1250".'
            )
    return found


def _of_json(text: str, options: Options) -> Tallied:
    if re.match(r"\s*\{.*\}\s*\n\s*\{", text):  # a record on each line
        text = "[" + re.sub(r"\n\s*", ",", text.strip()) + "]"
    with sources.parsing("JSON"):
        content = json.loads(text)
    if is_node_link(content):
        return tally_graph("node-link JSON", content, options)
    return _of_frame([frames.json_text(content)], options)


def _of_python(text: str, options: Options) -> Tallied:
    with sources.parsing("Python dict or list"):
        content = ast.literal_eval(text.strip().removeprefix("Counter"))
    return _of_frame([frames.json_text(content)], options)


def _whole(pieces: Iterable[str], limit: int | None = None) -> str:
    text = io.StringIO()
    for piece in pieces:
        text.write(piece)
        sources.check_size(text.tell(), "For this format, the file", limit or sources.MOST_AT_ONCE)
    return text.getvalue()
