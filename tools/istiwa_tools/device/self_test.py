"""Leads a person through the panel's test pictures and the sounds."""

import sys
import threading
import time
from collections.abc import Iterator
from itertools import cycle
from typing import Any

from istiwa import BadInput
from istiwa_tools.device import colour_test, digit_walk
from istiwa_tools.device.doctor import Finding
from istiwa_tools.device.link import Link
from istiwa_tools.device.upkeep import say
from istiwa_tools.segments.groups import check_chain

LOOK_S = 4.0  # at each picture, when there is no terminal to ask on
_KEEP_ALIVE_S = 15  # the board restarts itself after a minute of silence

_PANEL_ADVICE = {
    "p10": "all upside down: flip upside_down; rows swapped or one row turned: change chain; "
    "dark marks on a lit ground: flip data_active_low; rows scrambled: check a and b; "
    "on an ESP32, one dot sideways with every eighth column astray: flip constant_current, "
    "or deploy with the other --columns; "
    "a panel blank or repeated: check wide and high",
    "max7219": "all upside down: flip upside_down; each digit turned or mirrored: change module; "
    "modules blank or repeated: check wide",
}
_LIT_ADVICE = {
    "p10": "glaring: flip oe_active_low at once; dark: flip data_active_low; "
    "stripes: check a and b; flicker or resets: the 5 V supply is too weak",
    "max7219": "a dark module has lost its supply or is faulty",
    "hub75": "pink or red instead of white, flicker or resets: the 5 V supply or its wires are too "
    "weak; one half tinted: check that half's three colour wires; dark bands: check a to e",
}


_DIGITS_ADVICE = (
    "run `istiwa doctor --find-digits`, which says what to write in the board file; if all is dark"
    " or nothing changes, check kind, the pins and oe_active_low"
)


def _typed(link: Link, question: str, pattern: digit_walk.Pattern = ()) -> str:
    """Wait for a line for as long as it takes to walk to the wall and back."""
    answers: list[str] = []
    pictures = cycle(pattern)
    if pattern:
        digit_walk.show(link, next(pictures))
    print(f"{'':<10}{question} ", end="", flush=True)
    reader = threading.Thread(target=lambda: answers.append(sys.stdin.readline()), daemon=True)
    reader.start()
    while reader.is_alive():
        link.call("stay_awake")
        reader.join(digit_walk.BEAT_S if pattern else _KEEP_ALIVE_S)
        if pattern and reader.is_alive():
            digit_walk.show(link, next(pictures))
    return answers[0]


def _judge(
    link: Link, label: str, advice: str, look_s: float = 0, pattern: digit_walk.Pattern = ()
) -> Iterator[Finding]:
    if not sys.stdin.isatty():
        say("", f"If not: {advice}")
        for picture in pattern:
            digit_walk.show(link, picture)
            time.sleep(digit_walk.BEAT_S)
        time.sleep(look_s)
    elif _typed(link, "Is that so? [Y/n]", pattern).strip().lower().startswith(("n", "t")):  # tidak
        yield Finding(label, advice, True)


def find_digits(link: Link, board: dict[str, Any]) -> Iterator[Finding]:
    def ask(pattern: digit_walk.Pattern, question: str) -> str:
        if not (line := _typed(link, question, pattern)):
            raise EOFError
        return line

    digit_walk.check_findable(board)
    say("Digits", "look at the board, and answer as it is; Ctrl-C gives up")
    section = dict(board["segments"])
    try:
        section["groups"] = digit_walk.find_groups(section["kind"], ask)
    except EOFError:
        raise BadInput("the answers ended before the last group") from None
    link.call("digit_test.finish")
    if not section["groups"]:
        yield Finding("Digits", "none answered: check kind, the pins and oe_active_low", True)
        return
    advice = "put this in the board file's [segments], in place of its groups, and deploy:"
    yield Finding("Digits", f"{advice}\n\n{digit_walk.as_toml(section['groups'])}\n")
    try:
        check_chain(section)
    except BadInput as error:
        yield Finding("Digits", str(error), True)


def _test_digits(link: Link, board: dict[str, Any]) -> Iterator[Finding]:
    section = digit_walk.installed_section(link, board)
    for label, pattern, look in digit_walk.patterns(section):
        say(label, look)
        yield from _judge(link, label, _DIGITS_ADVICE, pattern=pattern)
    digit_walk.show(link, digit_walk.blank(section))
    link.call("digit_test.finish")


def _test_panel(link: Link, board: dict[str, Any], settings: dict[str, Any]) -> Iterator[Finding]:
    kind = board["panel"]["kind"]
    if kind == "hub75":
        ask = (lambda text: _typed(link, text).strip().lower()) if sys.stdin.isatty() else None
        yield from colour_test.run(link, board, ask, lambda: time.sleep(LOOK_S))
    else:
        yield from _test_numbers(link, kind, settings)
    link.call("self_test.all_lit")
    say("LEDs", "every LED should be lit, dimly and steadily")
    yield from _judge(link, "LEDs", _LIT_ADVICE[kind], LOOK_S)


def _test_numbers(link: Link, kind: str, settings: dict[str, Any]) -> Iterator[Finding]:
    wide, high = link.call("self_test.numbers", settings["panels_wide"], settings["panels_high"])
    rows = " over ".join(
        " ".join(str(row * wide + column + 1) for column in range(wide)) for row in range(high)
    )
    framed = ", each framed, with an arrow pointing up" if kind == "p10" else ""
    say("Panel", f"it should read {rows}, upright and lit on dark{framed}")
    yield from _judge(
        link, "Panel", f"edit the board file and deploy: {_PANEL_ADVICE[kind]}", LOOK_S
    )


def run_self_test(link: Link, board: dict[str, Any], settings: dict[str, Any]) -> Iterator[Finding]:
    if "segments" in board:
        yield from _test_digits(link, board)
    if "panel" in board:
        yield from _test_panel(link, board, settings)
    if "buzzer" in board:
        say("Buzzer", "it should beep three times, then be silent")
        link.call("self_test.pulse", "buzzer", 3, 200)
        advice = "only clicks: set kind to passive; never stops: flip active_low; silent: check pin"
        yield from _judge(link, "Buzzer", f"{advice} {board['buzzer']['pin']}")
    if "relay" in board:
        say("Relay", "it should close twice, and end open")
        link.call("self_test.pulse", "relay", 2, 500)
        advice = f"ends closed: flip active_low; no click: check pin {board['relay']['pin']}"
        yield from _judge(link, "Relay", advice)
    if "audio" in board:
        say("Audio", "the tarhim should play for a few seconds")
        # Never the adzan: the loudspeakers may be live.
        track = settings["tarhim_track"] or max(settings["tartil_tracks"]["subuh"]) or 3
        if link.call("self_test.audio", track, settings["volume"]):
            yield from _judge(link, "Audio", "check the amplifier, the speaker and the volume")
        else:
            advice = "check the SD card; some clones need checksum = false in the board file"
            yield Finding("Audio", f"/mp3/{track:04}.mp3 did not play: {advice}", True)
    link.call("self_test.finish")
