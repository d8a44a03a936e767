"""The shape of delimited text, judged from its first lines: delimiter, header and columns."""

import csv
import re
from collections import Counter
from dataclasses import dataclass

from ..samples.errors import DataError
from . import cells
from .names import role_of

NO_DELIMITER = "none"
DELIMITERS = {"\t": "tab", ";": ";", "|": "|", ",": ",", " ": "space"}
# "#python,12" may be data, so only these are comments wherever they stand.
SURE_COMMENT = re.compile(r"""\s*["']?(?:[#%]+(?:\s|$)|##|//\s)""")
_SPACED_CELL = re.compile(r'"((?:[^"]|"")*)"(?![^ \t])|([^ \t]+)')
_LINES_JUDGED = 2000
_MOST_TITLE_ROWS = 10


@dataclass(frozen=True)
class Layout:
    delimiter: str
    names: list[str]  # "" where a column has none
    has_header: bool
    first_line: int  # the number of the first line of data, counted from 1
    titles: int  # how many rows above it are neither header, comment nor empty
    sample: list[list[str]]

    @property
    def width(self) -> int:
        return len(self.names)

    def filled(self, column: int) -> list[str]:
        return [row[column] for row in self.sample if not cells.is_missing(row[column])]

    @property
    def numeric(self) -> list[int]:
        return _numeric_columns(self.sample)

    def describe(self, column: int) -> str:
        name = self.names[column]
        return f'"{name}"' if name else str(column + 1)


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return [quoted or bare for quoted, bare in _SPACED_CELL.findall(line)]
    if delimiter == NO_DELIMITER:
        cell = line.strip()
        return [cell[1:-1].strip() if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell]
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        row = line.split(delimiter)
    return [cell.strip() for cell in row]


def one_line_of_numbers(head: str, is_all: bool) -> str | None:
    """If all the observations stand on one line, the same text with a line for each."""
    lines = [line for line in head.split("\n", 50) if line.strip() and not SURE_COMMENT.match(line)]
    if not is_all or not 1 <= len(lines) <= 3:
        return None
    *above, last = lines
    body = last.strip().strip("[]")
    delimiter = next((sign for sign in DELIMITERS if sign in body), None)
    if delimiter is None or "\n" in body or cells.number(body, ".") is not None:
        return None
    row = split(body[:2000], delimiter)
    if sum(map(cells.is_numeric, row)) < 3:
        return None
    for other in (list(filter(None, split(line, delimiter))) for line in above):
        if len(other) >= len(row) - 1 or all(map(cells.is_numeric, other)):
            return None
    return "\n".join([*above, *split(body.rstrip(delimiter), delimiter), ""])


def find_layout(head: str, delimiter: str | None, wants_pairs: bool) -> Layout:
    """`wants_pairs` says that the caller expects two columns, as in a table or an edge list."""
    numbered = list(enumerate(head.split("\n", _LINES_JUDGED)[:-1], 1))
    if declared := re.match(r'"?sep=(.)"?\n', head):  # Excel's own hint
        delimiter, numbered = delimiter or declared[1], numbered[1:]
    lines = {
        n: line for n, line in numbered if line.strip(" \t,;") and not SURE_COMMENT.match(line)
    }
    if not lines:
        raise DataError("There are no data: every line is empty or a comment.")
    delimiter = delimiter or _find_delimiter(lines, wants_pairs)
    rows = {n: split(line, delimiter) for n, line in lines.items()}
    width = _usual_width(list(rows.values()))
    full = {n: row for n, row in rows.items() if len(row) == width}
    numeric = _numeric_columns(list(full.values()))

    first = _first_row_of_data(full, numeric)
    above = [n for n in rows if n < first]
    names = _header([rows[n] for n in above], width, numeric)
    has_header = names is not None
    if names is None:
        comments = [line for n, line in numbered if n < first and SURE_COMMENT.match(line)]
        names = _header_in_comment(comments, delimiter, width)
    sample = [row for n, row in full.items() if n >= first]
    titles = len(above) - has_header
    return Layout(delimiter, names or [""] * width, names is not None, first, titles, sample)


def _usual_width(rows: list[list[str]]) -> int:
    # Later rows win a tie, since titles come first.
    return Counter(map(len, reversed(rows))).most_common(1)[0][0]


def _numeric_columns(rows: list[list[str]]) -> list[int]:
    def is_numeric(column: tuple[str, ...]) -> bool:
        filled = [cell for cell in column if not cells.is_missing(cell)]
        return 2 * sum(map(cells.is_numeric, filled)) >= max(len(filled) - 2, 1)

    return [i for i, column in enumerate(zip(*rows[:200], strict=True)) if is_numeric(column)]


