"""`istiwa sim`: the clock on a simulated board."""

import argparse
import os
import sys
from contextlib import ExitStack
from dataclasses import replace
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import Any

from PIL import Image

from istiwa import BadInput
from istiwa import settings as settings_store
from istiwa_tools import style
from istiwa_tools.boards import board_names, load_board
from istiwa_tools.cli.mosque_options import add_mosque, given_style, mosque_changes
from istiwa_tools.options.choices import say_choices
from istiwa_tools.options.method_options import method_changes
from istiwa_tools.options.provision import add_settings, check_panels_fit, given_settings
from istiwa_tools.options.table_option import add_table, table_changes
from istiwa_tools.sim import WIFI, Event, Simulator, digit_pictures, leds, options
from istiwa_tools.sim.records import Frame
from istiwa_tools.sim.terminal import Terminal

_GIF_FRAME_S = 0.04
_LONGEST_GIF_S = 120
_FULL_FRAME_RATE_S = 3600  # a longer headless run that ends in a picture draws once a second


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--board", default="esp32-p10", help=f"{', '.join(board_names())}, or your own .toml file")
    add("--start", metavar="ISO", help="such as 2027-01-04T04:00, the mosque's time (default: now)")
    add("--speed", metavar="X", default="1", help="times real time, live or in a GIF (default: 1)")
    add("--for", dest="length", metavar="TIME", help="stop after such as 90s, 10m, 2h30m or 1d")
    add("--headless", action="store_true", help="draw nothing, and go as fast as it can")
    add("--events", metavar="FILE", help="one JSON object a line; - is standard output")
    add("--png", metavar="FILE", help="save the panel as it is at the end")
    add("--gif", metavar="FILE", help=f"save a headless run of up to {_LONGEST_GIF_S} s")
    add("--no-network", action="store_true", help="the mosque's Wi-Fi is not there")
    add("--rtc-lost", action="store_true", help="the RTC has lost its time")
    add("--first-boot", action="store_true", help="a new clock: no settings and no time")
    add("--port", type=int, default=8080, help="for the phone page, if it is free (default: 8080)")
    add_settings(parser)
    add_mosque(parser)
    add_table(parser)


def _settings(args: argparse.Namespace) -> dict[str, Any]:
    where = (
        args.place or args.lat or args.elevation or args.place_class or args.table or args.jamaah
    )
    more = mosque_changes(args)
    files = args.settings is not None or args.style is not None
    if args.first_boot and (where or files or more or method_changes(args)):
        raise BadInput("--first-boot starts with nothing set: leave out the place and settings")
    options.parse_start(args.start, settings_store.defaults())  # before WHERE prints its notes
    given = given_settings(args, None if args.first_boot else "Jakarta", more=more)
    chosen = given.over(settings_store.defaults())
    chosen |= table_changes(args.table, chosen, options.parse_start(args.start, chosen).date())
    say_choices(given, chosen)
    return chosen if chosen["wifi_ssid"] else chosen | WIFI


def _frame_ms(args: argparse.Namespace, length: timedelta | None, speed: float) -> int | None:
    """Frames that nobody would see are not drawn. None is the board's own rate."""
    if not args.headless or args.gif:
        return min(1000, int(speed)) if speed > 50 else None
    if not args.png:
        return 60_000
    return 1000 if length and length.total_seconds() > _FULL_FRAME_RATE_S else None


def _check(args: argparse.Namespace, length: timedelta | None, speed: float) -> None:
    if args.headless and not length:
        raise BadInput("--headless needs --for, such as --for 10m")
    if args.gif and not (args.headless and length):
        raise BadInput("--gif needs --headless and --for")
    if args.gif and length and length.total_seconds() / speed > _LONGEST_GIF_S:
        raise BadInput(f"a GIF plays for {_LONGEST_GIF_S} s at most: shorten --for or add --speed")
    if not 0 <= args.port <= 65535:
        raise BadInput(f"--port must be from 0 to 65535, not {args.port}")
    for name in (args.png, args.gif, None if args.events == "-" else args.events):
        if name is not None:
            path = Path(name)
            writable = os.access(path if path.exists() else path.parent, os.W_OK)
            if path.is_dir() or not (path.parent.is_dir() and writable):
                raise BadInput(f"can't write {name}: give a file in a folder that is writable")


def _matrix(frame: Frame) -> Image.Image | None:
    if not frame.width:
        return None
    return leds.render(
        frame.bitmap, frame.width, frame.height, frame.brightness, colours=frame.colours
    )


def _record_gif(sim: Simulator, length: timedelta, speed: float, path: str, language: str) -> None:
    digits = []
    frames, start = [], sim.now
    step = timedelta(seconds=_GIF_FRAME_S * speed)
    for number in range(1, max(1, length // step) + 1):
        sim.run_until(start + number * step)
        frames.append(sim.panel())
        digits += [sim.digits()] if "segments" in sim.board else []
    if digits:
        both = zip(digits, frames, strict=True)
        return digit_pictures.save_gif(both, round(_GIF_FRAME_S * 1000), path, language, _matrix)
    shown = [(frame.bitmap + frame.colours, _GIF_FRAME_S * 1000) for frame in frames]
    leds.save_gif(shown, path, frames[0].width, frames[0].height)


def run(args: argparse.Namespace) -> int:
    length = None if args.length is None else options.parse_duration(args.length)
    speed = options.parse_speed(args.speed)
    _check(args, length, speed)
    board, settings = load_board(args.board), _settings(args)
    settings = style.applied(given_style(args), board, settings)
    check_panels_fit(board, settings)
    start = options.parse_start(args.start, settings)
    local = partial(options.at_the_mosque, settings)
    events = args.events or ("-" if args.headless and not (args.png or args.gif) else None)

    with ExitStack() as stack:
        sink = sys.stdout if events == "-" else None
        if events and not sink:
            sink = stack.enter_context(open(events, "w", encoding="utf-8"))

        def on_event(event: Event) -> None:
            if sink:
                line = replace(event, time=local(event.time)).to_json()
                print(line, file=sink, flush=not args.headless)

        sim = Simulator(
            board,
            None if args.first_boot else settings,
            start=start,
            frame_ms=_frame_ms(args, length, speed),
            rtc_lost=args.rtc_lost or args.first_boot,
            page_port=0 if args.headless else args.port,
            on_event=on_event,
            wifi=not args.no_network,
            wifi_ssid=settings["wifi_ssid"],
            wifi_password=settings["wifi_password"],
        )
        stack.enter_context(sim)
        end = start + length if length else None
        if args.headless and length:
            if args.gif:
                _record_gif(sim, length, speed, args.gif, settings["language"])
            sim.run_until(start + length)
        else:
            title = " · ".join(filter(None, ["Istiwa", board["name"], settings["place"]]))
            title += "" if speed == 1 else f" · {speed:g}×"
            terminal = Terminal(sim, title, local, end, settings["language"])
            terminal.watch(speed, pictures=events != "-")
        if args.png:
            picture = _matrix(sim.panel())
            if "segments" in board or not picture:
                picture = digit_pictures.render(sim.digits(), settings["language"], picture)
            picture.save(args.png, "PNG")
    return 0
