"""The `plpedagogy` command."""

import argparse
import io
import json
import re
import sys
import warnings
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from ._version import __version__

_READING_OPTIONS = (
    "kind",
    "column",
    "degree",
    "simple",
    "sheet",
    "delimiter",
    "decimal",
    "encoding",
)
_ARGUMENT = re.compile(rf'\b({"|".join(_READING_OPTIONS)}|overwrite)=(True|"[^"]*"|\d+)')


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a redirected Windows console has no γ
            stream.reconfigure(encoding="utf-8", errors="replace")
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _say("warning", message)
        try:
            return int(options.run(options) or 0)
        except (ValueError, OSError, ImportError) as error:
            _say("error", error)
            return 1
        except KeyboardInterrupt:
            return 130


def _say(kind: str, message: object) -> None:
    """Print a message, with the arguments that it names spelled as options."""

    def as_option(match: re.Match[str]) -> str:
        return f"--{match[1]}" + ("" if match[2] == "True" else f" {match[2]}")

    text = _ARGUMENT.sub(as_option, str(message))
    text = text.replace("hill_estimate(", "Python's plpedagogy.hill_estimate(")
    print(f"plpedagogy: {kind}: {text}", file=sys.stderr)


def _fit(options: argparse.Namespace) -> None:
    from .analysis import analyze
    from .data.reading import read_counts

    if options.report:
        from .report import check_report_path

        if options.report.resolve() == Path(options.file).resolve():
            raise ValueError("The report would replace the data. Choose another name for it.")
        check_report_path(options.report, overwrite=options.overwrite)
    source = sys.stdin.buffer if options.file == "-" else options.file
    data = read_counts(source, **{name: getattr(options, name) for name in _READING_OPTIONS})
    result = analyze(data, options.seed, k_min=options.k_min, k_max=options.k_max)
    if options.report:
        result.save_report(options.report, overwrite=options.overwrite)
    if options.json:
        print(json.dumps(result.to_dict() | {"reading": asdict(data.reading)}, indent=2))
    else:
        print(result, *([f"Report    {options.report}"] if options.report else []), sep="\n")


def _lab(options: argparse.Namespace) -> int:
    from .course.lab import open_lab

    return open_lab(options.dir, not options.no_launch)


def _export(options: argparse.Namespace) -> None:
    from .course.export import export

    written = export(options.what, options.dir, options.lessons, options.overwrite)
    start = next((f" Open {path}." for path in written if path.name == "index.html"), "")
    print(f"Wrote {len(written)} files to {options.dir}.{start}")


def _classroom(options: argparse.Namespace) -> int:
    from .course.classroom import open_classroom

    return open_classroom(options.port, not options.no_browser)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("plpedagogy", description="Learn and fit discrete power laws.")
    parser.add_argument("--version", action="version", version=f"plpedagogy {__version__}")
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")

    def command(name: str, run: object, summary: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        added.set_defaults(run=run)
        return added

    add = command("lab", _lab, "copy the lessons to a folder and open JupyterLab").add_argument
    add("dir", nargs="?", default="power-law-lessons", metavar="DIR", help="default: %(default)s")
    add("--no-launch", action="store_true", help="only copy")

    add = command("fit", _fit, "analyse the counts in a file").add_argument
    add(
        "file",
        metavar="FILE",
        help="delimited text, the same gzipped, xlsx, or - for standard input",
    )
    add("--kind", choices=("samples", "table", "edges", "text"), help="what the file holds")
    add("--column", metavar="C", help="a name or a position from 1; two for a table or edges: A,B")
    add("--k-min", type=int, metavar="N", help="the first value of your own window")
    add("--k-max", type=int, metavar="N", help="the first value left out of your own window")
    add("--seed", type=int, default=0, metavar="N", help="for the bootstrap (default: 0)")
    add("--json", action="store_true", help="print only JSON")
    add("--report", type=Path, metavar="OUT.html", help="also write a self-contained report")
    add("--overwrite", action="store_true", help="let the report replace a file")
    add("--degree", choices=("total", "in", "out"), default="total", help="for an edge list")
    add("--simple", action="store_true", help="leave out loops and repeated edges")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--delimiter", metavar="SIGN", help="one sign, tab, space or none")
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    add("--encoding", metavar="NAME", help="such as cp1251")

    add = command("export", _export, "make slides, a site or worksheets").add_argument
    add("what", choices=("slides", "site", "worksheets"))
    add("dir", metavar="DIR", help="where to write")
    add("--lessons", metavar="FOLDER", help="your edited copy of the lessons")
    add("--overwrite", action="store_true", help="replace files that are there")

    add = command("classroom", _classroom, "show the explorers full-screen").add_argument
    add("--port", type=int, default=8866, metavar="N", help="default: %(default)s")
    add("--no-browser", action="store_true", help="only print the address")
    return parser
