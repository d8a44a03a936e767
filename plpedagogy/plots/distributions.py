"""Data and distributions on log-log axes."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D

from ..laws.distribution import Distribution
from ..samples.arrays import LARGEST_INT, Floats, Ints
from ..samples.counts import Data, as_counts
from ..samples.window import exclusion_note, positive_part
from .axes import LITERAL, Y_LABELS, axes_or_new, literal_legend, make_logarithmic
from .colors import DOTS, TRUTH
from .points import integers_between, shares, thinned

# An exponential tail would otherwise stretch the axis over hundreds of decades.
_FAINTEST = 1e-12


def pmf(result: "Data | Distribution", ax: Axes | None = None, **style: Any) -> Axes:
    """Draw p(k) on log-log axes: data as dots, a distribution as a line.

    Parameters
    ----------
    result : Counts, array-like or distribution
        Data are shown as shares of the positive observations. A distribution runs as far as
        whatever `ax` already holds, or else over three decades.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new figure.
    **style
        As for `Axes.plot`. A `label` goes into a legend, exactly as typed.

    Examples
    --------
    >>> from plpedagogy import PowerLaw
    >>> ax = pmf(PowerLaw(2.5).sample_counts(1000, rng=1), label="sample")
    >>> pmf(PowerLaw(2.5), ax, label="truth").get_yscale()
    'log'
    """
    return draw("pmf", result, axes_or_new(ax), style)


def ccdf(result: "Data | Distribution", ax: Axes | None = None, **style: Any) -> Axes:
    """Draw P(K >= k) on log-log axes: data as dots, a distribution as a line.

    Parameters
    ----------
    result, ax, **style
        As for `pmf`.

    Examples
    --------
    >>> ccdf([1, 1, 2, 5]).lines[0].get_ydata()
    array([1.  , 0.5 , 0.25])
    """
    return draw("ccdf", result, axes_or_new(ax), style)


def draw(kind: str, result: "Data | Distribution", ax: Axes, style: dict[str, Any]) -> Axes:
    style = normalize_kwargs(style, Line2D)
    if isinstance(result, Distribution):
        # A law given a colour is one among several, and no longer "the truth".
        look = {} if "color" in style else TRUTH
        points, note = _law_points(result, kind, ax), ""
    else:
        table = as_counts(result)
        positive = positive_part(table)
        points, note = thinned(positive.values, shares(positive, kind)), exclusion_note(table)
        look = DOTS
    style.setdefault("gid", LITERAL)
    ax.plot(*points, **look | style)
    label_axes(ax, kind, note)
    if "label" in style:
        literal_legend(ax, loc="lower left" if kind == "ccdf" else "upper right")
    return ax


def label_axes(ax: Axes, kind: str, note: str) -> None:
    make_logarithmic(ax)
    if note or not ax.get_xlabel():
        ax.set_xlabel(f"value $k$ ({note})" if note else "value $k$")
    ax.set_ylabel(Y_LABELS[kind])


def _law_points(law: Distribution, kind: str, ax: Axes) -> tuple[Ints | Floats, Floats]:
    first, stop = law._support
    reach = ax.dataLim.x1 if ax.dataLim.x1 > first else (stop or 1000 * first)
    last = min(int(reach), (stop or LARGEST_INT) - 1)
    k = integers_between(first, last)
    y = law.pmf(k) if kind == "pmf" else law.ccdf(k)
    faintest = min(y.max() * _FAINTEST, ax.dataLim.y0 if ax.dataLim.y0 > 0 else np.inf)
    return k[y >= faintest], y[y >= faintest]
