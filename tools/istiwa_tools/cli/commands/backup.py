"""`istiwa backup`: save a connected clock's settings as a file that a person can edit."""

import argparse
from pathlib import Path

from istiwa import BadInput, settings
from istiwa_tools import style
from istiwa_tools.device.ports import add_port
from istiwa_tools.device.stored import StoredSettings
from istiwa_tools.device.upkeep import installed_board, say, stopped_clock


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", type=Path, default=Path("istiwa-settings.json"), metavar="FILE"
    )
    add_port(parser)
    parser.add_argument("--force", action="store_true", help="replace FILE if it exists")
    parser.add_argument(
        "--style", action="store_true", help="only its pages, theme and sound, for other clocks"
    )


def run(args: argparse.Namespace) -> int:
    if args.file.exists() and not args.force:
        raise BadInput(f"{args.file} exists: choose another name, or add --force to replace it")
    with stopped_clock(args.port) as link:
        stored = StoredSettings(link)
        if stored.notice == "settings_lost":
            raise BadInput("the clock has lost its settings, so there is nothing to back up")
        if args.style:
            text = style.export(stored.values, installed_board(link))
            advice = "with nothing of the mosque's; `istiwa restore --style` puts it on a clock"
        else:
            text = settings.export(stored.values)
            advice = "without passwords; edit it and `istiwa restore` it"
        try:
            args.file.write_text(text, encoding="utf-8")
        except OSError as error:
            raise BadInput(f"can't write {args.file}: {error.strerror}") from None
        say("Saved", f"{args.file}, {advice}")
        say("Running", link.start_clock())
    return 0
