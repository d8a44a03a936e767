"""The workbench: a file or a bundled data set in, a window by hand or by search, a report out."""

import base64
import math
import warnings
from html import escape
from typing import Any

import ipywidgets as widgets
import numpy as np

from ..analysis.findings import investigate
from ..data.datasets import DATASETS, load_dataset
from ..data.meaning.options import KINDS
from ..data.reading import read_counts
from ..fitting.mle import fit_mle
from ..fitting.results import percent, plus_minus
from ..plots.colors import COLORS, DOTS
from ..plots.points import fitted_curve
from ..report.page import report_html, verdict_html
from ..samples.arrays import Seed
from ..samples.bins import cut_points
from ..samples.counts import Counts, Data, as_counts
from ..samples.errors import DataError
from ..samples.window import check_window, exclusion_note, positive_cells
from ..windows.find_range import find_range
from . import controls
from .chooser import Chooser, Upload
from .explorer import Explorer, Reading, Scene, paragraph, row
from .parts import dots, log_log, shade
from .stage import Stage

_GIVEN, _UPLOADED = "the data passed in", "your upload"


def workbench(data: "Data | None" = None, rng: Seed = 0) -> Explorer:
    """Upload a file or pick a bundled data set, move the window, and download a report.

    An upload can have 100 MB. For a larger file pass `read_counts(path)` as `data`.
    """
    return _Workbench(None if data is None else as_counts(data), rng)


class _Window(Scene):
    draws_samples = False
    data: Counts | None = None

    def __init__(self, stage: Stage) -> None:
        self.controls = {
            "k_min": controls.among("k_min", 1, [1]),
            "k_max": controls.among("k_max", math.inf, [math.inf]),
        }
        self.panels = {}
        for kind, ax in zip(("ccdf", "pmf"), stage.panels(2, top=0.96), strict=True):
            self.panels[kind] = (
                ax,
                stage.area(ax, color=COLORS["mle"], alpha=0.1, label="window"),
                stage.line(ax, label="data", **DOTS),
                stage.line(ax, label="power law", color=COLORS["mle"]),
            )
            log_log(ax, kind, 1000, 1e-4)
        ax.legend(loc="upper right")

    def load(self, data: Counts) -> None:
        positive_cells(data)
        positive, self.data = data.window(), data
        for kind, (ax, _, marks, _) in self.panels.items():
            marks.set_data(*dots(positive, kind))
            ax.set_xlim(0.8 * positive.values[0], 2.0 * positive.values[-1])
            ax.set_ylim(0.3 / positive.n, 2)

    def show(self, k_min: int, k_max: float) -> list[Reading]:
        if self.data is None:
            raise DataError("No data are loaded.")
        fit = fit_mle(self.data, *check_window(k_min, k_max))
        for kind, (ax, window, _, line) in self.panels.items():
            shade(window, ax, k_min, fit.k_max)
            line.set_data(*fitted_curve(fit, kind))
        inside = self.data.window(k_min, fit.k_max).values
        return [
            Reading("estimate", f"γ = {plus_minus(fit.gamma, fit.stderr)}"),
            Reading(
                "in the window", f"{fit.n:,} ({percent(fit.n / (self.data.n - self.data.n_zero))})"
            ),
            Reading("decades", f"{math.log10(inside[-1] / inside[0]):.1f}"),
        ]


