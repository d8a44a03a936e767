"""The half-open window k_min <= k < k_max: checking it, naming it, and the data inside it."""

import math
from numbers import Integral, Real

from .counts import Counts
from .errors import DataError


def whole_number(value: object, name: str, minimum: int) -> int:
    """`value` as an int. 1e6 passes and 2.5 does not: nothing is rounded."""
    if isinstance(value, Real) and not isinstance(value, bool):
        if isinstance(value, Integral):
            whole = int(value)
        elif float(value).is_integer():
            whole = int(float(value))
        else:
            whole = minimum - 1
        if whole >= minimum:
            return whole
    raise ValueError(f"{name} must be a whole number, {minimum} or more; got {value!r}.")


def probability(value: float, name: str) -> float:
    """`value` as a float strictly between 0 and 1."""
    if not (isinstance(value, Real) and 0 < float(value) < 1):
        raise ValueError(f"{name} must lie between 0 and 1 (5 % is 0.05); got {value!r}.")
    return float(value)


def check_window(k_min: float, k_max: float | None) -> tuple[int, int | None]:
    """The bounds as ints, with None for no upper bound."""
    start = whole_number(k_min, "k_min", 1)
    if k_max is None or k_max == math.inf:
        return start, None
    stop = whole_number(k_max, "k_max", 1)
    if stop <= start:
        raise DataError(
            f"The window {window_label(start, stop)} is empty. k_max is the first value left "
            "out, so it must be greater than k_min."
        )
    return start, stop


def window_width(k_min: int, k_max: int | None) -> float:
    """How many integers the window holds. Subtracting before converting keeps it exact."""
    return math.inf if k_max is None else float(k_max - k_min)


def window_label(k_min: int, k_max: int | None) -> str:
    return f"[{k_min}, {'∞' if k_max is None else k_max})"


def observations_in(data: Counts, k_min: int, k_max: int | None) -> Counts:
    """The part of `data` inside the window, which must not be empty."""
    if data.n == 0:
        raise DataError("There are no data (0 observations). Pass at least one positive count.")
    inside = data.window(k_min, k_max)
    if inside.n == 0:
        advice = (
            "Choose a window that overlaps that range."
            if data.values[-1] > 0
            else "A power law needs values of 1 or more."
        )
        raise DataError(
            f"The window {window_label(k_min, k_max)} is empty: the data hold {data.n:,} "
            f"observations, from {data.values[0]} to {data.values[-1]}. {advice}"
        )
    return inside


def positive_part(data: Counts) -> Counts:
    """The observations that have a logarithm, of which there must be some."""
    return observations_in(data, 1, None)


def exclusion_note(data: Counts) -> str:
    """What no window can hold, such as "2 zeros excluded", or "" if there is nothing."""
    kinds = ((data.n_zero, "zero"), (data.n_missing, "missing value"))
    parts = [f"{count:,} {noun}{'s' * (count != 1)}" for count, noun in kinds if count]
    return " and ".join(parts) + " excluded" if parts else ""
