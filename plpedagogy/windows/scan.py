"""The estimate and its test as the window moves: the paper's Figures 4 and 5."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..checking.bins import Tally, Windows
from ..checking.chi2 import check_test, run_tests
from ..fitting.results import p_equals
from ..fitting.score import log_moments, solve_score
from ..samples.arrays import LARGEST_INT, Bools, Floats, Ints
from ..samples.counts import Counts, Data, as_counts
from ..samples.window import positive_part, probability, whole_number, window_label

# The default scan ends where the estimate would rest on fewer observations than this.
_FEWEST_LEFT = 30
_ROWS_SHOWN = 20


@dataclass(frozen=True, repr=False, eq=False)
class Scan:
    """One entry for each window k_min <= k < k_max, where an open end is `inf`.

    A window is `rejected`, `accepted`, or neither, if it could not be `tested`; its `pvalue` is
    then NaN. So are `gamma` and `stderr` where there is no fit.
    """

    k_min: Ints
    k_max: Floats
    n: Ints
    gamma: Floats
    stderr: Floats
    pvalue: Floats
    alpha: float
    width: float | None
    method: str
    data: Counts

    @property
    def tested(self) -> Bools:
        return ~np.isnan(self.pvalue)

    @property
    def rejected(self) -> Bools:
        return self.pvalue < self.alpha

    @property
    def accepted(self) -> Bools:
        return self.pvalue >= self.alpha

    @property
    def first_accepted(self) -> int | None:
        """The smallest k_min that was tested and not rejected."""
        return int(self.k_min[self.accepted].min()) if self.accepted.any() else None

    def __repr__(self) -> str:
        lines = [f"{'window':<16}{'N′':>9}{'γ':>9}{'stderr':>8}  χ² test at α = {self.alpha:g}"]
        for i in range(min(self.k_min.size, _ROWS_SHOWN)):
            window = window_label(self.k_min[i], None if self.width is None else int(self.k_max[i]))
            verdict = "rejected" if self.rejected[i] else "not rejected"
            outcome = f"{verdict}, {p_equals(self.pvalue[i])}" if self.tested[i] else "not tested"
            lines.append(
                f"{window:<16}{self.n[i]:>9,}{self.gamma[i]:z9.3f}{self.stderr[i]:8.3f}  {outcome}"
            )
        if self.k_min.size > _ROWS_SHOWN:
            lines.append(f"… and {self.k_min.size - _ROWS_SHOWN} more windows")
        return "\n".join(lines)


def scan(
    data: Data,
    k_mins: Iterable[int] | None = None,
    width: float | None = None,
    alpha: float = 0.001,
    method: str = "paper",
    *,
    bins: int = 6,
) -> Scan:
    """Fit and test a power law on one window after another.

    Parameters
    ----------
    data : Counts or array-like
        A frequency table, or one count for each observation.
    k_mins : iterable of int, optional
        Where the windows begin. By default they run from the smallest observation, in steps of
        one and later of about 10 %, for as long as 30 observations remain.
    width : float, optional
        Each window is k_min <= k < width · k_min. By default it has no upper bound.
    alpha : float
        The level at which a window counts as rejected.
    method, bins
        As for `chi2_test`.

    Examples
    --------
    >>> from plpedagogy import OneCrossover
    >>> scan(OneCrossover().sample_counts(10_000, rng=1)).first_accepted
    5
    """
    table = as_counts(data)
    positive = positive_part(table)
    bins, alpha = check_test(bins, method), probability(alpha, "alpha")
    starts = _default_starts(positive) if k_mins is None else _given_starts(k_mins)
    widths = _widths(starts, width)

    tally = Tally(positive)
    low, high = tally.rank(starts, np.zeros(starts.size)), tally.rank(starts, widths)
    n = tally.running[high] - tally.running[low]
    log_totals = np.zeros((2, starts.size))
    for i, (start, size) in enumerate(zip(starts, widths, strict=True)):
        k, counts = positive.values[low[i] : high[i]], positive.counts[low[i] : high[i]]
        log_totals[:, i] = np.log1p([(k - start) / start, (size - 1 - (k - start)) / k]) @ counts
    above, below = log_totals / np.maximum(n, 1)
    gamma = solve_score(above, starts, widths, below)

    fitted = ~np.isnan(gamma)
    windows = Windows(starts, widths, n.astype(float), gamma).select(fitted)
    stderr, pvalue = np.full((2, starts.size), np.nan)
    variance = log_moments(windows.gamma, windows.start, windows.width).variance
    stderr[fitted] = 1 / np.sqrt(windows.n * variance)
    pvalue[fitted] = run_tests(tally, windows, bins, method)[1].pvalue()
    return Scan(starts, starts + widths, n, gamma, stderr, pvalue, alpha, width, method, table)


def cut_points(first: int, last: int, most: int = 100) -> Ints:
    """Integers from `first` to `last`: 25 in a row, then at most `most` steps of 10 % or more."""
    span = math.log1p((last - first) / first)
    count = min(max(math.ceil(span / math.log(1.1)), 25), most)
    spread = np.round(first * np.expm1(span * np.arange(count) / count)).astype(np.int64)
    offsets = np.union1d(np.arange(25), spread)
    return np.append(first + offsets[offsets < last - first], last)


def _default_starts(positive: Counts) -> Ints:
    left = np.cumsum(positive.counts[::-1])[::-1]
    last = positive.values[max(int((left >= _FEWEST_LEFT).sum()) - 1, 0)]
    return cut_points(int(positive.values[0]), int(last))


def _given_starts(k_mins: Iterable[int]) -> Ints:
    starts = [whole_number(k, "Each of k_mins", 1) for k in k_mins] if np.iterable(k_mins) else []
    if not starts or max(starts) > LARGEST_INT:
        raise ValueError(f"k_mins must list 64-bit integers, such as range(1, 20); got {k_mins!r}.")
    return np.array(starts, dtype=np.int64)


def _widths(starts: Ints, width: float | None) -> Floats:
    if width is None:
        return np.full(starts.size, np.inf)
    if not 1 < width < math.inf:
        raise ValueError(f"width is the ratio k_max / k_min, and must exceed 1; got {width!r}.")
    # As a decimal fraction, because in floats 1.1 × 10 exceeds 11.
    ratio = Fraction(str(float(width)))
    return np.array([float(math.ceil(ratio * start) - start) for start in starts.tolist()])