class _Workbench(Explorer):
    _scene: _Window
    children: Any

    def __init__(self, given: Counts | None, rng: Seed) -> None:
        self._given = given
        self._upload: Upload | None = None
        self._status, self._result = widgets.HTML(), widgets.HTML()
        super().__init__(_Window, rng)
        sources = [(_GIVEN, _GIVEN)] * (given is not None)
        sources += [(it.title, name) for name, it in DATASETS.items() if it.kind == "table"]
        self._source = widgets.Dropdown(options=sources, **controls.sized("data"))
        self._chooser = Chooser(self._await_upload, self._receive)
        self._options = _reading_options()
        first, second, *rarer = self._options.values()
        analyse = controls.button(
            "Analyse this window", self._analyse, "14em", button_style="primary"
        )
        self.children = [
            row(self._source, self._chooser),
            row(first, second),
            widgets.Accordion([row(*rarer)], titles=["More ways to read the upload"]),
            self._status,
            *self.children,
            analyse,
            self._result,
        ]
        for control in (self._source, *self._options.values()):
            control.observe(lambda _: self._load(), "value")
        self._load()

    def _await_upload(self, name: str) -> None:
        with self._one_frame():
            self._scene.data = None
            self._status.value = paragraph(f"Receiving {escape(name)}.")

    def _receive(self, upload: Upload) -> None:
        self._upload = upload
        if self._source.value == _UPLOADED:
            self._load()
            return
        if (_UPLOADED, _UPLOADED) not in self._source.options:
            self._source.options = [*self._source.options, (_UPLOADED, _UPLOADED)]
        self._source.value = _UPLOADED

    def _read(self) -> Counts:
        if self._source.value == _GIVEN and self._given is not None:
            return self._given
        if self._source.value != _UPLOADED or self._upload is None:
            return as_counts(load_dataset(self._source.value))
        chosen = {name: item.value for name, item in self._options.items() if item.value}
        return read_counts(self._upload.open(), **chosen)

    def _name(self) -> str:
        """What the data on show are called, as HTML."""
        uploaded = self._upload if self._source.value == _UPLOADED else None
        return escape(uploaded.name if uploaded else self._source.label)

    def _load(self) -> None:
        for option in self._options.values():
            option.disabled = self._source.value != _UPLOADED
        with self._one_frame(), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                data = self._read()
                self._scene.load(data)
            except (ValueError, OSError) as error:
                self._scene.data = None
                self._status.value = paragraph(
                    f"<b>Could not use {self._name()}.</b> {escape(str(error))}"
                )
                return
            notes = [f"Read {data.origin}." if data.origin else f"{data}."]
            if about := DATASETS.get(self._source.value):
                notes += [f"An observation is {about.observation}.", f"Source: {about.source}."]
            notes += [f"{note}." for note in [exclusion_note(data)] if note]
            notes += [self._place_window(data), *(str(warning.message) for warning in caught)]
            self._status.value = paragraph(escape(" ".join(notes)))

    def _place_window(self, data: Counts) -> str:
        """Fit the sliders to the data, and start them on the window that the search finds."""
        values = positive_cells(data).low
        try:
            fit = find_range(data)
            k_min, k_max, found = fit.k_min, fit.k_max, "the window that the search found"
        except DataError:
            k_min, k_max, found = int(values[0]), None, "all the data: the search found no window"
        cuts = np.union1d(cut_points(positive_cells(data)), [k_min]).tolist()
        ends = [*sorted({*cuts[1:], cuts[-1] + 1, k_max or cuts[-1] + 1}), math.inf]
        self._defaults = {"k_min": k_min, "k_max": k_max or math.inf}
        for name, options in (("k_min", cuts), ("k_max", ends)):
            self._controls[name].options = controls.labelled(options)
            self._controls[name].value = self._defaults[name]
        return f"The sliders start on {found}."

    def _refresh(self) -> None:
        self._result.value = ""  # it was about another window
        super()._refresh()

    def _analyse(self) -> None:
        if self._scene.data is None:
            self._result.value = paragraph("Load some data first.")
            return
        self._result.value = paragraph("Analysing. This takes a few seconds.")
        window = self._settings()
        if window == self._defaults:  # the search chose it, so the test has to allow for that
            window = {"k_min": None, "k_max": None}
        try:
            findings = investigate(self._scene.data, self._first_seed % 2**32, **window)
        except DataError as error:
            self._result.value = paragraph(f"No answer for {self._name()}. {escape(str(error))}")
            return
        page = base64.b64encode(report_html(findings).encode(errors="replace")).decode()
        self._result.value = paragraph(
            f"<b>Result for {self._name()}</b>{verdict_html(findings)}"
            '<p><a download="power-law-report.html" '
            f'href="data:text/html;base64,{page}" style="text-decoration:underline">'
            "<b>Download the report</b></a></p>"
        )


def _reading_options() -> dict[str, Any]:
    def menu(label: str, unset: str, choices: tuple[str, ...]) -> Any:
        options = [(unset, ""), *((choice, choice) for choice in choices)]
        return widgets.Dropdown(options=options, **controls.sized(label))

    def box(label: str, hint: str) -> Any:
        return widgets.Text(placeholder=hint, continuous_update=False, **controls.sized(label))

    return {
        "kind": menu("kind", "work it out", KINDS),
        "column": box("column", "a name or a position; two as A,B"),
        "decimal": menu("decimal", "work it out", (".", ",")),
        "delimiter": box("delimiter", "one sign, tab, space or none"),
        "sheet": box("sheet", "of a workbook"),
        "encoding": box("encoding", "such as cp1251"),
        "degree": menu("degree", "total", ("in", "out")),
    }
