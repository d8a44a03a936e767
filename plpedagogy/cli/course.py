"""The commands that hand out the course: `lab`, `export` and `classroom`."""

import argparse

from .parsing import Command


def _lab(options: argparse.Namespace) -> int:
    from ..course.lab import open_lab

    return open_lab(options.dir, not options.no_launch)


def _export(options: argparse.Namespace) -> None:
    from ..course.export import export

    written = export(options.what, options.dir, options.lessons, options.overwrite)
    start = next((f" Open {path}." for path in written if path.name == "index.html"), "")
    print(f"Wrote {len(written)} files to {options.dir}.{start}")


def _classroom(options: argparse.Namespace) -> int:
    from ..course.classroom import open_classroom

    return open_classroom(options.port, not options.no_browser)


def add_commands(command: Command) -> None:
    add = command("lab", _lab, "copy the lessons to a folder and open JupyterLab").add_argument
    add("dir", nargs="?", default="power-law-lessons", metavar="DIR", help="default: %(default)s")
    add("--no-launch", action="store_true", help="only copy")

    add = command("export", _export, "make slides, a site or worksheets").add_argument
    add("what", choices=("slides", "site", "worksheets"))
    add("dir", metavar="DIR", help="where to write")
    add("--lessons", metavar="FOLDER", help="your edited copy of the lessons")
    add("--overwrite", action="store_true", help="replace files that are there")

    add = command("classroom", _classroom, "show the explorers full-screen").add_argument
    add("--port", type=int, default=8866, metavar="N", help="default: %(default)s")
    add("--no-browser", action="store_true", help="only print the address")
