"""Sums of ln k and (ln k)² over a range of integers, however long."""

import numpy as np

from ..samples.arrays import Floats, Ints

_TABLE_SIZE = 1024
_LOGS = np.log(np.arange(1, _TABLE_SIZE + 1))
_TABLE = np.cumsum([np.append(0, _LOGS), np.append(0, _LOGS**2)], axis=1)


def log_sums(low: Ints, high: Ints) -> Floats:
    """Σ ln k and Σ (ln k)² over low < k <= high, as two rows."""
    sums = _TABLE[:, np.minimum(high, _TABLE_SIZE)] - _TABLE[:, np.minimum(low, _TABLE_SIZE)]
    far = high > _TABLE_SIZE
    start = np.maximum(low[far], _TABLE_SIZE)
    sums[:, far] += _euler_maclaurin(start.astype(float), (high[far] - start).astype(float))
    return sums


def _euler_maclaurin(low: Floats, length: Floats) -> Floats:
    """Written in the rise of ln k, so that a short range far out does not cancel to noise."""
    high = low + length
    base, rise = np.log(low), np.log1p(length / low)
    top = base + rise
    first = length * (base - 1) + high * rise
    second = length * (base * base - 2 * base + 2) + high * rise * (base + top - 2)
    return np.array(
        [
            first + rise / 2 + (1 / high - 1 / low) / 12,
            second + rise * (base + top) / 2 + (top / high - base / low) / 6,
        ]
    )