def _find_delimiter(lines: dict[int, str], wants_pairs: bool) -> str:
    texts = [line for line in lines.values() if not line.startswith("#")] or list(lines.values())
    for delimiter in DELIMITERS:
        rows = [split(line, delimiter) for line in texts[:300]]
        if _usual_width(rows) == 1:
            continue
        if delimiter in ", " and not wants_pairs and _splits_numbers(texts, delimiter):
            break
        # In "word 1,234" the comma is part of the number.
        inside = all(re.fullmatch(r"[^,]+ [\d,]*\d", text.strip()) for text in texts[1:])
        if delimiter != "," or not inside or _usual_width([split(t, " ") for t in texts]) == 1:
            return delimiter
    return NO_DELIMITER


def _splits_numbers(lines: list[str], delimiter: str) -> bool:
    """Whether the comma or space stands inside the numbers of a single column."""
    texts = [line.strip() for line in lines]
    first = next((i for i, text in enumerate(texts) if text[:1].isdecimal()), len(texts))
    body = [text for text in texts[first:] if not cells.is_missing(text)]
    parted = [text for text in body if delimiter in text and not cells.is_total(text)]
    grouped = rf"[1-9]\d{{0,2}}(?:{delimiter}\d{{3}})+(?:[.,]0+)?"
    has_two_names = first and len(split(texts[first - 1], delimiter)) == 2
    if not parted or (has_two_names and len(parted) == len(body)):
        return False
    if delimiter == "," and all(re.fullmatch(r"[\d. ]+,(0+|\d+[eE][+-]?\d+)", t) for t in parted):
        return True
    if not all(re.fullmatch(grouped, text) for text in parted):
        return False
    if len(parted) < len(body) or first or any(f"{delimiter}0" in text for text in parted):
        return True
    raise DataError(
        f'"{parted[0]}" could be one number or two. For one number on each line pass '
        f'delimiter="{NO_DELIMITER}", and for two columns delimiter="{DELIMITERS[delimiter]}".'
    )


def _first_row_of_data(full: dict[int, list[str]], numeric: list[int]) -> int:
    numbers, rows_of_numbers = list(full), 0
    for n in numbers[:_MOST_TITLE_ROWS]:
        row = full[n]
        rows_of_numbers += bool(numeric) and all(cells.is_numeric(row[i]) for i in numeric)
        # One number may be a title, such as a year. After two, a name is a stray word.
        if rows_of_numbers > 1 or any(map(cells.is_error, row)):
            break
        roles = [role_of(cell) for cell in row]
        # pandas heads unnamed columns 0, 1, …, after a blank for the index.
        by_pandas = n == numbers[0] and row == ["", *map(str, range(len(row) - 1))]
        if numeric:
            named = all(roles[i] or not row[i] for i in numeric) and any(roles[i] for i in numeric)
        else:
            named = {"source", "target"} <= set(roles) or roles in (["value"], ["frequency"])
        if by_pandas or named:
            return n + 1
    for n, row in full.items():
        filled = [row[i] for i in numeric if not cells.is_missing(row[i])]
        if any(map(cells.is_error, filled)):
            return n
        is_comment = row[0].startswith(("#", "%")) and 0 in numeric
        is_title = len(row) > 1 and not any(row[1:]) and not cells.is_numeric(row[0])
        if not (is_comment or is_title) and (any(map(cells.is_numeric, filled)) or not filled):
            return n
    return numbers[0]


def _header(above: list[list[str]], width: int, numeric: list[int]) -> list[str] | None:
    if not above:
        return None
    row = [above[-1][0].lstrip("#%"), *above[-1][1:]]
    if len(row) == width - 1 and 0 in numeric and (width > 2 or role_of(row[0])):
        return ["", *row]  # R writes no name above its row names
    while len(row) > width and not row[-1]:
        row.pop()
    is_padded_title = width > 1 and not any(row[1:]) and any(numeric)
    return row if len(row) == width and not is_padded_title else None


def _header_in_comment(comments: list[str], delimiter: str, width: int) -> list[str] | None:
    """NumPy and many network collections put the names in the last comment."""
    text = comments[-1].lstrip("#% \t") if comments else ""
    candidates = (split(text, delimiter), split(text, " "))
    return next((row for row in candidates if len(row) == width and all(map(role_of, row))), None)
