"""What all the package's distributions share: SciPy's methods, on whole numbers or on reals."""

import math
from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..samples.arrays import LARGEST_INT, Floats, Values
from ..samples.cells import Cells


class Distribution(ABC):
    """A distribution on positive values that are `step` apart, or on the reals if that is 0."""

    step: int = 1

    @property
    @abstractmethod
    def _support(self) -> tuple[Any, Any]:
        """The half-open range of possible values, with None for no end."""

    @abstractmethod
    def _log_probability(self, k: Values) -> Floats:
        """ln p(k), for possible values."""

    @abstractmethod
    def _log_mass(self, start: Values, width: Floats) -> Floats:
        """ln P(start <= K < start + width), for ranges that are not empty, inside the support."""

    def _log_likelihoods(self, cells: Cells) -> Floats:
        """What one observation in each cell adds to the log-likelihood."""
        if cells.edges is None:
            return self._log_probability(cells.low)
        return self._log_mass(cells.low, cells.width)

    def logpmf(self, k: ArrayLike) -> Floats:
        """ln P(K = k), or on the reals the logarithm of the density.

        Returns
        -------
        float or array, shaped like `k`

        Examples
        --------
        >>> from plpedagogy import PowerLaw
        >>> PowerLaw(0, 1, 5).logpmf([1, 5]).round(3)
        array([-1.386,   -inf])
        """
        k = _as_numbers(k)
        first, stop = self._support
        possible = (k >= first) & (k < (stop or math.inf)) & (self._round_up(k) == k)
        result = np.where(np.isnan(k), np.nan, -np.inf)
        result[possible] = self._log_probability(k[possible])
        return result[()]

    def pmf(self, k: ArrayLike) -> Floats:
        """P(K = k), or on the reals the density.

        Returns
        -------
        float or array, shaped like `k`

        Examples
        --------
        >>> from plpedagogy import PowerLaw
        >>> PowerLaw(1, 1, 4).pmf([1, 2, 3]) * 11
        array([6., 3., 2.])
        """
        return np.exp(self.logpmf(k))

    logpdf, pdf = logpmf, pmf

    def cdf(self, k: ArrayLike) -> Floats:
        """P(K <= k).

        Returns
        -------
        float or array, shaped like `k`

        Examples
        --------
        >>> from plpedagogy import PowerLaw
        >>> PowerLaw(0, 1, 5).cdf([1, 3])
        array([0.25, 0.75])
        """
        after = self._next_above(_as_numbers(k))
        first, stop = self._support
        result = np.where(np.isnan(after), np.nan, (after >= (stop or math.inf)) * 1.0)
        inside = (after > first) & (after < (stop or math.inf))
        width = -distance(after[inside], first)
        result[inside] = np.exp(self._log_mass(np.full(width.shape, float(first)), width))
        return np.minimum(result, 1)[()]

    def ccdf(self, k: ArrayLike) -> Floats:
        """P(K >= k), the paper's P(k).

        Returns
        -------
        float or array, shaped like `k`

        Examples
        --------
        >>> from plpedagogy import PowerLaw
        >>> PowerLaw(0, 1, 5).ccdf([1, 3])
        array([1. , 0.5])
        """
        k = self._round_up(_as_numbers(k))
        first, stop = self._support
        result = np.where(np.isnan(k), np.nan, (k <= first) * 1.0)
        inside = (k > first) & (k < (stop or math.inf))
        result[inside] = np.exp(self._log_mass(k[inside], distance(k[inside], stop)))
        return np.minimum(result, 1)[()]

    def sf(self, k: ArrayLike) -> Floats:
        """P(K > k), as in SciPy.

        Returns
        -------
        float or array, shaped like `k`

        Examples
        --------
        >>> from plpedagogy import PowerLaw
        >>> PowerLaw(0, 1, 5).sf([1, 3])
        array([0.75, 0.25])
        """
        return self.ccdf(self._next_above(_as_numbers(k)))

    def _round_up(self, k: Values) -> Values:
        if not self.step:
            return k
        is_whole = k.dtype.kind == "i"
        return np.asarray((-(-k // self.step) if is_whole else np.ceil(k / self.step)) * self.step)

    def _next_above(self, k: Values) -> Values:
        exact = k if (k <= LARGEST_INT - self.step).all() else k.astype(float)
        return np.asarray(self.step - self._round_up(-exact))


def distance(k: Values, to: float | None) -> Floats:
    """`to` − k as floats, subtracting as integers where they fit. None is infinitely far."""
    if to is None:
        return np.full(k.shape, np.inf)
    return np.asarray(to - k if to <= LARGEST_INT else float(to) - k, dtype=float)


def _as_numbers(k: ArrayLike) -> Values:
    numbers = np.asarray(k)
    return numbers.astype(np.int64 if np.can_cast(numbers.dtype, np.int64) else float)
