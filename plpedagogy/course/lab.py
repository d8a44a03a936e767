"""Give a learner their own copy of the lessons, and open it."""

import os
import subprocess
import sys
from pathlib import Path

from .lessons import lesson_paths


def open_lab(folder: str | os.PathLike[str], launch: bool) -> int:
    target = Path(folder).expanduser()
    if target.exists() and not target.is_dir():
        raise NotADirectoryError(f"{target} is a file. Name a folder for the lessons.")
    target.mkdir(parents=True, exist_ok=True)
    lessons = lesson_paths()
    copied = sum(_copy_if_absent(lesson, target / lesson.name) for lesson in lessons)
    kept = len(lessons) - copied
    print(
        f"Copied {copied} lessons to {target}."
        + f" Kept the {kept} that were there; rename one to get a fresh copy." * bool(kept),
        flush=True,
    )
    if not launch:
        return 0
    return hand_over(
        "jupyterlab",
        f"--ServerApp.root_dir={target.resolve()}",
        f"--LabApp.default_url=/lab/tree/{lessons[0].name}",
        *["--allow-root"] * (hasattr(os, "geteuid") and os.geteuid() == 0),
    )


def _copy_if_absent(source: Path, target: Path) -> bool:
    content = source.read_bytes()
    try:
        file = target.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except OSError:
        target.unlink()  # half a lesson would pass for the learner's work next time
        raise
    return True


def hand_over(module: str, *arguments: str) -> int:
    """Become a server, so that Ctrl-C and other signals reach it directly."""
    command = [sys.executable, "-m", module, *arguments]
    if sys.platform == "win32":  # where exec would give the console back at once
        return subprocess.call(command)
    os.execv(sys.executable, command)
