"""What every explorer is: controls, a picture, a read-out and two buttons around a `Scene`.

A frame is drawn inside the control's own callback. The browser holds a slider's next value back
until the kernel is idle and then sends only the latest, so a fast drag cannot queue stale frames.
"""

import base64
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from typing import Any, NamedTuple

import ipywidgets as widgets
import numpy as np
from PIL import Image

from ..laws.drawing import Drawable
from ..samples.arrays import Seed
from ..samples.counts import Counts
from ..samples.errors import DataError
from .controls import button, shown_value
from .stage import Stage, as_jpeg, course_look
from .still import still_png

WIDTH = 900  # CSS pixels


class Reading(NamedTuple):
    """One item of a read-out. Without a label it is a sentence."""

    label: str
    value: str
    color: str = ""

    def __str__(self) -> str:
        return f"{self.label}: {self.value}" if self.label else self.value

    def html(self) -> str:
        swatch = f'<span style="color:{self.color}">■</span> ' if self.color else ""
        text = escape(self.value)
        body = f"{escape(self.label)}: <b>{text}</b>" if self.label else text
        return f'<span style="display:inline-block;margin-right:1.6em">{swatch}{body}</span>'


class Scene(ABC):
    """The part that differs: `__init__` makes the controls and the artists, and `show` moves them.

    `show` gets each control's value by name and returns the read-out. It raises `DataError`
    where a setting has no answer.
    """

    controls: dict[str, Any]
    draws_samples = True
    seed = 0
    _drawn: tuple[object, Counts] | None = None

    @abstractmethod
    def __init__(self, stage: Stage) -> None: ...

    @abstractmethod
    def show(self, *args: Any, **settings: Any) -> list[Reading]: ...

    def sample(self, law: Drawable, n: int) -> Counts:
        """The same table until the law, the size or the seed changes."""
        key = (law, n, self.seed)
        if self._drawn is None or self._drawn[0] != key:
            self._drawn = key, law.sample_counts(n, self.seed)
        return self._drawn[1]


class Explorer(widgets.VBox):  # type: ignore[misc]
    def __init__(self, scene: type[Scene], rng: Seed = 0) -> None:
        with course_look():
            self._stage = Stage()
            self._scene = scene(self._stage)
        self._first_seed = self._scene.seed = int(np.random.default_rng(rng).integers(2**62))
        self._controls = self._scene.controls
        self._defaults = self._settings()
        self._holding = False

        self._picture = widgets.Image(format="jpeg", layout={"width": "100%", "margin": "4px 0"})
        self._readout = widgets.HTML(layout={"flex": "1 1 20em", "min_height": "4.8em"})
        buttons = [button("New sample", self._resample)] if self._scene.draws_samples else []
        buttons.append(button("Reset", self._reset))
        for control in self._controls.values():
            control.observe(lambda _: self._refresh(), "value")
        super().__init__(
            [
                row(*self._controls.values()),
                self._picture,
                row(self._readout, widgets.VBox(buttons)),
            ],
            layout={"max_width": f"{WIDTH}px", "width": "100%"},
        )
        self.add_class("plp-explorer")
        self._refresh()

    @property
    def controls(self) -> dict[str, Any]:
        """Each control, by the name under which the scene gets its value."""
        return self._controls

    def frame(self, **settings: Any) -> tuple[Image.Image, list[Reading]]:
        """The picture and the read-out at other settings. The widget stays as it is.

        The picture shares the canvas's memory, so use it or copy it before the next frame.
        """
        try:
            readings, failed = self._scene.show(**self._settings() | settings), False
        except DataError as error:
            readings, failed = [Reading("", f"No answer here. {error}")], True
        return self._stage.picture(empty=failed), readings

    def _settings(self) -> dict[str, Any]:
        return {name: control.value for name, control in self._controls.items()}

    def _refresh(self) -> None:
        if self._holding:
            return
        picture, readings = self.frame()
        self._picture.value = as_jpeg(picture)
        self._readout.value = paragraph(" ".join(item.html() for item in readings))

    @contextmanager
    def _one_frame(self) -> Iterator[None]:
        """Let several controls change, and draw once at the end."""
        self._holding = True
        try:
            yield
        finally:
            self._holding = False
        self._refresh()

    def _resample(self) -> None:
        self._scene.seed += 1
        self._refresh()

    def _reset(self) -> None:
        with self._one_frame():
            self._scene.seed = self._first_seed
            for name, value in self._defaults.items():
                self._controls[name].value = value

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        """The widget, and a still picture for wherever widgets do not run."""
        settings = [f"{c.description}: {shown_value(c)}" for c in self._controls.values()]
        picture, items = self.frame()
        readings = [str(item) for item in items]
        still = still_png(picture, settings, readings)
        return super()._repr_mimebundle_() | {
            "image/png": base64.b64encode(still).decode(),
            # course/saving.py knows an explorer by this first line.
            "text/plain": "\n".join(["Run this cell to get the controls.", *settings, *readings]),
        }


def row(*children: Any) -> Any:
    return widgets.Box(children, layout={"flex_flow": "row wrap"})


def paragraph(html: str) -> str:
    # The classes keep MathJax from typesetting a file name with dollars in it.
    return f'<div class="tex2jax_ignore mathjax_ignore" style="line-height:1.55">{html}</div>'
