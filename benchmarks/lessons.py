"""Run All for each lesson on one core, and the memory of its kernel and of the server (Linux)."""

import os
import subprocess
import sys
import tempfile
import time

import nbformat
from nbclient import NotebookClient
from timing import cpu_time, memory, print_table, use_one_thread

from plpedagogy.course.lessons import lesson_paths


def row(path):
    notebook = nbformat.read(path, 4)
    client, peaks = NotebookClient(notebook, extra_arguments=["--log-level=ERROR"]), []
    client.on_cell_executed = lambda **_: peaks.append(memory("VmHWM", client.km.provisioner.pid))
    start = cpu_time()
    client.execute()
    return [path.stem, f"{cpu_time() - start:.0f} s", f"{peaks[-1]:.0f} MB"]


def server_memory():
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", folder]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
            next(line for line in server.stderr if "is running at" in line)
            time.sleep(5)
            peak = memory("VmHWM", server.pid)
            server.terminate()
    return peak


if __name__ == "__main__":
    use_one_thread()
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    print_table(["lesson", "Run All", "peak memory"], map(row, lesson_paths()))
    print(f"\nThe JupyterLab server, idle: {server_memory():.0f} MB")
