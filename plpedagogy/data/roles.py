"""Which kind of data a layout holds, and in which columns. Where two readings fit, it asks."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from ..samples.errors import DataError
from .layout import Layout
from .names import role_of

KINDS = ("samples", "table", "edges", "text")
_TABLE_ROLES = {"value", "frequency"}
Column: TypeAlias = "str | int | Sequence[str | int] | None"


class Plan(NamedTuple):
    kind: str
    columns: tuple[int, ...]


def make_plan(layout: Layout, kind: str | None, column: Column) -> Plan:
    chosen = _chosen_columns(layout, column)
    usable = [i for i in range(layout.width) if layout.filled(i) and not _is_index(layout, i)]
    if not usable:
        raise DataError("There are no data below the header.")
    if kind is None and len(usable) == 1 and set(map(role_of, layout.names)) == _TABLE_ROLES:
        raise DataError(
            "The header describes a table of values and frequencies, but one of the two columns "
            'is empty. Fill it, or pass kind="samples" if the other lists the observations.'
        )
    numeric = [i for i in layout.numeric if i in usable]
    kind = kind or _guess_kind(layout, chosen, usable, numeric)
    wanted = 1 if kind == "samples" else 2
    if len(chosen) > wanted or len(set(chosen)) < len(chosen):
        need = "one column" if wanted == 1 else "two different columns"
        raise DataError(f'kind="{kind}" takes {need}; got column={column!r}.')
    if len(chosen) == wanted:
        return Plan(kind, chosen)
    if kind == "samples":
        return Plan(kind, (_samples_column(layout, numeric),))
    roles = ("value", "frequency") if kind == "table" else ("source", "target")
    return Plan(kind, _pair(layout, chosen, numeric if kind == "table" else usable, roles))


def _chosen_columns(layout: Layout, column: Column) -> tuple[int, ...]:
    if column is None:
        return ()
    names = [name.casefold() for name in layout.names]
    if isinstance(column, str):
        column = [column] if column.strip().casefold() in names else column.split(",")
    found = []
    for item in column if isinstance(column, Sequence) else [column]:
        text = str(item).strip()
        # A number is a position, even where pandas has used numbers as names.
        if text.isdecimal() and 1 <= int(text) <= layout.width:
            found.append(int(text) - 1)
        elif text and names.count(text.casefold()) == 1:
            found.append(names.index(text.casefold()))
        else:
            problem = "Several columns are called" if text.casefold() in names else "No column is"
            listed = ", ".join(f'"{name}"' for name in layout.names[:30] if name)
            raise DataError(
                f"{problem} {item!r}. Choose by position, from 1 to {layout.width}"
                + (f", or by name: {listed}." if listed else ".")
            )
    return tuple(found)


def _is_index(layout: Layout, column: int) -> bool:
    """The row numbers that pandas and R write under a blank name."""
    if column or layout.width == 1 or not layout.has_header or layout.names[0]:
        return False
    labels = layout.filled(0)
    counts_up = any(labels == [str(i + first) for i in range(len(labels))] for first in (0, 1))
    # ",count" above other numbers may be a table from pandas' value_counts.
    return counts_up or layout.width > 2 or role_of(layout.names[1]) != "frequency"


def _with_role(layout: Layout, columns: list[int], role: str) -> list[int]:
    return [i for i in columns if role_of(layout.names[i]) == role]


def _without_labels(layout: Layout, columns: list[int]) -> list[int]:
    return [i for i in columns if role_of(layout.names[i]) != "label"]


def _guess_kind(
    layout: Layout, chosen: tuple[int, ...], usable: list[int], numeric: list[int]
) -> str:
    among = list(chosen) if len(chosen) > 1 else usable
    value, frequency, source, target = (
        _with_role(layout, among, role) for role in ("value", "frequency", "source", "target")
    )
    measured = _without_labels(layout, [i for i in numeric if i in among])
    is_table = bool(value and frequency) and sorted(value + frequency) == measured
    if len(chosen) == 1:
        if is_table and len(usable) == 2:
            raise DataError(
                'The header describes a table of values and frequencies. Pass kind="table" to '
                'read it so, or kind="samples" if that column really lists the observations.'
            )
        return "samples"
    if source and target:
        return "edges"
    if is_table and len(among) == 2:
        return "table"
    words = [i for i in among if i not in numeric]
    if len(measured) == 1 and not _share_names(layout, words):
        return "samples"
    if not numeric and len(usable) == 2 and _share_names(layout, words):
        raise DataError(
            'Two columns of names look like an edge list. Pass kind="edges". If the first row is '
            'a header, name its columns "source" and "target".'
        )
    raise DataError(_choices(layout, among, numeric))


def _share_names(layout: Layout, columns: list[int]) -> bool:
    if len(columns) < 2:
        return False
    return bool(set(layout.filled(columns[0])) & set(layout.filled(columns[1])))


def _choices(layout: Layout, usable: list[int], numeric: list[int]) -> str:
    if not numeric:
        return (
            'No column holds numbers. Pass kind="text" to count the words, or kind="edges" if '
            "each row names two nodes."
        )
    options = " or ".join(f"column={layout.describe(i)}" for i in numeric[:12])
    return (
        f"The {len(usable)} columns can be read in more than one way. If one of them lists the "
        f"observations, pass {options}. For values and their frequencies pass "
        'kind="table", and for an edge list kind="edges".'
    )


def _samples_column(layout: Layout, numeric: list[int]) -> int:
    candidates = _without_labels(layout, numeric) or numeric
    if len(candidates) == 1:
        return candidates[0]
    if not candidates:
        raise DataError(_choices(layout, [], []))
    options = " or ".join(f"column={layout.describe(i)}" for i in candidates[:12])
    raise DataError(f"Several columns hold numbers. Pass {options}.")


def _pair(
    layout: Layout, chosen: tuple[int, ...], candidates: list[int], roles: tuple[str, str]
) -> tuple[int, int]:
    if len(candidates) > 2:
        candidates = _without_labels(layout, candidates)
    first, second = (_with_role(layout, candidates, role) for role in roles)
    if chosen:
        first, second = ([], list(chosen)) if chosen[0] in second else (list(chosen), second)
    if len(candidates) == 2:
        first = first or [i for i in candidates if i not in second][:1]
        second = [i for i in candidates if i not in first]
    if len(first) == len(second) == 1:
        return first[0], second[0]
    raise DataError(
        f"This kind needs a {roles[0]} column and a {roles[1]} column, and the file has "
        f'{len(candidates)} that could serve. Name both, in that order, as in column="1,2".'
    )
