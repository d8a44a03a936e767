"""The one solver: Newton's method for many problems at once, halving any step that does harm."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..samples.arrays import Bools, Floats, Ints

_MOST_STEPS = 300
# A step that has been halved so often and still does harm is lost in rounding errors.
_MOST_HALVINGS = 60


class Trial(NamedTuple):
    """What a model says at its parameters, one row for each problem."""

    loss: Floats
    step: Floats
    is_last: Bools


def newton(try_at: Callable[[Floats, Ints], Trial], start: Floats) -> Floats:
    """The parameters of least loss. `try_at` is given parameters, and the problems they are for."""
    best, step = start.copy(), np.zeros_like(start)
    lowest, halvings = np.full(len(start), np.inf), np.zeros(len(start), dtype=int)
    active = np.arange(len(start))
    for _ in range(_MOST_STEPS):
        if not active.size:
            break
        point = best[active] + step[active]
        with np.errstate(all="ignore"):
            trial = try_at(point, active)
        better = trial.loss <= lowest[active]
        moved, stuck = active[better], active[~better]
        best[moved], lowest[moved], step[moved] = (
            point[better],
            trial.loss[better],
            trial.step[better],
        )
        step[stuck] /= 2
        halvings[stuck] += 1
        done = better & trial.is_last
        best[active[done]] += trial.step[done]
        active = active[~done & (halvings[active] < _MOST_HALVINGS)]
    return best
