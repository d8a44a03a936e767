"""Work an explorer as a user does, through the widgets that it shows."""

import html
import io
import re

import ipywidgets as widgets
import numpy as np
from PIL import Image

CONTROLS = (widgets.FloatSlider, widgets.IntSlider, widgets.SelectionSlider, widgets.ToggleButtons)


def walk(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from walk(child)


def ends(control):
    if hasattr(control, "min"):
        return control.min, control.max
    return [o[1] if isinstance(o, tuple) else o for o in (control.options[0], control.options[-1])]


class Driver:
    def __init__(self, explorer):
        self.explorer = explorer
        self.controls = {w.description: w for w in self.all(CONTROLS)}

    def all(self, kind):
        return [widget for widget in walk(self.explorer) if isinstance(widget, kind)]

    def find(self, description):
        return next(w for w in walk(self.explorer) if getattr(w, "description", "") == description)

    def set(self, description, value):
        self.find(description).value = value
        return self

    def press(self, description):
        self.find(description).click()
        return self

    @property
    def frame(self):
        return bytes(self.all(widgets.Image)[0].value)

    @property
    def pixels(self):
        return np.asarray(Image.open(io.BytesIO(self.frame)), dtype=int)

    @property
    def html(self):
        return " ".join(widget.value for widget in self.all(widgets.HTML))

    @property
    def text(self):
        return html.unescape(re.sub("<[^>]*>", "", self.html))

    def number(self, label):
        """The first number after a label of the read-out."""
        found = re.search(rf"{re.escape(label)}[^\d+-]*([-+]?[\d,.]*\d)", self.text)
        return float(found[1].replace(",", ""))
