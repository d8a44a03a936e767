"""What the benchmarks share: one thread, a stopwatch and Markdown tables."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

THREAD_SETTINGS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def use_one_thread() -> None:
    """Restart the script on one thread: libraries read these settings only as they load."""
    if any(os.environ.get(name) != "1" for name in THREAD_SETTINGS):
        os.execve(sys.executable, sys.orig_argv, os.environ | dict.fromkeys(THREAD_SETTINGS, "1"))


def cpu_time() -> float:
    """The processor time of this process and its finished children, which others do not add to."""
    spent = os.times()
    return time.process_time() + spent.children_user + spent.children_system


def median_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The median processor time of `work`."""
    times = []
    for _ in range(repeats):
        start = cpu_time()
        work()
        times.append(cpu_time() - start)
    return statistics.median(times)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is known."""
    print("\n| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


def run_measured(command: Sequence[object]) -> tuple[float, float]:
    """Processor seconds and peak megabytes of a command (Linux)."""
    # A child inherits its parent's peak, so a small process has to stand between.
    between = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    start = cpu_time()
    peak = subprocess.check_output([sys.executable, "-c", between, *map(str, command)])
    return cpu_time() - start, int(peak) * 1024 / 1e6


def memory(field: str, process: int | str = "self") -> float:
    """Megabytes that a process holds now ("VmRSS") or held at its peak ("VmHWM") (Linux)."""
    status = Path(f"/proc/{process}/status").read_text()
    return int(status.partition(f"{field}:")[2].split()[0]) * 1024 / 1e6
