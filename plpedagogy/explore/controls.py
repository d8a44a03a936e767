"""Sliders and switches of one size, with room for their labels."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import ipywidgets as widgets


def sized(label: str) -> dict[str, Any]:
    """The keyword arguments that line a control up with the others."""
    return {
        "description": label,
        "style": {"description_width": "8.5em"},
        "layout": {"width": "calc(50% - 6px)", "min_width": "20em"},
    }


def real(label: str, value: float, low: float, high: float, step: float = 0.05) -> Any:
    return widgets.FloatSlider(value, min=low, max=high, step=step, **sized(label))


def whole(label: str, value: int, low: int, high: int) -> Any:
    return widgets.IntSlider(value, min=low, max=high, **sized(label))


def labelled(options: Iterable[float]) -> list[tuple[str, float]]:
    return [("∞" if option == math.inf else f"{option:,}", option) for option in options]


def among(label: str, value: float, options: Iterable[float]) -> Any:
    return widgets.SelectionSlider(options=labelled(options), value=value, **sized(label))


def one_two_five(low: int, high: int) -> list[int]:
    steps = (digit * 10**power for power in range(len(str(high))) for digit in (1, 2, 5))
    return [step for step in steps if low <= step <= high]


def sample_size(value: int, low: int, high: int) -> Any:
    return among("sample size N", value, one_two_five(low, high))


def switch(label: str, options: Iterable[str]) -> Any:
    look = sized(label)
    look["style"]["button_width"] = "auto"
    look["layout"]["display"] = "flex"  # or the label gets a line of its own
    return widgets.ToggleButtons(options=options, **look)


def button(label: str, action: Callable[[], None], width: str = "8em", **look: str) -> Any:
    made = widgets.Button(description=label, layout={"width": width}, **look)
    made.on_click(lambda _: action())
    return made


def shown_value(control: Any) -> str:
    if not hasattr(control, "options"):
        return f"{control.value:g}"
    # Not `.label`, which ipywidgets leaves empty on a slider that starts at its first option.
    option = control.options[control.index]
    return str(option[0] if isinstance(option, tuple) else option)
