"""The widest window that a test accepts, among all windows on a logarithmic grid."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from ..checking.bins import Tally, Windows
from ..checking.chi2 import FEWEST_BINS, run_tests
from ..fitting.score import solve_score
from ..laws.power_sums import power_sums
from ..samples.arrays import Bools, Floats, Ints
from ..samples.counts import Counts
from .scan import cut_points

Judge: TypeAlias = Callable[[Tally, Windows], Bools]

ALPHA = 0.01
BINS = 8
# A flat stretch fits a power law with γ = 0, but is not what anyone is looking for. Its decades
# count for this much, and those of a steeper one for more, up to full weight at γ = 1.
_FLAT_WEIGHT = 0.1
_FIRST_BATCH = 128


class Ranges(Tally):
    """A tally that can also fit any window of its table without visiting the values in it."""

    def __init__(self, table: Counts) -> None:
        super().__init__(table)
        logs = table.counts * np.log1p((table.values - table.values[0]) / table.values[0])
        # Summed from the top, so that a thin tail is not the difference of two huge numbers.
        self._logs_from = np.append(np.cumsum(logs[::-1])[::-1], 0)

    def fit(self, start: Ints, width: Floats) -> Windows:
        """γ is NaN for a window with too few distinct values to test."""
        low, high = np.searchsorted(self.values, start), self.rank(start, width)
        n = (self.running[high] - self.running[low]).astype(float)
        mean = (self._logs_from[low] - self._logs_from[high]) / np.maximum(n, 1)
        above = mean - np.log1p((start - self.values[0]) / self.values[0])
        gamma = solve_score(np.where(high - low >= FEWEST_BINS, above, 0), start, width)
        return Windows(start, width, n, gamma)


def passes_chi2(tally: Tally, windows: Windows) -> Bools:
    """The calibrated test, and for an open window a check that the data do not stop short."""
    accepted = run_tests(tally, windows, BINS, "calibrated")[1].accepts(ALPHA)
    is_open = accepted & np.isinf(windows.width)
    if is_open.any():
        accepted[is_open] = _chance_of_none_beyond(tally, windows.select(is_open)) >= ALPHA
    return accepted


def _chance_of_none_beyond(tally: Tally, windows: Windows) -> Floats:
    """The probability that no observation exceeds the largest one, if the tail has no end."""
    beyond = tally.values[-1] + 1.0
    start, _, n, gamma = windows
    whole, far = power_sums(gamma, [start, np.full(start.size, beyond)], np.inf).s0
    return np.exp(-n * far / whole * (beyond / start) ** -gamma)


def widest_window(ranges: Ranges, judge: Judge = passes_chi2) -> Windows | None:
    """The accepted window that spans most decades of the data, or None if there is none.

    Windows are tried widest first, so the search ends once no narrower one could win.
    """
    start, width, span = _candidates(int(ranges.values[0]), int(ranges.values[-1]))
    best, best_score = None, 0.0
    done, batch = 0, _FIRST_BATCH
    while done < span.size and span[done] > best_score:
        rows = np.arange(done, min(done + batch, span.size))
        rows = rows[span[rows] > best_score]
        windows = ranges.fit(start[rows], width[rows])
        score = span[rows] * np.clip(windows.gamma, _FLAT_WEIGHT, 1)
        # A flat window that holds all the data has no rival to give way to.
        score = np.where((windows.n == ranges.running[-1]) & (score > 0), span[rows], score)
        contenders = np.flatnonzero(score > best_score)
        accepted = contenders[judge(ranges, windows.select(contenders))]
        if accepted.size:
            winner = accepted[np.argmax(score[accepted])]
            best, best_score = windows.select(np.array([winner])), score[winner]
        done, batch = done + batch, batch * 2
    return best


def _candidates(smallest: int, largest: int) -> tuple[Ints, Floats, Floats]:
    """Start, width and extent in ln k of every window, widest first.

    An open window extends to the largest observation, and comes before the closed one that
    ends there.
    """
    cuts = cut_points(smallest, largest)
    low, high = np.triu_indices(cuts.size, 1)
    start = np.concatenate([cuts, cuts[low]])
    # Cuts are first values left out, except the last: the largest observation stays inside.
    closed_width = (cuts[high] - cuts[low]).astype(float) + (high == cuts.size - 1)
    width = np.concatenate([np.full(cuts.size, np.inf), closed_width])
    span = np.log1p(np.minimum(width - 1, largest - start) / start)
    order = np.argsort(-span, kind="stable")
    return start[order], width[order], span[order]
