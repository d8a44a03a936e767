"""Looking for the ends of a power law with a moving window."""

import math

import numpy as np

from ..checking.chi2 import Chi2Result, chi2_test
from ..fitting.results import plus_minus
from ..laws.crossovers import OneCrossover, TwoCrossovers
from ..plots.axes import make_logarithmic
from ..plots.colors import COLORS, DOTS
from ..plots.points import fitted_curve
from ..samples.arrays import Seed
from ..samples.window import window_label
from ..windows.scan import scan
from . import controls
from .explorer import Explorer, Reading, Scene
from .parts import ScanPanel, chi2_reading, dots, legend_above, log_log, segments, shade
from .stage import Stage

_MOST_BINS, _LAST_START = 8, 25
_STARTS = [*range(1, 9), 10, 12, 14, 17, 20, 24, 30, 35, 40, 50, 60, 70, 85, 100, 120, 150, 200]


def lower_crossover(rng: Seed = 0) -> Explorer:
    """The paper's scan for the start of a tail with γ = 2.5, and the bins of one of its tests.

    Returns
    -------
    Explorer
        A widget, which shows when it is the last value of a cell.

    Examples
    --------
    >>> explorer = lower_crossover(rng=1)
    """
    return Explorer(_LowerCrossover, rng)


def sliding_window(rng: Seed = 0) -> Explorer:
    """A window sliding over 100,000 observations with two crossovers and γ = 2.25.

    Returns
    -------
    Explorer
        A widget, which shows when it is the last value of a cell.

    Examples
    --------
    >>> explorer = sliding_window(rng=1)
    """
    return Explorer(_SlidingWindow, rng)


def _window_readings(test: Chi2Result, alpha: float) -> list[Reading]:
    fit = test.fit
    estimate = f"γ = {plus_minus(fit.gamma, fit.stderr)} from {fit.n:,}"
    return [Reading(window_label(fit.k_min, fit.k_max), estimate), chi2_reading(test, alpha)]


class _LowerCrossover(Scene):
    def __init__(self, stage: Stage) -> None:
        self.controls = {
            "k_min": controls.whole("window starts at", 4, 1, _LAST_START),
            "crossover": controls.whole("true crossover", 5, 1, 20),
            "n": controls.sample_size(10_000, 100, 100_000),
            "alpha": controls.among("level α", 0.001, [0.0001, 0.001, 0.01, 0.05, 0.1, 0.2]),
            "bins": controls.whole("bins", 6, 3, _MOST_BINS),
        }
        left, right = stage.panels(2, left=0.07, wspace=0.15)
        left.set(xlim=(0, _LAST_START + 1), ylim=(1, 3.5))
        self.scan = ScanPanel(stage, left, 2.5)
        self.observed = stage.area(right, color=COLORS["muted"], label="observed")
        self.expected = stage.line(right, color=COLORS["mle"], label="expected", linewidth=2.5)
        right.set(xlim=(0, 1), ylim=(0, 1.05), xticks=[], yticks=[], ylabel="observations")
        right.set_xlabel("value $k$", labelpad=20)
        legend_above(right)
        self.labels = [stage.text(right, 0, -0.08, ha="center", size=10) for _ in range(_MOST_BINS)]

    def show(self, k_min: int, crossover: int, n: int, alpha: float, bins: int) -> list[Reading]:
        data = self.sample(OneCrossover(2.5, crossover), n)
        test = chi2_test(data, k_min, bins=bins)
        result = scan(data, range(1, _LAST_START + 1), alpha=alpha, bins=bins)
        self._show_bins(test)
        return [
            *_window_readings(test, alpha),
            Reading("observed", ", ".join(map(str, test.observed)), COLORS["muted"]),
            Reading("expected", ", ".join(f"{e:.0f}" for e in test.expected), COLORS["mle"]),
            Reading("first start not rejected", str(result.first_accepted or "none")),
            *self.scan.show(result, k_min),
        ]

    def _show_bins(self, test: Chi2Result) -> None:
        width, top = 1 / test.observed.size, max(test.observed.max(), test.expected.max())
        centres = (np.arange(test.observed.size) + 0.5) * width
        x = centres[:, None] + 0.38 * width * np.array([-1, -1, 1, 1])
        y = test.observed[:, None] / top * np.array([0, 1, 1, 0])
        self.observed.set_xy(np.column_stack([x.ravel(), y.ravel()]))
        height = test.expected / top
        self.expected.set_data(*segments(x[:, 0], height, x[:, -1], height))
        for text in self.labels:
            text.set_text("")
        for text, label, centre in zip(self.labels, test.labels, centres, strict=False):
            text.set_text(label)
            text.set_x(centre)


class _SlidingWindow(Scene):
    def __init__(self, stage: Stage) -> None:
        self.controls = {
            "k_min": controls.among("window starts at", 10, _STARTS),
            "width": controls.real("its width w", 5, 2, 20, 0.5),
            "lower": controls.whole("lower crossover", 5, 1, 20),
            "upper": controls.among("upper crossover", 100, [30, 50, 70, 100, 150, 200, 300, 500]),
            "method": controls.switch("test", ["paper", "calibrated"]),
        }
        self.left, right = stage.panels(2)
        self.window = stage.area(self.left, color=COLORS["mle"], alpha=0.1, label="window")
        self.crossovers = stage.line(
            self.left, color="black", linestyle=":", linewidth=1, label="crossovers"
        )
        self.dots = stage.line(self.left, **DOTS)
        self.fit = stage.line(self.left, color=COLORS["mle"])
        log_log(self.left, "pmf", 1000, 5e-6)
        legend_above(self.left)
        make_logarithmic(right, "x")
        right.set(xlim=(0.8, 250), ylim=(1.9, 2.9))
        self.plateau = stage.area(right, color=COLORS["binned-pmf"], alpha=0.15)
        self.scan = ScanPanel(stage, right, 2.25)

    def show(self, k_min: int, width: float, lower: int, upper: int, method: str) -> list[Reading]:
        data = self.sample(TwoCrossovers(2.25, lower, upper), 100_000)
        k_max = math.ceil(width * k_min)
        test = chi2_test(data, k_min, k_max, method=method)
        result = scan(data, _STARTS, width, method=method)
        shade(self.window, self.left, k_min, k_max)
        ends, (bottom, top) = np.array([lower, upper], dtype=float), self.left.get_ylim()
        self.crossovers.set_data(*segments(ends, np.full(2, bottom), ends, np.full(2, top)))
        self.dots.set_data(*dots(data, "pmf"))
        self.fit.set_data(*fitted_curve(test.fit, "pmf"))
        last = math.floor(upper / width)  # the last start whose window ends inside the law
        shade(self.plateau, self.scan.ax, lower, max(lower, upper / width))
        inside = f"{lower} to {last}" if last > lower else str(lower) if last == lower else "none"
        return [
            *_window_readings(test, result.alpha),
            Reading("starts inside the law", inside, COLORS["binned-pmf"]),
            *self.scan.show(result, k_min),
        ]
