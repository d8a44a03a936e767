"""From a moved control to the encoded picture, beside a new figure through `interact`."""

import contextlib
import io
import itertools
import statistics

import ipywidgets as widgets
import numpy as np
from IPython.core.pylabtools import print_figure
from timing import median_seconds, memory, print_table, use_one_thread

from plpedagogy import explore
from plpedagogy.explore.stage import Stage, course_look

STOPS = 7


def stops(control):
    """Values spread over the whole control, so that its expensive end counts too."""
    if hasattr(control, "min"):
        values = np.arange(control.min, control.max + control.step / 2, control.step).tolist()
    else:
        values = [item[1] if isinstance(item, tuple) else item for item in control.options]
    chosen = [values[round(i)] for i in np.linspace(0, len(values) - 1, min(STOPS, len(values)))]
    return [value for value in chosen if value != control.value] + [control.value]


def times(controls):
    return {
        control.description: [
            median_seconds(lambda c=control, v=value: setattr(c, "value", v), 1)
            for value in stops(control)
        ]
        for control in controls.values()
    }


def rebuilt(explorer):
    """Controls that draw the explorer's picture the usual way, at the same resolution."""
    kept = explorer._scene

    def draw(**settings):
        with course_look():
            stage = Stage()
            scene = type(kept)(stage)
            scene.seed = kept.seed
            if hasattr(scene, "load"):
                scene.load(kept.data, kept.findings)
            scene.show(**settings)
            print_figure(stage.figure, "png")  # as a notebook shows any figure

    controls = type(kept)(Stage()).controls
    for name, control in controls.items():
        if hasattr(control, "options"):
            control.options = kept.controls[name].options
        control.value = kept.controls[name].value
    # `interactive` swallows errors, and a peer that fails would look quick.
    draw(**{name: control.value for name, control in controls.items()})
    widgets.interactive(draw, **controls)
    return controls


def growth(controls):
    """Megabytes gained over 1,000 moves."""
    moves = [(control, value) for control in controls.values() for value in stops(control)]
    before = memory("VmRSS")
    for control, value in itertools.islice(itertools.cycle(moves), 1000):
        control.value = value
    return memory("VmRSS") - before


def row(name):
    explorer = getattr(explore, name)()
    ours = times(explorer._controls)
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        theirs = times(rebuilt(explorer))
    quick, slow = (statistics.median(itertools.chain(*t.values())) for t in (ours, theirs))
    slowest = max(ours, key=lambda label: max(ours[label]))
    return [
        f"`{name}`",
        f"{1000 * quick:.0f} ms",
        f"{1000 * slow:.0f} ms",
        f"{slow / quick:.1f}",
        f"{slowest}, {1000 * max(ours[slowest]):.0f} ms",
        f"{growth(explorer._controls):+z.0f} MB",
    ]


if __name__ == "__main__":
    use_one_thread()
    header = ["explorer", "median move", "`interact`", "ratio", "slowest move", "1,000 moves"]
    print_table(header, map(row, explore.__all__))
