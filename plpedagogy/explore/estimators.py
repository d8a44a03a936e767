"""The graphical estimators on one sample, and all five over many."""

import numpy as np
from matplotlib.axes import Axes

from ..fitting.experiment import ESTIMATORS, repeat_experiment
from ..fitting.graphical import GRAPHICAL_METHODS, fit_graphical
from ..laws.power_law import PowerLaw
from ..plots.axes import ESTIMATE
from ..plots.colors import COLORS, DOTS, TRUTH
from ..plots.points import histogram_outline
from ..samples.arrays import Floats, Seed
from ..samples.errors import DataError
from . import controls
from .explorer import Explorer, Reading, Scene
from .parts import beyond, dots, legend_above, log_log, off_the_chart, outside, segments
from .stage import Stage

_RUNS = 200
_CLOSE_UP = 0.15


def least_squares(rng: Seed = 0) -> Explorer:
    """The four least-squares lines through one sample: choose γ, N and the bin ratio c.

    Returns
    -------
    Explorer
        A widget, which shows when it is the last value of a cell.

    Examples
    --------
    >>> explorer = least_squares(rng=1)
    """
    return Explorer(_LeastSquares, rng)


def race(rng: Seed = 0) -> Explorer:
    """The bias and spread of all five estimators over 200 samples.

    Returns
    -------
    Explorer
        A widget, which shows when it is the last value of a cell.

    Examples
    --------
    >>> explorer = race(rng=1)
    """
    return Explorer(_Race, rng)


class _LeastSquares(Scene):
    def __init__(self, stage: Stage) -> None:
        self.controls = {
            "gamma": controls.real("true γ", 2.5, 2, 4),
            "n": controls.sample_size(10_000, 20, 10**6),
            "base": controls.real("bin ratio c", 2, 1.2, 5, 0.1),
        }
        self.dots, self.lines = {}, {}
        for kind, self.ax in zip(("pmf", "ccdf"), stage.panels(2, top=0.96), strict=True):
            binned = f"binned-{kind}"
            self.dots[kind] = stage.line(self.ax, **DOTS | {"color": COLORS["muted"]})
            for method in (kind, binned):
                look = {"color": COLORS[method], "label": GRAPHICAL_METHODS[method]}
                self.lines[method] = stage.line(self.ax, **look)
            squares = {"color": COLORS[binned], "marker": "s", "markersize": 6}
            self.dots[binned] = stage.line(self.ax, **DOTS | squares)
            log_log(self.ax, kind, 3e4, 1e-10 if kind == "pmf" else 2e-7)
            self.ax.legend(loc="upper right")

    def show(self, gamma: float, n: int, base: float) -> list[Reading]:
        data = self.sample(PowerLaw(gamma), n)
        readings = []
        for method, name in GRAPHICAL_METHODS.items():
            try:
                fit = fit_graphical(data, method, base)
            except DataError:
                self.dots[method].set_data([], [])
                self.lines[method].set_data([], [])
                readings.append(Reading(name, "no line through one point", COLORS[method]))
                continue
            ends = np.array([1, fit.k[-1]])
            self.dots[method].set_data((fit.k, fit.y) if "binned" in method else dots(data, method))
            self.lines[method].set_data(ends, np.exp(fit.intercept) * ends**fit.slope)
            readings.append(Reading(name, f"γ = {fit.gamma:.2f}", COLORS[method]))
        return readings + beyond(data, self.ax)


class _Race(Scene):
    def __init__(self, stage: Stage) -> None:
        self.controls = {
            "gamma": controls.real("true γ", 2.5, 2, 3.5),
            "n": controls.sample_size(1000, 50, 100_000),
            "base": controls.real("bin ratio c", 2, 1.2, 5, 0.1),
        }
        self.ax, near = stage.panels(2, left=0.2, wspace=0.08, width_ratios=(5, 3))
        self.whole, self.close_up = _Histograms(stage, self.ax), _Histograms(stage, near)
        self.ax.set(xlim=(0.5, 5), xlabel=ESTIMATE)
        self.ax.set_yticks(0.25 - np.arange(5), ESTIMATORS.values())
        legend_above(self.ax)
        near.set(xlim=(-_CLOSE_UP, _CLOSE_UP), xticks=[-0.1, 0, 0.1], yticks=[], title="Close-up")
        near.set_xlabel(r"error $\hat\gamma - \gamma$")

    def show(self, gamma: float, n: int, base: float) -> list[Reading]:
        result = repeat_experiment(PowerLaw(gamma), n, _RUNS, base=base, rng=self.seed)
        mean, std = (np.array(list(column.values())) for column in (result.mean, result.std))
        readings, outlines, hidden = [], [], 0
        for i, (method, estimates) in enumerate(result.estimates.items()):
            answers = estimates[~np.isnan(estimates)]
            x, y = histogram_outline(answers, 20) if answers.size else np.ones((2, 1))
            outlines.append(np.column_stack([x, 0.75 * y / y.max() - i]))
            hidden += outside(answers, self.ax.get_xlim())
            text = f"bias {mean[i] - gamma:+z.2f}, sd {std[i]:.3f}"
            if failed := _RUNS - answers.size:
                text += f" (no answer in {failed} of {_RUNS})"
            readings.append(Reading(ESTIMATORS[method], text, COLORS[method]))
        self.whole.show(outlines, mean, std, gamma)
        self.close_up.show([outline - (gamma, 0) for outline in outlines], mean - gamma, std, 0)
        return readings + off_the_chart(hidden, "estimates")


class _Histograms:
    """A row for each estimator. No mark lies on top of a histogram, which may be a mere spike."""

    def __init__(self, stage: Stage, ax: Axes) -> None:
        self.ax = ax
        self.truth = stage.line(ax, label="true γ", **TRUTH)
        self.shapes = [stage.area(ax, color=COLORS[method]) for method in ESTIMATORS]
        self.shapes[-1].set_linewidth(1.5)  # wider than the truth's line, however narrow it gets
        self.spreads = stage.line(ax, color="black", linewidth=1.5)
        dot = {"marker": "o", "linestyle": "none", "color": "black", "markerfacecolor": "white"}
        self.means = stage.line(ax, label="mean ± sd", **dot)
        ax.set_ylim(-4.35, 0.85)
        ax.tick_params(axis="y", length=0)
        ax.grid(False, axis="y")

    def show(self, outlines: list[Floats], mean: Floats, std: Floats, truth: float) -> None:
        for shape, outline in zip(self.shapes, outlines, strict=True):
            shape.set_xy(outline)
        rows = -0.1 - np.arange(len(self.shapes), dtype=np.float64)
        self.truth.set_data([truth, truth], self.ax.get_ylim())
        self.spreads.set_data(*segments(mean - std, rows, mean + std, rows))
        self.means.set_data(mean, rows)
