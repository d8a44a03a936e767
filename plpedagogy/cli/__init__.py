"""The `plpedagogy` command."""

import argparse
import io
import os
import re
import sys
import warnings
from collections.abc import Sequence

from .._version import __version__
from . import course, fit

_ARGUMENT = re.compile(rf'\b({"|".join(fit.READING_OPTIONS)}|overwrite)=(True|False|"[^"]*"|\d+)')


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a redirected Windows console has no γ
            stream.reconfigure(encoding="utf-8", errors="replace")
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _say("warning", message)
        try:
            status = int(options.run(options) or 0)
            sys.stdout.flush()
            return status
        except BrokenPipeError:  # as after `| head`; Python would fail again when it flushes
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 141
        except (ValueError, OSError, ImportError) as error:
            _say("error", error)
            return 1
        except KeyboardInterrupt:
            return 130


def _say(kind: str, message: object) -> None:
    """Print a message, with the arguments that it names spelled as options."""

    def as_option(match: re.Match[str]) -> str:
        name, value = match.groups()
        return {"True": f"--{name}", "False": f"--no-{name}"}.get(value, f"--{name} {value}")

    print(f"plpedagogy: {kind}: {_ARGUMENT.sub(as_option, str(message))}", file=sys.stderr)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("plpedagogy", description="Learn and fit power laws.")
    parser.add_argument("--version", action="version", version=f"plpedagogy {__version__}")
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")

    def command(name: str, run: object, summary: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        added.set_defaults(run=run)
        return added

    fit.add_commands(command)
    course.add_commands(command)
    return parser
