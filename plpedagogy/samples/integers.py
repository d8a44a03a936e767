"""Turning whatever a user calls a column of counts into 64-bit integers, without losing a digit."""

import os
import warnings
from collections.abc import Iterator, Mapping, Set, ValuesView
from decimal import Decimal
from numbers import Real
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from .arrays import LARGEST_INT, Bools, Ints
from .errors import DataError, DataWarning

EXACT_FLOATS = 2**53
NOT_COUNTS = (
    "These are not counts. For measurements with decimals, use hill_estimate(x, x_min) instead."
)


def as_integers(x: Any, name: str) -> tuple[Ints, Bools]:
    """The entries of `x`, with 0 in place of each missing one, and which those were."""
    _refuse_other_containers(x, name)
    if isinstance(x, Iterator | ValuesView):
        x = list(x)
    array = _one_dimensional(x, name)
    missing = np.ma.getmaskarray(x) if np.ma.isMaskedArray(x) else np.zeros(array.size, bool)
    if missing.any():
        array = np.where(missing, 0, array)
    if array.dtype.kind == "f" and (np.abs(array) >= EXACT_FLOATS).any():
        # One missing value turns a whole column into floats; its own entries are still exact.
        array = array if isinstance(x, np.ndarray) else np.array(list(x), dtype=object)
    elif array.dtype.kind in "US":
        array = np.array(list(x), dtype=object)

    if array.dtype.kind == "O":
        return _one_by_one(array, missing, name)
    if array.dtype.kind not in "iuf" and array.size:
        raise DataError(f"{name} must be whole numbers, but are of type {array.dtype}.")
    if array.dtype.kind == "f":
        missing = missing | np.isnan(array)
        array = np.where(missing, 0, array)
        bad = (array < 0) | (array.astype(float) >= 2.0**63) | (array != np.floor(array))
        if not bad.any() and array.max(initial=0) > 2.0 ** min(np.finfo(array.dtype).nmant + 1, 64):
            _warn_of_rounding(name, str(array.dtype))
    else:
        bad = array > np.uint64(LARGEST_INT) if array.dtype.kind == "u" else array < 0
    if bad.any():
        _refuse(array[bad.argmax()].item(), int(bad.argmax()), name)
    return array.astype(np.int64, copy=False), missing


def _refuse_other_containers(x: Any, name: str) -> None:
    if isinstance(x, Mapping):
        raise DataError(
            f"A {type(x).__name__} can be read in two ways. If it is a frequency table "
            "{value: how often}, pass Counts(list(d), list(d.values())). If it has one count per "
            "item {item: count}, pass Counts.from_samples(list(d.values()))."
        )
    if isinstance(x, str | bytes | os.PathLike):
        raise DataError(
            f"{name} must be numbers. For a file call read_counts(path), and for running text "
            "Counts.from_text(text)."
        )
    if isinstance(x, Set):
        raise DataError("A set has lost how often each value occurred. Pass a list or an array.")


def _one_dimensional(x: Any, name: str) -> NDArray[Any]:
    try:
        array = np.asarray(x)
    except ValueError:
        raise DataError(f"{name} must be a flat list of numbers, but some are lists.") from None
    if array.ndim == 0:
        raise DataError(f"{name} must be a list or an array; got one {type(x).__name__}.")
    if array.ndim > 1:
        raise DataError(
            f"{name} must be one-dimensional, but have shape {array.shape}. Pick one column. For "
            "a frequency table call Counts(values, counts), and for edges Counts.from_edges(pairs)."
        )
    return array


def is_missing(item: object) -> bool:
    if isinstance(item, float | np.floating | Decimal):
        return bool(item != item)
    # pandas' NA is known by name, so that pandas need not be installed.
    return item is None or type(item).__name__ in ("NAType", "NaTType", "MaskedConstant")


def _one_by_one(items: NDArray[Any], masked: Bools, name: str) -> tuple[Ints, Bools]:
    whole, missing = np.zeros(items.size, dtype=np.int64), masked.copy()
    rounded = False
    for position, item in enumerate(items.tolist()):
        if is_missing(item):
            missing[position] = True
            continue
        number: Any = item.item() if isinstance(item, np.generic) else item
        if not _is_number(number) or not 0 <= number <= LARGEST_INT or number % 1:
            _refuse(number, position, name)
        rounded |= isinstance(number, float) and number > EXACT_FLOATS
        whole[position] = int(number)
    if rounded:
        _warn_of_rounding(name, "float")
    return whole, missing


def _is_number(item: object) -> bool:
    return isinstance(item, Real | Decimal) and not isinstance(item, bool)


def _refuse(item: Any, position: int, name: str) -> NoReturn:
    if not _is_number(item):
        fix = "That is not a number. Convert the column, or let read_counts read the file."
    elif item < 0 or item == np.inf:
        fix = "A count is finite and not negative. Correct it, or mark it as missing with None."
    elif item > LARGEST_INT:
        fix = "Counts can be at most 2**63 - 1. At that size, hill_estimate is just as accurate."
    else:
        fix = NOT_COUNTS
    raise DataError(f"{name} hold {item!r:.40} at position {position}. {fix}")


def _warn_of_rounding(name: str, kind: str) -> None:
    warnings.warn(
        f"{name} include numbers too large for a {kind} to hold exactly, so their last digits "
        "may already be rounded. Pass integers to keep them.",
        DataWarning,
        stacklevel=5,
    )


def looks_like_frequencies(x: Ints) -> bool:
    """Whether these read like the second column of a table: falling with noise, from the top.

    A sorted list of observations falls too, but without noise and with many more entries.
    """
    if not 5 <= x.size <= 100_000 or x[:3].max() < x.max() or x.max() < 20 * max(x[-1], 1):
        return False
    if (np.diff(x) <= 0).all():
        return bool(x.size <= 100 and x[0] >= x.sum(dtype=float) / 2)
    trend = np.corrcoef(np.log1p(np.arange(x.size)), np.log1p(x))[0, 1]
    return bool(x.size >= 8 and trend < -0.7)
