"""`istiwa restore`: put the settings in a file on a connected clock."""

import argparse

from istiwa import BadInput, settings
from istiwa_tools.device import upkeep
from istiwa_tools.device.ports import add_port
from istiwa_tools.options.provision import Given, check_elevation
from istiwa_tools.options.settings_file import read_settings, read_style


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="settings that it leaves out stay as they are")
    add_port(parser)
    parser.add_argument("--style", action="store_true", help="take only its pages, theme and sound")


def run(args: argparse.Namespace) -> int:
    given = Given({} if args.style else read_settings(args.file), {})
    style = read_style(args.file) if args.style else {}
    if "method" in given.in_file:
        check_elevation(given, given.over(settings.defaults()))
    with upkeep.stopped_clock(args.port) as link:
        if not upkeep.takes_our_calls(link):
            raise BadInput(upkeep.EARLIER_RELEASE)
        upkeep.change_settings(link, upkeep.installed_board(link), given, style=style)
        upkeep.say("Running", link.start_clock())
    return 0
