"""The spread of the maximum likelihood estimate, simulated and predicted."""

import numpy as np

from ..fitting.experiment import repeat_experiment
from ..fitting.mle import asymptotic_std
from ..laws.power_law import PowerLaw
from ..plots.axes import make_logarithmic
from ..plots.colors import COLORS, TRUTH
from ..plots.points import histogram_outline
from ..samples.arrays import Seed
from ..samples.errors import DataError
from ..samples.window import check_window
from . import controls
from .explorer import Explorer, Reading, Scene
from .parts import off_the_chart, outside
from .stage import Stage

_RUNS = 400
_GAMMAS = np.linspace(1.5, 4.2, 40)


def variance(rng: Seed = 0) -> Explorer:
    """400 simulated estimates against the normal curve: choose γ, the window and N.

    Returns
    -------
    Explorer
        A widget, which shows when it is the last value of a cell.

    Examples
    --------
    >>> explorer = variance(rng=1)
    """
    return Explorer(_Variance, rng)


class _Variance(Scene):
    def __init__(self, stage: Stage) -> None:
        self.controls = {
            "gamma": controls.real("true γ", 2.5, 1.8, 4),
            "n": controls.sample_size(500, 10, 10_000),
            "k_min": controls.whole("k_min", 1, 1, 20),
            "k_max": controls.among("k_max", np.inf, [*controls.one_two_five(5, 1000), np.inf]),
        }
        self.left, right = stage.panels(2, left=0.05)
        self.bars = stage.area(self.left, color=COLORS["mle"], alpha=0.6, label="simulated")
        self.normal = stage.line(self.left, label="predicted", **TRUTH)
        self.left.set(xlim=(-0.8, 0.8), ylim=(0, 1.5), yticks=[], title=f"{_RUNS} estimates")
        self.left.set(xlabel=r"error $\hat\gamma - \gamma$", ylabel="relative frequency")
        self.left.legend(loc="upper left")
        right.plot(_GAMMAS, asymptotic_std(_GAMMAS, 1), color=COLORS["muted"], label="[1, ∞)")
        self.curve = stage.line(right, color=COLORS["mle"], label="your window")
        self.marker = stage.line(right, color=COLORS["mle"], marker="o", markersize=9)
        make_logarithmic(right, "y")
        right.set(xlim=(1.5, 4.2), ylim=(0.4, 100), xlabel="γ", title="The prediction")
        right.set_ylabel(r"$\sqrt{N}$ × standard deviation")
        right.legend(loc="upper left", ncols=2)

    def show(self, gamma: float, n: int, k_min: int, k_max: float) -> list[Reading]:
        window = check_window(k_min, k_max)
        law, std = PowerLaw(gamma, *window), float(asymptotic_std(gamma, n, *window))
        result = repeat_experiment(law, n, _RUNS, methods=["mle"], rng=self.seed)
        errors = result.estimates["mle"][~np.isnan(result.estimates["mle"])] - gamma
        if errors.size < 2:
            raise DataError("Hardly any sample has an estimate. Raise N, or widen the window.")
        reach = next((half for half in (0.8, 4, 20) if 2.5 * std < half), 100)
        self.left.set_xlim(-reach, reach)
        x, density = histogram_outline(errors, 20)
        self.bars.set_xy(np.column_stack([x, density * std * np.sqrt(2 * np.pi)]))
        z = np.linspace(-5, 5, 101)
        self.normal.set_data(z * std, np.exp(-z * z / 2))
        self.curve.set_data(_GAMMAS, asymptotic_std(_GAMMAS, 1, *window))
        self.marker.set_data([gamma], [std * np.sqrt(n)])
        failed = _RUNS - errors.size
        return [
            Reading("predicted sd", f"{std:.3f}"),
            Reading("simulated sd", f"{errors.std(ddof=1):.3f}"),
            Reading("bias", f"{errors.mean():+z.3f}"),
            *[Reading("samples with no estimate", f"{failed}")] * bool(failed),
            *off_the_chart(outside(errors, (-reach, reach)), "estimates"),
        ]
