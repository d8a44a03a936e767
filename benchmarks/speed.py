"""Speed and memory on one thread: ``speed.py [peers plfit scaling files]``."""

import contextlib
import io
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
import warnings
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from timing import median_seconds, print_table, run_measured, use_one_thread

import plpedagogy as plp

PUBLISHED = Path(find_spec("powerlaw").origin).with_name("reference_data")
PATIENCE = 60  # seconds


def plain_table_1():
    """The experiment as one would first write it, with NumPy's sampler and line fit."""
    rng = np.random.default_rng(0)
    for _ in range(500):
        k, counts = np.unique(rng.zipf(2.5, 10_000), return_counts=True)
        edges = 2 ** np.arange(int(np.log2(k[-1])) + 2)
        every, pmf = np.arange(1, edges[-1]), np.zeros(edges[-1] - 1)
        pmf[k - 1] = counts / 10_000
        for y in (pmf, np.cumsum(pmf[::-1])[::-1]):
            binned = [np.add.reduceat(z, edges[:-1] - 1) / np.diff(edges) for z in (every, y)]
            for x, height in ((every, y), binned):
                np.polyfit(np.log(x[height > 0]), np.log(height[height > 0]), 1)


def powerlaw_fit(draws):
    import powerlaw

    quiet = io.StringIO()
    with (
        warnings.catch_warnings(action="ignore"),
        contextlib.redirect_stdout(quiet),
        contextlib.redirect_stderr(quiet),
    ):
        return powerlaw.Fit(draws, discrete=True).power_law.alpha


def ratio_row(task, peer, theirs, ours, repeats):
    slow, quick = median_seconds(theirs, repeats), median_seconds(ours, 5)
    return [task, f"{quick:.3g} s", peer, f"{slow:.3g} s", f"{slow / quick:,.1f}"]


def peers():
    words, million = np.loadtxt(PUBLISHED / "words.txt"), plp.PowerLaw(2.0).rvs(10**6, rng=0)
    powerlaw_fit(words[::50])  # so that its import is not timed
    cases = [
        ("Table 1", "plain NumPy loop", plain_table_1,
         lambda: plp.repeat_experiment(plp.PowerLaw(2.5), 10_000, 500, rng=0), 5),
        ("KS search, `words.txt`", "`powerlaw.Fit`", lambda: powerlaw_fit(words),
         lambda: plp.find_range(words, "ks"), 3),
        ("KS search, a million draws, γ = 2", "`powerlaw.Fit`", lambda: powerlaw_fit(million),
         lambda: plp.find_range(million, "ks"), 1),
    ]  # fmt: skip
    print_table(["task", "plpedagogy", "peer", "its time", "ratio"], (ratio_row(*c) for c in cases))


def plfit_row(task, path, options, ours):
    """Both sides read the file. plfit is stopped if it takes too long, which bounds the ratio."""
    ends = []

    def theirs():
        limit = partial(resource.setrlimit, resource.RLIMIT_CPU, (PATIENCE, PATIENCE))
        command = ["plfit", *options.split(), path]
        ends.append(subprocess.run(command, capture_output=True, preexec_fn=limit).returncode)

    row = ratio_row(task, f"`plfit {options}`", theirs, lambda: ours(np.loadtxt(path)), 1)
    assert ends[0] in (0, -signal.SIGKILL), f"plfit failed on {path}"
    return [*row[:3], *(f"over {figure}" for figure in row[3:])] if ends[0] else row


def plfit():
    if not shutil.which("plfit"):
        sys.exit("plfit is not installed. On Debian: apt-get install plfit")

    def search(x):
        return plp.find_range(plp.Measurements(x), "ks")

    def rows(path):
        yield plfit_row(
            "2,500 resamples, `words.txt`", PUBLISHED / "words.txt", "-p exact",
            lambda x: plp.goodness_of_fit(x, rng=0, progress=False),
        )  # fmt: skip
        yield plfit_row(
            "1,000 resamples, `flares.txt` as measurements", PUBLISHED / "flares.txt",
            "-c -p exact -e 0.01581",  # it draws 1 / (4 e²) resamples
            lambda x: plp.goodness_of_fit(plp.Measurements(x), 1000, rng=0, progress=False),
        )  # fmt: skip
        for n in (10**5, 10**6):
            np.savetxt(path, plp.PowerLaw(2.5, step=0).rvs(n, rng=0), "%.17g")
            yield plfit_row(f"KS search, {n:,} measurements, γ = 2.5", path, "-c", search)

    with tempfile.TemporaryDirectory() as folder:
        print_table(["task", "plpedagogy", "peer", "its time", "ratio"], rows(Path(folder, "x")))


def measured_row(label, code):
    seconds, megabytes = run_measured([sys.executable, "-c", f"import plpedagogy as plp; {code}"])
    return [label, f"{seconds:.1f} s", f"{megabytes:.0f} MB"]


def scaling():
    cases = {"10⁹ draws and their fit": "plp.fit_mle(plp.PowerLaw(2.5).sample_counts(10**9, 0))"}
    for n in (10**5, 10**6):
        cases[f"`analyze`, {n:,} distinct values"] = (
            f"plp.analyze(plp.PowerLaw(2.0, 10**9).sample_counts({n}, 0), 0)"
        )
    for n in (10**5, 10**6, 10**7):
        cases[f"`analyze`, {n:,} measurements"] = (
            f"import numpy; plp.analyze(numpy.random.default_rng(0).pareto(1.5, {n}), 0)"
        )
    print_table(["new process", "time", "peak memory"], map(measured_row, cases, cases.values()))
    words = np.loadtxt(PUBLISHED / "words.txt")
    print(f"\n`analyze` on `words.txt`: {median_seconds(lambda: plp.analyze(words, 0)):.1f} s")


def files():
    def row(name):
        command = [sys.executable, "-m", "plpedagogy", "fit", PUBLISHED / name]
        with tempfile.TemporaryDirectory() as folder:
            runs = [command, [*command, "--report", Path(folder, "report.html")]]
            figures = [run_measured(run) for run in runs]
        return [f"`{name}`", *(f"{seconds:.1f} s, {peak:.0f} MB" for seconds, peak in figures)]

    stems = ("words", "terrorism", "surnames", "fires", "quakes", "blackouts", "cities", "flares")
    names = [*(f"{stem}.txt" for stem in stems), "weblinks.hist"]
    print_table(["file", "`plpedagogy fit`", "with `--report`"], map(row, names))


if __name__ == "__main__":
    use_one_thread()
    parts = {part.__name__: part for part in (peers, plfit, scaling, files)}
    for wanted in sys.argv[1:] or parts:
        parts[wanted]()
