"""Bends that a χ² test lets through: a knee near one end of a window, or a steady curve.

Each is a score test: does adding one shape to the straight line explain the binned residuals?
"""

import numpy as np

from ..checking.histograms import log_bins
from ..fitting.sweep import Windows
from ..samples.arrays import Floats
from ..samples.cells import Cells
from .range_search import fit_testable, passes_chi2

_BINS = 64
_FEWEST_BINS = 6
# How many standard errors a knee must stand out by. At an end where the search has left data
# out a knee is expected, so less evidence is enough there.
_KNEE_AT_CUT = 3.0
_KNEE_ELSEWHERE = 3.5
_OUTER_PART = 1 / 3
# Of the knees that fit within this much χ² of the best, the outermost keeps the most data.
_SLACK = 2.0


class _Residuals:
    """The misfit of one window, in fine bins."""

    def __init__(self, cells: Cells, window: Windows) -> None:
        binned = log_bins(cells, window, _BINS)
        used = binned.used[0]
        self.offsets = binned.edges[0, :-1][used]
        self.log_k = binned.mean_log[0, used]
        self._root = np.sqrt(binned.expected[0, used])
        self._pearson = binned.observed[0, used] / self._root - self._root
        self._line, _ = np.linalg.qr(np.column_stack([self._root, self._root * self.log_k]))

    def regress(self, shapes: Floats) -> tuple[Floats, Floats]:
        """How much of each shape (a row, one entry a bin) is in ln p, and its standard error."""
        weighted = shapes * self._root
        new = weighted - weighted @ self._line @ self._line.T
        information = (new * new).sum(axis=-1)
        return new @ self._pearson / information, 1 / np.sqrt(information)


def pull_back(cells: Cells, window: Windows) -> Windows:
    """Move each end of an accepted window in to a knee, if there is one.

    The widest accepted window tends to overshoot a crossover, because a test needs some evidence
    before it objects. The strip that it wrongly keeps would bias γ.
    """
    residuals = _Residuals(cells, window)
    trimmed = _trim(cells, window, residuals, lower=True)
    if np.isfinite(window.width[0]) and trimmed.start[0] > window.start[0]:
        # The search may have closed the window only to afford the strip that is now gone.
        reopened = fit_testable(cells, trimmed.start, np.array([np.inf]))
        if passes_chi2(cells, reopened)[0]:
            trimmed = reopened
    if trimmed is not window:
        residuals = _Residuals(cells, trimmed)
    return _trim(cells, trimmed, residuals, lower=False)


def _trim(cells: Cells, window: Windows, residuals: _Residuals, *, lower: bool) -> Windows:
    if residuals.log_k.size < _FEWEST_BINS:
        return window
    start, width = window.start[0], window.width[0]
    # Knees are listed from the end in question inwards.
    offsets = residuals.offsets[1:-1][:: 1 if lower else -1]
    knees = np.log1p(offsets / start)
    size, stderr = residuals.regress(np.maximum(residuals.log_k - knees[:, None], 0))
    evidence = (size / stderr) ** 2
    place = knees / residuals.log_k[-1]
    near = (place if lower else 1 - place) < _OUTER_PART
    is_cut = start > cells.low[0] if lower else width <= cells.top - start
    best = evidence[near].max(initial=0)
    if best < (_KNEE_AT_CUT if is_cut else _KNEE_ELSEWHERE) ** 2 or best < evidence.max() - _SLACK:
        return window
    offset = offsets[[np.argmax(evidence >= best - _SLACK)]]
    if lower:
        trimmed = fit_testable(cells, window.start + offset.astype(start.dtype), width - offset)
    else:
        trimmed = fit_testable(cells, window.start, offset + cells.step * (cells.edges is None))
    return window if np.isnan(trimmed.gamma[0]) else trimmed


def curvature(cells: Cells, window: Windows) -> tuple[float, float]:
    """How much the local exponent grows in one decade, and the standard error of that."""
    residuals = _Residuals(cells, window)
    if residuals.log_k.size < 3:
        return 0.0, np.inf
    size, stderr = residuals.regress(-(residuals.log_k**2) / (2 * np.log(10)))
    return float(size), float(stderr)
