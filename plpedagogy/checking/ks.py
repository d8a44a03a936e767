"""The k_min with the smallest Kolmogorov-Smirnov distance (Clauset, Shalizi and Newman, 2009).

The distance is the widest gap in P(K >= k) at the observed values, as in plfit. Every distinct
value but the largest is a candidate, and the search is exact. It is quick because the gap at any
one value is a lower bound on a candidate's distance: most candidates are ruled out by a few gaps,
many of them before their γ is known exactly.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import zeta

from ..fitting.mle import Fit, fit_mle
from ..fitting.score import solve_score
from ..laws.power_sums import power_sums
from ..samples.arrays import Floats, Ints
from ..samples.counts import Counts
from ..samples.errors import DataError
from ..samples.tables import Tables, ragged_range
from ..samples.window import positive_part

# Gaps are first looked for where these shares of a candidate's tail remain.
_PROBES = (0.55, 0.3, 0.75, 0.15, 0.42, 0.88, 0.65, 0.07)
# The continuous approximation misplaces the ccdf by less than this times (γ / (k_min − ½))².
ROUGH_ERROR = 0.1
_ROUNDING = 1e-9


class Closest(NamedTuple):
    """The winner in each table. With a single distinct value: k_min 0, γ NaN and distance 0."""

    k_min: Ints
    gamma: Floats
    distance: Floats


def ks_search(data: Counts) -> Fit:
    positive = positive_part(data)
    if positive.values.size == 1:
        raise DataError(
            f"All {positive.n:,} positive observations equal {positive.values[0]}, and the search "
            "needs at least two different values. Check that these are the right data."
        )
    return fit_mle(data, int(closest_tails(Tables.of(positive)).k_min[0]))


def closest_tails(tables: Tables) -> Closest:
    tails = _Tails(tables)
    best = Closest(
        np.zeros(tables.runs, np.int64), np.full(tables.runs, np.nan), np.full(tables.runs, np.inf)
    )

    def measure(chosen: Ints, gamma: Floats) -> Ints:
        """Take one candidate from each of some tables, and return where its widest gap is."""
        distance, where = tails.distances(chosen, gamma)
        run, k = tables.run[chosen], tables.values[chosen]
        tied = (distance == best.distance[run]) & (k < best.k_min[run])
        wins = (distance < best.distance[run]) | tied
        for column, value in zip(best, (k, gamma, distance), strict=True):
            column[run[wins]] = value[wins]
        return where

    def hopeful(candidates: Ints, bound: Floats) -> Ints:
        return np.flatnonzero(bound <= best.distance[tables.run[candidates]] + _ROUNDING)

    alive = np.flatnonzero(tails.beyond > 0)
    if alive.size:
        bound = tails.rough_bound(alive, _PROBES[0])
        # A distance to beat, from the candidate that looks best once its noise is allowed for.
        promise = np.abs(bound) + 1 / np.sqrt(tails.left[alive])
        first = _least_in_each(tables.run[alive], promise)
        measure(alive[first], tails.exponents(alive[first]))
        bound[first] = np.inf
        for share in _PROBES[1:]:
            kept = hopeful(alive, bound)
            alive = alive[kept]
            bound = np.maximum(bound[kept], tails.rough_bound(alive, share))
        kept = hopeful(alive, bound)
        alive, bound = alive[kept], bound[kept]

        gamma = tails.exponents(alive)
        for share in _PROBES[:3]:
            bound = np.maximum(bound, tails.gaps(alive, gamma, tails.probe(alive, share)))
        while (kept := hopeful(alive, bound)).size:
            alive, bound, gamma = alive[kept], bound[kept], gamma[kept]
            chosen = _least_in_each(tables.run[alive], bound)
            # Where one candidate fits worst, its neighbours are likely to fit badly too.
            worst = np.zeros(tables.runs, np.int64)
            worst[tables.run[alive[chosen]]] = measure(alive[chosen], gamma[chosen])
            at = np.maximum(worst[tables.run[alive]], alive)
            bound = np.maximum(bound, tails.gaps(alive, gamma, at))
            bound[chosen] = np.inf
    best.distance[np.isinf(best.distance)] = 0
    return best


class _Tails:
    """The tail that starts at each entry of the tables. Arguments are indices of entries."""

    def __init__(self, tables: Tables) -> None:
        self.k = tables.values
        self.start = self.k.astype(float)
        self.stop = tables.bounds[tables.run + 1]
        self._seen = np.cumsum(tables.counts)
        self.beyond = self._seen[self.stop - 1] - self._seen
        self.left = self.beyond + tables.counts
        # Σ ln(k / k_min) as a sum of positive steps, from the top of each table: nothing cancels.
        rise = np.where(self.beyond > 0, np.diff(self.k, append=0), 0)
        from_top = self.stop - 1 - np.arange(self.k.size)
        steps = np.zeros((tables.runs, from_top.max(initial=0) + 1))
        steps[tables.run, from_top] = self.beyond * np.log1p(rise / self.start)
        self.mean_log = np.cumsum(steps, axis=1)[tables.run, from_top] / self.left

    def exponents(self, first: Ints) -> Floats:
        return solve_score(self.mean_log[first], self.start[first], np.inf)

    def probe(self, first: Ints, share: float) -> Ints:
        """The entry at which about `share` of each tail remains."""
        passed = self._seen[self.stop[first] - 1] - (self.left[first] * share).astype(np.int64)
        return np.clip(np.searchsorted(self._seen, passed) + 1, first, self.stop[first] - 1)

    def rough_bound(self, first: Ints, share: float) -> Floats:
        """A lower bound on each distance that needs no ζ function."""
        at, edge = self.probe(first, share), self.start[first] - 0.5
        slope = 1 / (self.mean_log[first] + np.log1p(0.5 / edge))
        model = np.exp(-slope * np.log1p((self.k[at] - self.k[first]) / edge))
        gap = np.abs(model - self.left[at] / self.left[first])
        return gap - ROUGH_ERROR * ((1 + slope) / edge) ** 2

    def gaps(self, first: Ints, gamma: Floats, at: Ints, total: Floats | None = None) -> Floats:
        """The gap between the model's P(K >= k) and the data's, at the value `at`."""
        start = self.start[first]
        total = _scaled_zeta(gamma, start) if total is None else total
        fall = np.exp(-gamma * np.log1p((self.k[at] - self.k[first]) / start))
        model = fall * _scaled_zeta(gamma, self.start[at]) / total
        return np.abs(model - self.left[at] / self.left[first])

    def distances(self, first: Ints, gamma: Floats) -> tuple[Floats, Ints]:
        """The widest gap of each tail, and the entry at which it lies."""
        owner, step = ragged_range(self.stop[first] - first)
        total = _scaled_zeta(gamma, self.start[first])
        at = first[owner] + step
        gaps = self.gaps(first[owner], gamma[owner], at, total[owner])
        widest = _least_in_each(owner, -gaps)
        return gaps[widest], at[widest]


def _scaled_zeta(gamma: Floats, k: Floats) -> Floats:
    """k**γ ζ(γ, k), to 1e-11 and several times quicker than `power_sums`."""
    first, inverse = gamma / k, 1 / (k * k)
    third, fifth = (gamma + 1) * (gamma + 2) * inverse, (gamma + 3) * (gamma + 4) * inverse
    result = k / (gamma - 1) + 0.5 + first * (1 / 12 - third * (1 / 720 - fifth / 30240))
    near = np.flatnonzero(k < 4 * gamma + 24)
    could_overflow = gamma[near] > 80
    mild, steep = near[~could_overflow], near[could_overflow]
    result[mild] = zeta(gamma[mild], k[mild]) * k[mild] ** gamma[mild]
    if steep.size:
        result[steep] = power_sums(gamma[steep], k[steep], np.inf).s0
    return result


def _least_in_each(group: Ints, key: Floats) -> Ints:
    """The index of the first smallest key in each stretch of equal `group`."""
    starts = np.flatnonzero(np.diff(group, prepend=-1))
    least = np.repeat(np.minimum.reduceat(key, starts), np.diff(starts, append=key.size))
    hits = np.flatnonzero(key == least)
    return hits[np.searchsorted(hits, starts)]
