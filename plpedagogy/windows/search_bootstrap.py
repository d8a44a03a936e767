"""Repeat the whole search for a window on data simulated from its result.

Inside the window a resample follows the fitted law, and outside it the data. That shows how much
γ moves when the window moves too, and how well a true power law fits after the same search.
"""

import math
from typing import NamedTuple

import numpy as np

from ..analysis.misfit import misfit_of
from ..checking.bins import Tally
from ..checking.bootstrap import resamples
from ..checking.chi2 import fitted_window
from ..fitting.mle import Fit
from ..samples.arrays import Floats
from .find_range import search
from .range_search import Ranges

USUAL_RESAMPLES = 99
_FEWEST_RESAMPLES = 39
# Resamples times distinct values, beyond which a table gets fewer resamples.
_BUDGET = 10_000_000
# With so many observations the test rejects most windows, and each search has to try them all.
_HUGE_SAMPLE = 10_000_000


class SearchBootstrap(NamedTuple):
    gammas: Floats  # NaN where the search found no window
    pvalue: float

    @property
    def n_failed(self) -> int:
        return int(np.isnan(self.gammas).sum())

    def half_width(self, gamma: float, level: float) -> float:
        """The distance from `gamma` within which a share `level` of the estimates fell."""
        misses = np.abs(self.gammas[~np.isnan(self.gammas)] - gamma)
        return float(np.quantile(misses, level)) if misses.size else 0.0


def repeat_search(fit: Fit, rng: np.random.Generator) -> SearchBootstrap:
    positive = fit.data.window()
    most = USUAL_RESAMPLES if positive.n < _HUGE_SAMPLE else USUAL_RESAMPLES // 2
    count = min(max(_BUDGET // positive.values.size, _FEWEST_RESAMPLES), most)
    gammas, misfits = np.full((2, count), np.nan)
    drawn = (tables[run] for tables in resamples(fit, count, rng) for run in range(tables.runs))
    for i, ranges in enumerate(map(Ranges, drawn)):
        if (window := search(ranges)) is not None:
            gammas[i] = window.gamma[0]
            misfits[i] = misfit_of(ranges, window).distance * math.sqrt(window.n[0])
    observed = misfit_of(Tally(positive), fitted_window(fit)).distance * math.sqrt(fit.n)
    # A resample with no window at all fitted worse than the data did.
    worse = int((~(misfits < observed)).sum())
    return SearchBootstrap(gammas, (worse + 1) / (count + 1))
