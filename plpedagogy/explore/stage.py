"""A figure that is kept between frames, of which only the moving parts are drawn again.

Axes, ticks and legends cost twenty times as much to draw as the data do, so they are drawn once
for each view and remembered as pixels.
"""

import io
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from matplotlib import style
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.text import Text
from PIL import Image

from ..plots.axes import STYLE

# Shown 900 CSS pixels wide, so a high-density screen or a projector has two pixels for each.
INCHES, DPI = (9, 3.8), 200
_VIEWS_KEPT = 4  # at 5.5 MB each
A = TypeVar("A", bound=Artist)


@contextmanager
def course_look() -> Iterator[None]:
    """The course's style whatever the user's own, with a layout that never shifts."""
    with style.context(["default", STYLE, {"figure.constrained_layout.use": False}]):
        yield


class Stage:
    def __init__(self) -> None:
        self.figure = Figure(INCHES, DPI)
        self.canvas = FigureCanvasAgg(self.figure)
        self.actors: list[Artist] = []
        self._backdrops: OrderedDict[object, Any] = OrderedDict()

    def clear(self) -> None:
        self.figure.clear()
        self.actors.clear()
        self._backdrops.clear()

    def panels(self, count: int, **margins: Any) -> list[Axes]:
        spacing = {"left": 0.085, "right": 0.975, "bottom": 0.15, "top": 0.91, "wspace": 0.26}
        grid = self.figure.subplots(1, count, squeeze=False, gridspec_kw=spacing | margins)
        return list(grid[0])

    def moving(self, artist: A) -> A:
        artist.set_animated(True)
        self.actors.append(artist)
        return artist

    def line(self, ax: Axes, **look: Any) -> Line2D:
        return self.moving(ax.plot([], [], **look)[0])

    def area(self, ax: Axes, **look: Any) -> Polygon:
        shape = Polygon([[1, 1]], linewidth=0, **look)
        ax.add_patch(shape)
        return self.moving(shape)

    def text(self, ax: Axes, x: float, y: float, **look: Any) -> Text:
        return self.moving(ax.text(x, y, "", **look))

    def picture(self, *, empty: bool = False) -> Image.Image:
        """The current frame. It shares the canvas's memory, so use it before the next one."""
        view = tuple(
            (*ax.viewLim.bounds, ax.get_xscale(), ax.get_yscale(), ax.get_ylabel())
            for ax in self.figure.axes
        )
        if view in self._backdrops:
            self._backdrops.move_to_end(view)
            self.canvas.restore_region(self._backdrops[view])
        else:
            with course_look():  # ticks are made as they are drawn
                self.canvas.draw()
            self._backdrops[view] = self.canvas.copy_from_bbox(self.figure.bbox)
            if len(self._backdrops) > _VIEWS_KEPT:
                self._backdrops.popitem(last=False)
        for actor in [] if empty else self.actors:
            self.figure.draw_artist(actor)
        size = self.canvas.get_width_height()
        return Image.frombuffer("RGBX", size, self.canvas.buffer_rgba(), "raw", "RGBX", 0, 1)


def as_jpeg(picture: Image.Image) -> bytes:
    """Eight times quicker than PNG. With colour at full resolution, text stays sharp."""
    buffer = io.BytesIO()
    picture.save(buffer, format="jpeg", quality=92, subsampling=0)
    return buffer.getvalue()
