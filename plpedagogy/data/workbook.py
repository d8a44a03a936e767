"""One sheet of an xlsx workbook as tab-separated text, a line for each row."""

import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import IO, Any

from ..samples.errors import DataError
from . import sources

MOST_UNPACKED = 1024 * sources.MIB
_ROWS_AT_ONCE = 2000
_PLAIN = str.maketrans('\t\r\n"', "   '")


def read_sheet(stream: IO[bytes], wanted: str | None) -> tuple[str, Iterator[str]]:
    """The title of the sheet, and its text in blocks."""
    import openpyxl

    try:
        members = zipfile.ZipFile(stream).infolist()
    except zipfile.BadZipFile:
        raise DataError("The workbook is damaged or cut short. Save it again.") from None
    if not any(member.filename.startswith("xl/") for member in members):
        raise DataError(f"This is a zip archive, but no xlsx workbook. {sources.FORMATS}")
    unpacked = sum(member.file_size for member in members)
    sources.check_size(unpacked, "Unpacked, the workbook", MOST_UNPACKED)
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and charts that it skips
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
    except Exception as error:
        raise _damaged(error) from None

    sheets = book.worksheets
    if wanted is not None:
        chosen = [sheet for sheet in sheets if sheet.title.casefold() == str(wanted).casefold()]
    else:
        filled = {sheet: next(_blocks(sheet), "") for sheet in sheets}
        with_numbers = [sheet for sheet in sheets if _rows_with_numbers(filled[sheet]) > 2]
        chosen = with_numbers or [sheet for sheet in sheets if filled[sheet].strip()] or sheets[:1]
    if len(chosen) != 1:
        choices = " or ".join(f'sheet="{sheet.title}"' for sheet in chosen or sheets)
        problem = "Several sheets hold data" if chosen else f"There is no sheet {wanted!r}"
        raise DataError(f"{problem}. Pass {choices}.")
    return chosen[0].title, _blocks(chosen[0])


def _rows_with_numbers(text: str) -> int:
    return sum(any(cell[:1].isdigit() for cell in row.split("\t")) for row in text.split("\n"))


def _blocks(sheet: Any) -> Iterator[str]:
    sheet.reset_dimensions()  # some programs write a wrong extent, which would cut the sheet short
    rows, width = sheet.iter_rows(values_only=True), 0
    try:
        while batch := list(islice(rows, _ROWS_AT_ONCE)):
            lines = ["\t".join(map(_as_text, row)).rstrip("\t") for row in batch]
            width = width or max(line.count("\t") for line in lines) + 1
            yield "".join(line + "\t" * (width - 1 - line.count("\t")) + "\n" for line in lines)
    except Exception as error:
        raise _damaged(error) from None


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        text = f"{cell:.0f}" if cell.is_integer() else repr(cell)
        # Three decimals could be taken for a thousands group.
        return text + "0" * (len(text.partition(".")[2]) == 3)
    return "" if cell is None else str(cell).translate(_PLAIN)


def _damaged(error: Exception) -> DataError:
    return DataError(f"The workbook cannot be read ({error}). Save it again, as xlsx or CSV.")
