"""Fit discrete power laws by maximum likelihood, after Bauke (2007)."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._version import __version__ as __version__

if TYPE_CHECKING:  # for editors and type checkers
    from . import explore as explore
    from . import plots as plots
    from .analysis import analyze as analyze
    from .course.checks import check as check
    from .data.datasets import load_dataset as load_dataset
    from .data.reading import read_counts as read_counts
    from .stats.bootstrap import goodness_of_fit as goodness_of_fit
    from .stats.chi2 import chi2_test as chi2_test
    from .stats.compare import compare as compare
    from .stats.counts import Counts as Counts
    from .stats.crossovers import OneCrossover as OneCrossover
    from .stats.crossovers import TwoCrossovers as TwoCrossovers
    from .stats.errors import DataError as DataError
    from .stats.errors import DataWarning as DataWarning
    from .stats.experiment import repeat_experiment as repeat_experiment
    from .stats.find_range import find_range as find_range
    from .stats.graphical import fit_graphical as fit_graphical
    from .stats.hill import hill_estimate as hill_estimate
    from .stats.mle import asymptotic_std as asymptotic_std
    from .stats.mle import fit_mle as fit_mle
    from .stats.power_law import PowerLaw as PowerLaw
    from .stats.scan import scan as scan
    from .stats.zeta import zeta as zeta

# Each name is imported on first use, so a script pays only for what it touches.
_HOMES = {
    "Counts": "stats.counts",
    "DataError": "stats.errors",
    "DataWarning": "stats.errors",
    "zeta": "stats.zeta",
    "PowerLaw": "stats.power_law",
    "OneCrossover": "stats.crossovers",
    "TwoCrossovers": "stats.crossovers",
    "fit_graphical": "stats.graphical",
    "fit_mle": "stats.mle",
    "asymptotic_std": "stats.mle",
    "hill_estimate": "stats.hill",
    "repeat_experiment": "stats.experiment",
    "chi2_test": "stats.chi2",
    "scan": "stats.scan",
    "find_range": "stats.find_range",
    "goodness_of_fit": "stats.bootstrap",
    "compare": "stats.compare",
    "analyze": "analysis",
    "read_counts": "data.reading",
    "load_dataset": "data.datasets",
    "check": "course.checks",
}
_SUBPACKAGES = ("plots", "explore")

__all__ = [*_HOMES, *_SUBPACKAGES]


def __getattr__(name: str) -> Any:
    if name in _SUBPACKAGES:
        return import_module(f".{name}", __name__)
    if name in _HOMES:
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
