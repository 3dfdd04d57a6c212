"""The `istiwa` command: picks the subcommand and turns bad input into one line and status 2."""

import argparse
import contextlib
import errno
import importlib
import io
import os
import re
import sys
from collections.abc import Sequence
from typing import NoReturn

from istiwa import VERSION, BadInput

# Each is a module in commands/ with `add_arguments(parser)` and `run(args) -> status`,
# imported only when chosen so that `times` doesn't wait for NumPy.
COMMANDS = {
    "times": "print the prayer schedule",
    "plan": "print what the clock will show and sound",
    "hijri": "print Hijri dates",
    "places": "search Kemenag's timetable places",
    "sim": "run the clock on a simulated board",
    "flash": "put MicroPython on a blank board",
    "deploy": "install or update the clock on a connected board",
    "build": "write a board's files to a folder",
    "release": "make a signed update for a phone to install, or a key",
    "batch": "make a build and a handover sheet for each row of a workshop's orders",
    "boards": "list board files, or check one and print its wiring",
    "card": "lay out MP3 files for the SD card, and list them for the clock",
    "doctor": "examine a connected clock",
    "backup": "save a connected clock's settings to a file",
    "restore": "put saved settings on a connected clock",
    "verify": "check the firmware's times against the full engine",
    "ephemeris": "print the hourly solar table",
    "compare": "set methods and sun models side by side",
    "audit": "check an existing timetable or clock",
    "qibla": "give the kiblat, and when a shadow shows it",
    "hilal": "give the new moon that begins a Hijri month",
    "eclipses": "list the eclipses that a place sees in a year",
}

# These run for long, so their notes can't wait for the end.
_UNHURRIED = ("sim", "flash", "deploy", "batch", "doctor", "backup", "restore")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise BadInput(message)


def _join_negative_values(words: Sequence[str]) -> list[str]:
    """argparse takes `-6,2` or `-6°10'` for a flag, unless it is written `--lat=-6,2`."""
    joined: list[str] = []
    for word in words:
        if joined and re.fullmatch(r"--[\w-]+", joined[-1]) and re.match(r"-[\d.,]", word):
            joined[-1] += "=" + word
        else:
            joined.append(word)
    return joined


def _run(words: list[str]) -> int:
    parser = _Parser(prog="istiwa", description="Tools for the Istiwa prayer clock.")
    parser.add_argument("--version", action="version", version=f"istiwa {VERSION}")
    choices = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        # Without abbreviations, a new flag can't break a script that shortened an old one.
        command = choices.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if words[:1] == [name]:
            module = importlib.import_module(f"istiwa_tools.cli.commands.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    args = parser.parse_args(words or ["--help"])
    # Notes are held back, so that bad input gets its one line and no other.
    notes = io.StringIO()
    with contextlib.redirect_stderr(sys.stderr if args.command in _UNHURRIED else notes):
        status: int = args.run(args)
    sys.stdout.flush()
    sys.stderr.write(notes.getvalue())
    return status


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # Windows pipes default to a code page without δ
    try:
        return _run(_join_negative_values(sys.argv[1:] if argv is None else argv))
    except BadInput as error:
        print("istiwa:", " ".join(str(error).splitlines()), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # piped into `head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        if error.errno != errno.ENOSPC:
            raise
        print("istiwa: the disk is full, so the output is cut short", file=sys.stderr)
        return 2
