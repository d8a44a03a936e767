"""How the capstone marks the taught method, least squares, and a classmate's numbers.

The taught method is the solved notebook's own code, and the marks come from its own tests.
Usage: python benchmarks/assignment.py [IDS]
"""

import contextlib
import io
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib.pyplot as plt
import nbformat
from timing import print_table

import plpedagogy as plp
from plpedagogy.course.export import export

ESTIMATES = ("mark-gamma-crossovers", "mark-gamma-gradual")
LINES = ("pmf", "ccdf", "binned-pmf", "binned-ccdf")


def solve(cells, student):
    work = {"student_id": student}
    with contextlib.redirect_stdout(io.StringIO()):
        for cell in cells:
            if cell.id not in ("id", "picture") and not cell.metadata.nbgrader.grade:
                with contextlib.suppress(ValueError):  # as in nbgrader, it costs later marks
                    exec(cell.source, work)
    plt.close("all")
    return work


def lost(cells, work):
    """The tests that this work fails. If an estimate does, the others are not tried."""
    failed = set()
    for cell in sorted(cells, key=lambda cell: cell.id not in ESTIMATES):
        if cell.metadata.nbgrader.grade and (cell.id in ESTIMATES or failed.isdisjoint(ESTIMATES)):
            try:
                exec(cell.source, work)
            except (AssertionError, NameError, TypeError, ValueError):
                failed.add(cell.id)
    return failed


def with_lines(work, method, windowed):
    """The same work, with each exponent from a straight line through all or the straight part."""
    windows = {"crossovers": (work["k_min"], work["k_max"]), "gradual": (100,)}
    samples = {
        law: work["tables"][work[law]].window(*window if windowed else ())
        for law, window in windows.items()
    }
    fits = {f"gamma_{law}": plp.fit_graphical(data, method) for law, data in samples.items()}
    return work | {name: fit.gamma for name, fit in fits.items()}


def main(n_ids=200):
    ids = [f"student{i}" for i in range(n_ids)]
    with TemporaryDirectory() as folder:
        Path(folder, "secret.txt").write_text("the benchmark's own secret")
        export("assignment", folder, students=ids)
        with contextlib.chdir(Path(folder, "source", "capstone")):
            cells = [c for c in nbformat.read("capstone.ipynb", 4).cells if c.cell_type == "code"]
            taught = [solve(cells, student) for student in ids]
            answers = {"the taught method": taught}
            for where, windowed in (("all the data", False), ("the straight part", True)):
                answers[f"the four lines, through {where}"] = [
                    with_lines(work, method, windowed) for work in taught for method in LINES
                ]
            answers["a classmate's numbers"] = [
                taught[i - 1] | {"student_id": student} for i, student in enumerate(ids)
            ]
            losses = {name: [lost(cells, w) for w in works] for name, works in answers.items()}

    def row(name):
        full = sum(not failed for failed in losses[name])
        kept = [sum(part not in failed for failed in losses[name]) for part in ESTIMATES]
        return [name, *(f"{100 * count / len(losses[name]):.1f} %" for count in (full, *kept))]

    print_table(["answer", "all marks", "γ, crossovers", "γ, gradual"], map(row, losses))
    print("The taught method lost:", Counter(p for f in losses["the taught method"] for p in f))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
