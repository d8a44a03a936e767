"""Whether a window begins at a corner, or where a curve has become too gentle to notice."""

import numpy as np

from ..laws.power_sums import power_sums
from .table import LogTable

# The head is the stretch below the window, down to a third of its start.
_HEAD = np.log(3)
# In standard errors: a bin that falls off the line by more than any smooth law's first bin outside
# an accepted window would, and a curvature of the head that chance does not explain.
_CLIFF, _CURVED = 8, 2.5
_LEAST_TURN = 0.8


def begins_at_a_corner(table: LogTable, first: int, gamma: float) -> bool:
    """Yes if nothing lies below bin `first`, or a cliff, or a line with a very different slope."""
    if first == 0:
        return True
    step, lowest = table.cells.step, np.searchsorted(table.rises, table.rises[first] - _HEAD)
    bins = np.arange(max(min(lowest, first - 3), 0), first + 1)
    low, width = table.values(bins).astype(float), np.diff(table.offsets)[bins]
    counts = table.counts[bins] + 0.5
    sums = power_sums(np.full(bins.size, gamma), low, width, step)
    place = np.log(sums.anchor / low[-1])
    # How far each bin lies above the window's line, in ln p.
    above = np.log(counts / sums.s0) + gamma * place
    centres, fall = place + sums.s1 / sums.s0, abs(above[-2] - above[-1])
    noise, run = np.sqrt((1 / counts[-2:]).sum()), centres[-1] - centres[-2]
    if fall > max(_CLIFF * noise, _LEAST_TURN / 2 * run):
        return True
    # The window's first bin is on both lines, and helps out a head of only one or two.
    head = slice(-1 if bins.size > 3 else None)
    x, y, weight = centres[head], above[head], np.sqrt(counts[head])
    basis, triangle = np.linalg.qr(np.vander(x - x.mean(), 3, increasing=True) * weight[:, None])
    parts = basis.T @ (y * weight) * np.sign(np.diagonal(triangle))
    turn = parts[1] / abs(triangle[1, 1])
    return bool(abs(turn) > _LEAST_TURN and -np.sign(turn) * parts[2:].sum() < _CURVED)
