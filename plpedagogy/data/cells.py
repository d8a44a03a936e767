"""What the text of one cell can mean."""

import re
import unicodedata
from decimal import Decimal

MARKS = (".", ",")

_MISSING = {"", "-", "–", "—", "--", ".", "?", "\\n", "#n/a", "<na>"}
_MISSING |= {"na", "n/a", "n.a.", "nan", "null", "none", "missing"}
TOTAL_WORDS = ("total", "sum", "gesamt", "somme", "totaal", "итого", "合计", "合計")
TOTAL = re.compile(
    r"(?:grand |sub-? ?|ins)?(?:total[es]?|sum(?:me|a|ma)?|gesamt(?:ergebnis|summe)?|somme|totaal"
    r"|итого|合计|合計)(?:\s*[:=(].*|\s+[\d\s.,]+| général| general)?",
    re.IGNORECASE,
)
BIN = re.compile(
    r"\d[\d.,]*\s*(?:-|–|—|to|\.\.)\s*\d[\d.,]*|\d[\d.,]*\s*(?:\+|or more|and over)"
    r"|(?:[<>]=?|[≤≥]|over|under)\s*\d[\d.,]*|[\[(]\s*[\d.]+\s*[,;]\s*(?:[\d.]+|inf)\s*[\])]",
    re.IGNORECASE,
)
_SPELLINGS = {
    mark: re.compile(
        rf"(?P<sign>[+-]?)(?P<whole>\d*|[1-9]\d{{0,2}}(?P<gap>[{group} '’_])"
        rf"(?:\d{{3}}(?P=gap)|\d\d(?P=gap))*\d{{3}})"
        rf"(?:[{mark}](?P<fraction>\d*))?(?P<power>[eE][+-]?\d{{1,3}})?"
    )
    for mark, group in (MARKS, MARKS[::-1])
}


def is_missing(cell: str) -> bool:
    return cell.casefold() in _MISSING


def is_error(cell: str) -> bool:
    """A spreadsheet's #DIV/0! or #NAME?, which is a broken value and not a comment."""
    return re.fullmatch(r"#[A-Z/0]+[!?]", cell) is not None


def number(cell: str, mark: str) -> Decimal | None:
    """The value of a cell if `mark` is the decimal mark, or None if it is then no number."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-")
    match = _SPELLINGS[mark].fullmatch(cell.removeprefix("'")) if len(cell) < 400 else None
    if not match or not (match["whole"] or match["fraction"]):
        return None
    if match["gap"] and match["power"]:  # nobody groups the thousands of 1.500E+03
        return None
    digits = re.sub(r"\D", "", match["whole"]) or "0"
    return Decimal(f"{match['sign']}{digits}.{match['fraction'] or 0}{match['power'] or ''}")


def is_numeric(cell: str) -> bool:
    """Whether a cell belongs in a column of numbers, be it a count or not."""
    if cell.isdecimal():
        return True
    has_digit = any(map(str.isdecimal, cell[:8]))
    return has_digit and (any(number(cell, m) is not None for m in MARKS) or is_bin(cell))


def is_bin(cell: str) -> bool:
    return len(cell) < 60 and BIN.fullmatch(cell) is not None


def is_total(cell: str) -> bool:
    return TOTAL.fullmatch(cell) is not None
