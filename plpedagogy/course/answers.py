"""Run, compare and describe whatever a learner hands in, without ever raising."""

import copy
import numbers
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

_ITEMS_SHOWN = 6
_CHARACTERS_SHOWN = 160


@dataclass(frozen=True)
class Failure:
    """What a call gave instead of a result."""

    kind: str
    reason: str

    def __str__(self) -> str:
        return _shorten(f"{self.kind}: {self.reason}" if self.reason else self.kind)


def attempt(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """Return the result of the call, `...` if it is an unfinished stub, or a Failure."""
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            # A copy, because a function that sorts in place would change later checks.
            return function(*copy.deepcopy(arguments))
    except (Exception, SystemExit) as error:
        constants = getattr(getattr(function, "__code__", None), "co_consts", ())
        has_gap = any(constant is ... for constant in constants) or "ellipsis" in str(error)
        if has_gap or isinstance(error, NotImplementedError):
            return ...
        return Failure(type(error).__name__, str(error))


def is_blank(value: Any) -> bool:
    """Whether this is a placeholder, or a tuple that still holds one."""
    if isinstance(value, tuple | list):
        return any(item is ... for item in value)
    if isinstance(value, str):
        return value.strip() in ("", "...")
    return value is ... or value is None


def as_numbers(value: Any) -> NDArray[np.float64] | None:
    """The value as an array of real numbers, or None if it is anything else."""
    try:
        array = np.asarray(value)
        if array.dtype.kind in "biuf" or all(isinstance(x, numbers.Real) for x in array.flat):
            return array.astype(float)
    except (TypeError, ValueError, OverflowError):
        pass
    return None


def agree(given: Any, target: Any, rtol: float, atol: float) -> bool:
    """Whether two results are the same, numbers to within the tolerances."""
    if isinstance(given, Failure) and isinstance(target, Failure):
        return given.kind == target.kind
    a, b = as_numbers(given), as_numbers(target)
    if a is not None and b is not None:
        if a.size == b.size == 1:  # an array of one element will do for a number
            a, b = a.ravel(), b.ravel()
        return a.shape == b.shape and np.allclose(a, b, rtol, atol, equal_nan=True)
    if isinstance(given, tuple | list) and isinstance(target, tuple | list):
        pairs = zip(given, target, strict=False)
        return len(given) == len(target) and all(agree(x, y, rtol, atol) for x, y in pairs)
    return isinstance(given, type(target)) and bool(np.all(given == target))


def describe(value: Any) -> str:
    """A short text for a value that is the same on every machine."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, tuple | list):
        items = [describe(item) for item in value[:_ITEMS_SHOWN]]
        inner = ", ".join(items + ["…"] * (len(value) > _ITEMS_SHOWN))
        return f"({inner})" if isinstance(value, tuple) else f"[{inner}]"
    if callable(value):
        return _name(value)
    if isinstance(value, int) and value.bit_length() > 256:
        return "a huge integer"  # Python refuses to print the longest ones
    text = repr(value)
    return f"a {type(value).__name__}" if " at 0x" in text else _shorten(text)


def describe_call(function: Callable[..., Any], arguments: tuple[Any, ...]) -> str:
    """The call as the learner would type it, with long arrays cut short."""
    return f"{_name(function)}({', '.join(describe(argument) for argument in arguments)})"


def _name(function: Callable[..., Any]) -> str:
    name = getattr(function, "__name__", "")
    return name if name.isidentifier() else "your_function"


def _shorten(text: str) -> str:
    text = " ".join(text.replace("`", "'").split())
    return text if len(text) <= _CHARACTERS_SHOWN else text[:_CHARACTERS_SHOWN] + "…"
