"""How far the data lie from a fitted power law, as sizes rather than p-values."""

from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from ..checking.bins import FEWEST_EXPECTED, Tally, Windows, log_bins
from ..checking.compare import Comparison
from ..samples.arrays import Bools
from ..windows.range_search import Ranges, widest_window

_BINS = 32
# A count this close to the model's is "nearly right", after allowing for three standard errors.
NEAR = 0.05
_NOISE = 3


class Misfit(NamedTuple):
    moved: float  # the share of observations that would have to change bins for a perfect fit
    distance: float  # the largest gap between the two cdfs, at the bin edges


def misfit_of(tally: Tally, window: Windows) -> Misfit:
    binned = log_bins(tally, window, _BINS)
    excess = (binned.observed - binned.expected)[0] / window.n[0]
    return Misfit(float(np.abs(excess).sum() / 2), float(np.abs(excess.cumsum()).max()))


def nearly_straight(ranges: Ranges) -> Windows | None:
    """The widest window that is a power law for practical purposes, whatever a test says."""
    return widest_window(ranges, _is_near)


def _is_near(tally: Tally, windows: Windows) -> Bools:
    binned = log_bins(tally, windows, _BINS)
    allowed = NEAR * binned.expected + _NOISE * np.sqrt(binned.expected)
    close = (np.abs(binned.observed - binned.expected) <= allowed).all(axis=1)
    # Where noise exceeds the tolerance in most bins, "near" would mean only "too few to tell".
    return close & (np.median(binned.expected, axis=1) * NEAR**2 >= 1)


def rival_pvalue(rival: Comparison) -> float:
    """Pearson's test of the fitted alternative on an open window; NaN if there are too few bins."""
    inside = rival.fit.data.window(rival.fit.k_min)
    left = np.cumsum(inside.counts[::-1])[::-1]
    # Bins hold equal shares, then halve towards the tail, where the candidates differ most.
    shares = np.append(np.linspace(1, 0.2, 9), 0.1 / 2 ** np.arange(60))
    wanted = inside.n * shares[inside.n * shares >= 4 * FEWEST_EXPECTED]
    firsts = np.unique(np.searchsorted(-left, -wanted, side="right") - 1)
    observed = -np.diff(left[firsts], append=0)
    expected = -inside.n * np.diff(rival.ccdf(inside.values[firsts]), append=0)
    dof = firsts.size - 1 - len(rival.parameters)
    if dof < 1 or not (expected > 0).all():
        return np.nan
    return float(chdtrc(dof, ((observed - expected) ** 2 / expected).sum()))
