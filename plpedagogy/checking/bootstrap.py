"""The semi-parametric bootstrap test of Clauset, Shalizi and Newman (2009)."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..fitting.mle import Fit
from ..fitting.results import p_equals
from ..laws.power_law import PowerLaw
from ..samples.arrays import LARGEST_INT, Floats, Seed
from ..samples.counts import Data, as_counts
from ..samples.tables import Tables
from ..samples.window import whole_number, window_label
from .ks import closest_tails, ks_search

# Resamples are treated in batches of about this many table entries, which stay in the cache.
_BATCH_ENTRIES = 60_000
# So many entries in all take a few seconds.
_LONG_RUN = 4_000_000


@dataclass(frozen=True, repr=False, eq=False)
class GoodnessOfFit:
    """The KS distance `statistic` of `fit`, and the `distances` that true power laws reached.

    `n_degenerate` resamples held one distinct value. An ever steeper power law fits such a sample
    ever better, so they count with a distance of 0.
    """

    statistic: float
    pvalue: float
    fit: Fit
    distances: Floats
    n_degenerate: int

    @property
    def n_resamples(self) -> int:
        return self.distances.size

    def __repr__(self) -> str:
        degenerate = f", {self.n_degenerate:,} of them degenerate" * bool(self.n_degenerate)
        return (
            f"KS distance {self.statistic:.4f} on {window_label(self.fit.k_min, None)}, "
            f"{p_equals(self.pvalue)} ({self.n_resamples:,} resamples{degenerate})"
        )


def goodness_of_fit(
    data: Data, n_resamples: int = 2500, rng: Seed = None, *, progress: bool | None = None
) -> GoodnessOfFit:
    """Test the tail that the KS search finds against simulated power laws, each searched alike.

    A small p-value speaks against the power law. A large one does not speak for it.

    Parameters
    ----------
    data : Counts or array-like
        A frequency table, or one count for each observation.
    n_resamples : int
        The p-value is (1 + resamples that fit no better than the data) / (1 + n_resamples). With
        2,500 its standard error is at most 0.01.
    rng : int or numpy.random.Generator, optional
        The source of randomness.
    progress : bool, optional
        Whether to count the resamples on standard error. By default, only in a long run.

    Examples
    --------
    >>> from plpedagogy import TwoCrossovers
    >>> data = TwoCrossovers().sample_counts(100_000, rng=1)
    >>> goodness_of_fit(data, 199, rng=1).pvalue
    0.005
    """
    n_resamples = whole_number(n_resamples, "n_resamples", 1)
    fit = ks_search(as_counts(data))
    positive = fit.data.window()
    statistic = float(closest_tails(Tables.of(positive)).distance[0])
    if progress is None:
        progress = n_resamples * positive.values.size > _LONG_RUN

    distances, done, degenerate = np.empty(n_resamples), 0, 0
    for tables in resamples(fit, n_resamples, np.random.default_rng(rng)):
        closest = closest_tails(tables)
        distances[done : done + tables.runs] = closest.distance
        degenerate += int(np.isnan(closest.gamma).sum())
        done += tables.runs
        if progress:
            end = "\n" * (done == n_resamples)
            print(f"\rResample {done:,} of {n_resamples:,}", end=end, file=sys.stderr)
    # A resample with the very same table as the data must count, whatever the rounding.
    no_better = int((distances >= statistic * (1 - 1e-9)).sum())
    return GoodnessOfFit(statistic, (no_better + 1) / (n_resamples + 1), fit, distances, degenerate)


def resamples(fit: Fit, count: int, rng: np.random.Generator) -> Iterator[Tables]:
    """Batches of tables that follow the fit inside its window, and the data outside it."""
    positive = fit.data.window()
    outside = (positive.values < fit.k_min) | (positive.values >= (fit.k_max or np.inf))
    shares = np.append(positive.counts[outside], fit.n) / positive.n
    # The data fitted in 64 bits, so the resamples are drawn on that condition too.
    law = PowerLaw(fit.gamma, fit.k_min, fit.k_max or LARGEST_INT)
    batch = max(1, min(_BATCH_ENTRIES // positive.values.size, LARGEST_INT // positive.n))
    for done in range(0, count, batch):
        runs = min(batch, count - done)
        drawn = rng.multinomial(positive.n, shares, size=runs)
        inside = law._sample_tables(drawn[:, -1], runs, rng)
        run, column = np.nonzero(drawn[:, :-1])
        yield Tables.collect(
            runs,
            np.append(run, inside.run),
            np.append(positive.values[outside][column], inside.values),
            np.append(drawn[run, column], inside.counts),
        )
