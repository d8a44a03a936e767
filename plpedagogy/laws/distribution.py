"""What all the package's distributions share: SciPy's methods, and exact sampling.

To sample, the support is cut into blocks inside which the probability varies by at most a factor
of two. One multinomial draw shares the observations among the blocks by their exact masses, and
rejection sampling on the integers places them within each block. Crowded blocks are split into
single values first, so the cost follows the number of distinct values drawn, not the sample size.
"""

import math
from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from ..samples.arrays import LARGEST_INT, Floats, Ints, Seed
from ..samples.counts import Counts
from ..samples.errors import DataError
from ..samples.tables import Tables, ragged_range
from ..samples.window import whole_number

# After this many halvings a probability is below the smallest float.
HALVINGS = 1200
# Below this many draws for each value, placing them one by one is the cheaper way.
_CROWDED = 0.25
_MOST_CELLS = 100_000_000


class Distribution(ABC):
    """A distribution on the positive integers whose power-law part has exponent `gamma`."""

    gamma: float

    @property
    @abstractmethod
    def _support(self) -> tuple[int, int | None]:
        """The half-open range of possible values."""

    @abstractmethod
    def _log_probability(self, k: Ints | Floats) -> Floats:
        """ln p(k), for whole numbers inside the support."""

    @abstractmethod
    def _mass(self, start: Ints | Floats, width: Floats) -> Floats:
        """P(start <= K < start + width), for ranges that are not empty, inside the support."""

    @abstractmethod
    def _block_starts(self) -> Floats:
        """Cuts between which p(k) is monotonic, and within a factor of two or negligible."""

    def logpmf(self, k: ArrayLike) -> Floats:
        """ln P(K = k)."""
        k = _as_numbers(k)
        first, stop = self._support
        possible = (k >= first) & (k < (stop or math.inf)) & (np.floor(k) == k)
        result = np.where(np.isnan(k), np.nan, -np.inf)
        result[possible] = self._log_probability(k[possible])
        return result[()]

    def pmf(self, k: ArrayLike) -> Floats:
        """P(K = k)."""
        return np.exp(self.logpmf(k))

    def cdf(self, k: ArrayLike) -> Floats:
        """P(K <= k)."""
        k = _as_numbers(k)
        first, stop = self._support
        past_the_end = k >= (stop or math.inf) - 1
        result = np.where(np.isnan(k), np.nan, past_the_end * 1.0)
        inside = (k >= first) & ~past_the_end
        width = np.floor(k[inside] - first) + 1.0
        result[inside] = np.minimum(self._mass(np.full(width.shape, float(first)), width), 1)
        return result[()]

    def ccdf(self, k: ArrayLike) -> Floats:
        """P(K >= k), the paper's P(k)."""
        k = _as_numbers(k)
        k = np.ceil(k) if k.dtype.kind == "f" else k
        first, stop = self._support
        result = np.where(np.isnan(k), np.nan, (k <= first) * 1.0)
        inside = (k > first) & (k < (stop or math.inf))
        result[inside] = np.minimum(self._mass(k[inside], distance(k[inside], stop)), 1)
        return result[()]

    def sf(self, k: ArrayLike) -> Floats:
        """P(K > k), as in SciPy."""
        k = _as_numbers(k)
        exact = k.dtype.kind == "i" and (k < LARGEST_INT).all()
        return self.ccdf(k + 1 if exact else np.floor(k) + 1.0)

    def rvs(self, size: int | tuple[int, ...] = 1, rng: Seed = None) -> Ints:
        """Independent draws, as an array of the given size."""
        shape = [whole_number(side, "size", 0) for side in np.atleast_1d(size).tolist()]
        generator = np.random.default_rng(rng)
        table = self.sample_counts(math.prod(shape), generator)
        return generator.permutation(np.repeat(table.values, table.counts)).reshape(shape)

    def sample_counts(self, n: int, rng: Seed = None) -> Counts:
        """The frequency table of `n` independent draws, without ever listing them."""
        return self._sample_tables(whole_number(n, "n", 0), 1, np.random.default_rng(rng))[0]

    def _sample_tables(self, n: int | Ints, runs: int, rng: np.random.Generator) -> Tables:
        """`runs` tables at once; `n` is their common size, or one size for each."""
        if int(np.max(n)) > LARGEST_INT:
            raise ValueError(f"n can be at most 2**63 - 1; got {n}.")
        start, width, mass = self._cells(float(np.max(n)))
        too_large = self.ccdf(LARGEST_INT)
        mass = np.append(mass, too_large)
        # NumPy hands its rounding error to the last cell, so the heaviest goes last.
        order = np.argsort(mass, kind="stable")
        order = order[mass[order] > 0]
        drawn = rng.multinomial(n, mass[order] / mass.sum(), size=runs)
        run, column = np.nonzero(drawn)
        cell, counts = order[column], drawn[run, column]
        if (cell == start.size).any():
            raise DataError(
                f"{self!r} drew a value too large for a 64-bit integer (each draw has a chance "
                f"of {too_large:.2g}). Give it an upper bound, such as k_max=10**18, or a larger "
                "gamma."
            )
        single = width[cell] == 1
        loose_run, loose_cell = (np.repeat(x[~single], counts[~single]) for x in (run, cell))
        placed = self._place(start[loose_cell], width[loose_cell], rng)
        return Tables.collect(
            runs,
            np.concatenate([run[single], loose_run]),
            np.concatenate([start[cell[single]], placed]),
            np.concatenate([counts[single], np.ones_like(placed)]),
        )

    def _cells(self, n: float) -> tuple[Ints, Ints, Floats]:
        """Start, width and mass of the blocks, with the crowded ones split into single values."""
        first, stop = self._support
        stop = min(stop or LARGEST_INT, LARGEST_INT)
        if first >= stop:
            raise DataError(f"Every value of {self!r} is too large for a 64-bit integer.")
        cuts = np.ceil(self._block_starts())
        whole_cuts = cuts[cuts < float(LARGEST_INT)].astype(np.int64)
        edges = np.unique(np.clip(np.append(whole_cuts, [first, stop]), first, stop))
        start, width = edges[:-1], np.diff(edges)
        mass = self._mass(start, width.astype(float))
        crowded = n * mass >= _CROWDED * width
        if np.where(crowded, width, n * mass).sum() > _MOST_CELLS:
            raise DataError(
                f"{n:.3g} draws from {self!r} would have about {_MOST_CELLS:.0e} distinct values "
                "or more, which takes many gigabytes. Draw fewer, or narrow the window."
            )
        block, offset = ragged_range(width[crowded])
        singles = start[crowded][block] + offset
        return (
            np.concatenate([singles, start[~crowded]]),
            np.concatenate([np.ones_like(singles), width[~crowded]]),
            np.concatenate([np.exp(self._log_probability(singles)), mass[~crowded]]),
        )

    def _place(self, start: Ints, width: Ints, rng: np.random.Generator) -> Ints:
        """One draw from inside each block, by rejection from a uniform proposal."""
        peak = np.maximum(self._log_probability(start), self._log_probability(start + width - 1))
        placed = np.empty_like(start)
        waiting = np.arange(start.size)
        while waiting.size:
            placed[waiting] = start[waiting] + rng.integers(width[waiting])
            chance = np.exp(self._log_probability(placed[waiting]) - peak[waiting])
            waiting = waiting[rng.random(waiting.size) >= chance]
        return placed


def distance(k: Ints | Floats, to: int | None) -> Floats:
    """`to` − k as floats, subtracting as integers where they fit. None is infinitely far."""
    if to is None:
        return np.full(k.shape, np.inf)
    return np.asarray(to - k if to <= LARGEST_INT else float(to) - k, dtype=float)


def _as_numbers(k: ArrayLike) -> Ints | Floats:
    """Integers stay integers, because a float cannot tell 2**53 from 2**53 + 1."""
    numbers = np.asarray(k)
    return numbers.astype(np.int64 if np.can_cast(numbers.dtype, np.int64) else float)
