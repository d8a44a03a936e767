"""Axes as the plots share them."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import LogFormatterSciNotation

STYLE = "plpedagogy.plots.course"
# The gid of an artist whose label is plain text.
LITERAL = "literal-label"
K_MIN = r"$k_\mathrm{min}$"
ESTIMATE = r"estimate $\hat\gamma$"
Y_LABELS = {
    "pmf": "probability $p(k)$",
    "density": "density $p(k)$",
    "ccdf": r"$P(k) = \Pr(K \geq k)$",
}


class _PlainWhereShort(LogFormatterSciNotation):
    """1, 10, 100 on an axis whose numbers are all short, and powers of ten on any other."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        label = super().__call__(x, pos)
        low, high = sorted(self.axis.get_view_interval())  # type: ignore[union-attr]
        return f"{x:,g}" if label and low > 2e-4 and high < 1e5 else label


def axes_or_new(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    # Imported late, because pyplot starts a backend, which reports and explorers do without.
    import matplotlib.pyplot as plt

    return plt.subplots()[1]


def make_logarithmic(ax: Axes, which: str = "xy") -> None:
    for name in which:
        ax.set(**{f"{name}scale": "log"})
        axis: Axis = getattr(ax, f"{name}axis")
        axis.set_major_formatter(_PlainWhereShort())
        axis.set_minor_formatter(_PlainWhereShort(labelOnlyBase=False))


def literal_legend(ax: Axes, **options: Any) -> None:
    """A legend that shows each label as typed, even one with two `$` or a leading `_`."""
    drawn: list[Any] = [*ax.lines, *ax.patches, *ax.collections, *ax.containers]
    handles = [
        artist
        for artist in drawn
        if (label := str(artist.get_label() or ""))
        and not label.startswith(("_child", "_container", "_nolegend_"))
    ]
    legend = ax.legend(handles, ["label"] * len(handles), **options)
    for text, handle in zip(legend.get_texts(), handles, strict=True):
        text.set_text(str(handle.get_label()))
        # Labels that the caller drew directly keep their mathematics.
        text.set_parse_math(getattr(handle, "get_gid", str)() != LITERAL)


@contextmanager
def quiet_about_glyphs() -> Iterator[None]:
    """For a file name in a script that the font lacks, where the page also gives it as text."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield
