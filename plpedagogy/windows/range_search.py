"""The widest window that a test accepts, among all windows on a logarithmic grid."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from ..checking.chi2 import FEWEST_BINS, run_tests
from ..checking.histograms import FINE_BINS, log_bins
from ..fitting.sweep import Windows, fit_windows
from ..laws.power_sums import tail_sum
from ..samples.arrays import Bools, Floats, Values
from ..samples.bins import cut_points
from ..samples.cells import Cells

Judge: TypeAlias = Callable[[Cells, Windows], Bools]

ALPHA = 0.01
BINS = 8
# A flat stretch fits a power law with γ = 0, but is not what anyone is looking for. Its decades
# count for this much, and those of a steeper one for more, up to full weight at γ = 1.
_FLAT_WEIGHT = 0.1
_FIRST_BATCH = 128
# A count this close to the model's is "nearly right", after allowing for three standard errors.
NEAR = 0.05
_NOISE = 3


def fit_testable(cells: Cells, start: Values, width: Floats) -> Windows:
    """γ is NaN for a window with too few distinct values to test."""
    return fit_windows(cells, start, width, rough=True, fewest_cells=FEWEST_BINS)


def passes_chi2(cells: Cells, windows: Windows) -> Bools:
    """The calibrated test, and for an open window a check that the data do not stop short."""
    accepted = run_tests(cells, windows, BINS, "calibrated")[1].accepts(ALPHA)
    is_open = accepted & np.isinf(windows.width)
    if is_open.any():
        accepted[is_open] = _chance_of_none_beyond(cells, windows.select(is_open)) >= ALPHA
    return accepted


def _chance_of_none_beyond(cells: Cells, windows: Windows) -> Floats:
    """The probability that no observation exceeds the largest one, if the tail has no end."""
    beyond = min(cells.top + cells.width[-1], 1e150 * cells.top)
    start, _, n, gamma, _ = windows
    whole, far = (tail_sum(gamma, k, cells.step) for k in (start, np.full(start.size, beyond)))
    return np.exp(-n * far / whole * (beyond / start) ** -gamma)


def is_nearly_straight(cells: Cells, windows: Windows) -> Bools:
    """Whether each window is a power law for practical purposes, whatever a test says."""
    binned = log_bins(cells, windows, FINE_BINS)
    allowed = NEAR * binned.expected + _NOISE * np.sqrt(binned.expected)
    close = (np.abs(binned.observed - binned.expected) <= allowed).all(axis=1)
    # Where noise exceeds the tolerance in most bins, "near" would mean only "too few to tell".
    return close & (np.median(binned.expected, axis=1) * NEAR**2 >= 1)


def widest_window(cells: Cells, judge: Judge = passes_chi2) -> Windows | None:
    """The accepted window that spans most decades of the data, or None if there is none.

    Windows are tried widest first, so the search ends once no narrower one could win.
    """
    start, width, span = _candidates(cells)
    best, best_score = None, 0.0
    done, batch = 0, _FIRST_BATCH
    while done < span.size and span[done] > best_score:
        rows = np.arange(done, min(done + batch, span.size))
        rows = rows[span[rows] > best_score]
        windows = fit_testable(cells, start[rows], width[rows])
        score = span[rows] * np.clip(windows.gamma, _FLAT_WEIGHT, 1)
        # A flat window that holds all the data has no rival to give way to.
        score = np.where((windows.n == cells.n) & (score > 0), span[rows], score)
        contenders = np.flatnonzero(score > best_score)
        accepted = contenders[judge(cells, windows.select(contenders))]
        if accepted.size:
            winner = accepted[np.argmax(score[accepted])]
            best, best_score = windows.select(np.array([winner])), score[winner]
        done, batch = done + batch, batch * 2
    return best


def _candidates(cells: Cells) -> tuple[Values, Floats, Floats]:
    """Start, width and extent in ln k of every window, widest first.

    An open window extends to the largest observation, and comes before the closed one that
    ends there.
    """
    cuts = cut_points(cells)
    low, high = np.triu_indices(cuts.size, 1)
    start = np.concatenate([cuts, cuts[low]])
    # Cuts are first values left out, except the last: the largest observation stays inside.
    last_width = cells.width[-1] or 1e-9 * cells.top
    closed_width = cuts[high] - cuts[low] + np.where(high == cuts.size - 1, last_width, 0)
    width = np.concatenate([np.full(cuts.size, np.inf), closed_width])
    span = np.log1p(np.minimum(width - cells.step, cells.top - start) / start)
    order = np.argsort(-span, kind="stable")
    return start[order], width[order], span[order]
