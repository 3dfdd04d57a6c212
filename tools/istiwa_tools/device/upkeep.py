"""The settings and the time of an installed clock."""

import contextlib
import json
import time
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from istiwa import BadInput
from istiwa_tools.boards.wiring import NO_TIME_SOURCE, has_time_source
from istiwa_tools.device.link import BoardError, Link, stopped_board
from istiwa_tools.device.ports import find_port
from istiwa_tools.device.stored import StoredSettings
from istiwa_tools.device.survey import FOLDER
from istiwa_tools.geo.zones import EPOCH
from istiwa_tools.options.choices import say_choices, say_missing_parts
from istiwa_tools.options.provision import Given, check_elevation, check_panels_fit, place_text
from istiwa_tools.options.table_option import table_changes
from istiwa_tools.style import fitted

NOT_INSTALLED = "the clock is not installed on this board: run `istiwa deploy`"
EARLIER_RELEASE = "the clock has an earlier release: run `istiwa deploy`, which keeps its settings"

_ROUND_TRIPS = 7
_TICKS_PERIOD = 1 << 30
_SURPRISE_MS = 60_000
# What replaces a stored setting that the board can't follow.
_USUAL: list[tuple[dict[str, Any], str]] = [
    ({"panels_wide": None, "panels_high": None}, "the board file's size"),
    ({"layout": "auto"}, "the panel's usual layout"),
]


@dataclass(frozen=True)
class Moment:
    """One instant, on the laptop's clock and in the board's ticks."""

    utc_ms: int
    ticks_ms: int
    within_ms: int

    @classmethod
    def shared(cls, link: Link) -> "Moment":
        """The quickest of a few round trips, which leaves the least room for doubt."""
        tries = []
        for _ in range(_ROUND_TRIPS):
            sent_s = time.time()
            ticks_ms = link.call("ticks_ms")
            half_s = (time.time() - sent_s) / 2
            utc_ms = round((sent_s + half_s - EPOCH.timestamp()) * 1000)
            tries.append(cls(utc_ms, ticks_ms, round(abs(half_s) * 1000) + 1))
        return min(tries, key=lambda moment: moment.within_ms)

    def utc_ms_at(self, ticks_ms: int) -> int:
        half = _TICKS_PERIOD // 2
        return self.utc_ms + (ticks_ms - self.ticks_ms + half) % _TICKS_PERIOD - half


def utc_text(utc_ms: int) -> str:
    return f"{EPOCH + timedelta(milliseconds=utc_ms):%Y-%m-%d %H:%M:%S} UTC"


def span_text(span_ms: int) -> str:
    seconds = abs(span_ms) / 1000
    for unit, size in (("days", 86400), ("hours", 3600), ("min", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:.1f} {unit}"
    return f"{seconds:.2f} s"


def say(label: str, text: object) -> None:
    print(f"{label:<10}{text}", flush=True)


def is_installed(link: Link) -> bool:
    root = link.call("sizes", link.slot[:-1])
    return (root.get("istiwa") == FOLDER or "istiwa.mpy" in root) and "board.json" in root


def takes_our_calls(link: Link) -> bool:
    return bool(link.slot)


def installed_board(link: Link) -> dict[str, Any]:
    try:
        return dict(json.loads(link.read(link.slot + "board.json")))
    except (ValueError, TypeError):
        raise BoardError("board.json is damaged") from None


def warn_of_rewiring(link: Link, board: dict[str, Any]) -> None:
    """The wrong --board for an update would drive other pins, and the panel would stay dark."""
    with contextlib.suppress(BoardError):
        earlier = installed_board(link).get("name") if is_installed(link) else None
        if earlier and earlier != board["name"]:
            say("Warning", f"this clock was wired as {earlier}, and will now be {board['name']}")


@contextlib.contextmanager
def stopped_clock(port: str | None) -> Iterator[Link]:
    with stopped_board(port or find_port()) as link:
        if not is_installed(link):
            raise BadInput(NOT_INSTALLED)
        yield link


def set_time(link: Link, board: dict[str, Any]) -> None:
    if "rtc" not in board:
        if has_time_source(board):
            say("Time", "not set: with no RTC, it must be fetched or given at each start")
        else:
            say("Warning", NO_TIME_SOURCE)
        return
    moment = Moment.shared(link)
    result = link.call("upkeep.set_time", moment.utc_ms, moment.ticks_ms)
    if not result["kept"]:
        say("Warning", f"the time is not set, as the RTC doesn't answer: {rtc_advice(board)}")
        return
    say("Time", f"set from this computer: {utc_text(moment.utc_ms)}, ±{moment.within_ms} ms")
    if abs(ahead_ms := result["was_ahead_ms"] or 0) > _SURPRISE_MS:
        say(
            "Warning",
            f"the clock was {span_text(ahead_ms)} {'ahead of' if ahead_ms > 0 else 'behind'} this "
            "computer; if the computer is wrong, correct it and run `istiwa doctor --set-time`",
        )


def rtc_advice(board: dict[str, Any]) -> str:
    return (
        f"check its supply, SDA on pin {board['rtc']['sda']} and SCL on pin {board['rtc']['scl']}"
    )


def no_place_text(board: dict[str, Any]) -> str:
    by_phone = "set it from a phone, as the panel explains, or " if board["radio"] else ""
    return f"no place is set, so no adzan will sound: {by_phone}deploy with --place"


def change_settings(
    link: Link,
    board: dict[str, Any],
    given: Given,
    table: str | None = None,
    style: dict[str, Any] | None = None,
) -> None:
    """Apply whatever is `given`, and say where the clock now believes it is."""
    stored = StoredSettings(link)
    before = stored.values
    changes, changed = given.changes(before), []
    for usual, what in _USUAL:
        try:
            check_panels_fit(board, before | changes)
        except BadInput as error:
            if error.field not in usual:
                continue
            if changes.keys() & usual.keys():
                raise
            changes |= usual
            say("Warning", f"{error}; {what} replaces it")
    if changes.get("elevation_m") not in (None, before["elevation_m"]):
        check_elevation(given, before | changes)
    changes |= table_changes(table, Given(changes, {}).over(before))
    changes |= fitted(style or {}, board, before | changes)
    if changes:
        changed = stored.change(changes)
    settings = stored.values
    if changed:
        link.call("upkeep.log", "settings", " ".join(changed))
        say("Changed", ", ".join(changed))
    if before["latitude"] is not None and {"latitude", "longitude"} & set(changed):
        say(
            "Warning",
            f"the clock has moved: it was at {place_text(before)}. It keeps its passwords and all "
            "other settings: for another mosque, deploy with --fresh",
        )
    if settings["latitude"] is None:
        say("Warning", no_place_text(board))
    else:
        say("Settings", place_text(settings) + ("" if changed else " (unchanged)"))
        say_choices(given, settings)
    say_missing_parts(given, board)
    if board["radio"] and "wifi_ssid" in changed and settings["wifi_ssid"]:
        if "wifi_password" not in changes:
            say(
                "Warning",
                f"backups hold no Wi-Fi password: if {settings['wifi_ssid']} needs one, enter it "
                'on the phone page, or add a line "wifi_password": "...", to the file',
            )
