"""A process that makes a power law, at one setting of its dial."""

import math

import numpy as np

from ..plots.axes import make_logarithmic
from ..plots.colors import COLORS, DOTS, TRUTH
from ..samples.arrays import Ints, Seed
from ..samples.counts import Counts
from . import controls
from .explorer import Explorer, Reading, Scene
from .parts import dots, legend_above, log_log
from .stage import Stage

_GIVEN_UP_AT = 100_000  # events; above R = 1 some avalanches never end
_TRACED = 100
_RATIOS = [0.5, 0.7, 0.8, 0.9, 0.95, 0.97, 0.98, 0.99, 1.0, 1.01, 1.02, 1.05, 1.1, 1.2]


def avalanches(rng: Seed = 0) -> Explorer:
    """A branching process on both sides of its critical point, and the sizes of its avalanches.

    Returns
    -------
    Explorer
        A widget, which shows when it is the last value of a cell.

    Examples
    --------
    >>> explorer = avalanches(rng=1)
    """
    return Explorer(_Avalanches, rng)


def _branch(ratio: float, n: int, seed: int) -> tuple[Ints, Ints]:
    """The sizes of n avalanches, and the events in each generation of the first few."""
    rng = np.random.default_rng(seed)
    sizes, active = np.ones(n, dtype=np.int64), np.ones(n, dtype=np.int64)
    alive = np.arange(n)
    history = [active[:_TRACED].copy()]
    while alive.size:
        active[alive] = rng.poisson(ratio * active[alive])
        sizes[alive] += active[alive]
        history.append(active[:_TRACED].copy())
        active[alive[sizes[alive] >= _GIVEN_UP_AT]] = 0
        alive = alive[active[alive] > 0]
    return np.minimum(sizes, _GIVEN_UP_AT), np.transpose(history)


class _Avalanches(Scene):
    def __init__(self, stage: Stage) -> None:
        self.controls = {
            "ratio": controls.among("offspring R", 0.9, _RATIOS),
            "n": controls.among("avalanches", 10_000, controls.one_two_five(100, 50_000)),
        }
        left, right = stage.panels(2)
        self.traces = stage.line(left, color=COLORS["muted"], linewidth=1, label="the first 100")
        self.longest = stage.line(left, color="#333333", linewidth=1.6, label="the largest of them")
        make_logarithmic(left)
        left.set(xlim=(1, 1000), ylim=(0.8, 1000), xlabel="generation", ylabel="events in it")
        legend_above(left)
        k = np.array([1, _GIVEN_UP_AT])
        right.plot(k, np.sqrt(2 / (np.pi * k)), **TRUTH, label="γ = 3/2")
        self.dots = stage.line(right, **DOTS)
        self.cut_off = stage.line(
            right, color=COLORS["alternative"], linestyle=":", label="cut-off"
        )
        log_log(right, "ccdf", 1.5 * _GIVEN_UP_AT, 1e-5)
        right.set_xlabel("size $k$")
        legend_above(right)

    def show(self, ratio: float, n: int) -> list[Reading]:
        sizes, history = _branch(ratio, n, self.seed)
        # A generation with no events is a gap in the line, and so is the seam between two traces.
        events = np.pad(
            np.where(history, history, np.nan), [(0, 0), (0, 1)], constant_values=np.nan
        )
        generations = np.arange(1, events.shape[1] + 1)
        self.traces.set_data(np.tile(generations, _TRACED), events.ravel())
        self.longest.set_data(generations, events[sizes[:_TRACED].argmax()])
        self.dots.set_data(*dots(Counts.from_samples(sizes), "ccdf"))
        self.cut_off.set_data([], [])
        if endless := int((sizes == _GIVEN_UP_AT).sum()):
            share = f"{endless:,} ({endless / n:.1%})"
            readings = [Reading(f"still growing at {_GIVEN_UP_AT:,}", share)]
        else:
            mean, largest = f"{sizes.mean():,.1f}", f"{sizes.max():,}"
            readings = [Reading("mean size", mean), Reading("largest", largest)]
        if ratio < 1:
            cut_off = 1 / (ratio - 1 - math.log(ratio))
            self.cut_off.set_data([cut_off, cut_off], [1e-5, 2])
            readings.append(Reading("cut-off", f"{cut_off:,.0f}", COLORS["alternative"]))
        return [Reading("median size", f"{np.median(sizes):,.0f}"), *readings]
