"""The keys of a board file, their values and their defaults."""

import difflib
import json
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from istiwa import BadInput
from istiwa_tools.boards import hub75
from istiwa_tools.boards.chips import CHIPS, chip_of, why_no_i2s
from istiwa_tools.boards.sizes import limit_to_chip
from istiwa_tools.segments import groups
from istiwa_tools.segments.glyphs import SEGMENTS


@dataclass(frozen=True)
class Key:
    type: type
    allowed: Collection[Any] | None = None
    default: Any = None  # None: the key is required
    optional: bool = False  # it may be left out, and is then absent


@dataclass(frozen=True)
class PinKey(Key):
    type: type = int
    terminal: str = ""  # what the wire goes to, as printed on the part
    drives: bool = True  # the chip's pin is an output
    pull_up: bool = False


def _flag(default: bool = False) -> Key:
    return Key(bool, default=default)


TOP = {
    "format": Key(int, (1,), 1),
    "description": Key(str, default=""),
    "chip": Key(str, tuple(CHIPS)),
    "radio": Key(bool),
    "psram": _flag(),
    "frame_ms": Key(int, range(10, 60001), 33),
}
PANELS: dict[str, dict[str, Key]] = {
    "p10": {
        "wide": Key(int, default=2),
        "high": Key(int, default=1),
        "chain": Key(str, ("rows", "snake"), "rows"),
        "upside_down": _flag(),
        "data_active_low": _flag(True),
        "oe_active_low": _flag(),
        "constant_current": _flag(),
        "dma": _flag(True),
        "oe": PinKey(terminal="OE (HUB12 pin 1)"),
        "a": PinKey(terminal="A (HUB12 pin 2)"),
        "b": PinKey(terminal="B (HUB12 pin 4)"),
        "clk": PinKey(terminal="CLK (HUB12 pin 8)"),
        "latch": PinKey(terminal="SCLK or LAT (HUB12 pin 10)"),
        "data": PinKey(terminal="R (HUB12 pin 12)"),
    },
    "max7219": {
        "wide": Key(int, default=4),
        "high": Key(int, default=1),
        "module": Key(str, ("fc16", "generic"), "fc16"),
        "upside_down": _flag(),
        "data": PinKey(terminal="DIN"),
        "cs": PinKey(terminal="CS"),
        "clk": PinKey(terminal="CLK"),
    },
    "hub75": {
        "width": Key(int, default=64),
        "height": Key(int, default=32),
        "stacked": Key(int, range(1, 5), 1),
        "chain": Key(str, ("rows", "snake"), "rows"),
        "upside_down": _flag(),
        "scan": Key(int, (4, 8, 16, 32), 0),  # 0: an indoor panel's
        "block": Key(int, (1, 2, 4, 8, 16, 32, 64), 0),
        "upper_first": _flag(),
        "order": Key(str, ("rgb", "rbg", "grb", "gbr", "brg", "bgr"), "rgb"),
        "driver": Key(str, ("plain", "fm6126a"), "plain"),
        **{
            name: PinKey(terminal=terminal, optional=name in "cde")
            for name, terminal in hub75.TERMINALS.items()
        },
    },
}
_DIGITS = {
    "order": Key(str, default=SEGMENTS),
    "active_low": _flag(),
    "reversed": _flag(),
    "mark": Key(str, ("point", "wink"), "point"),
    "groups": Key(list),
}
DIGIT_CHAINS: dict[str, dict[str, Key]] = {
    "74hc595": {
        "data": PinKey(terminal="SER or DS (pin 14)"),
        "clk": PinKey(terminal="SRCLK or SHCP (pin 11)"),
        "latch": PinKey(terminal="RCLK or STCP (pin 12)"),
        "oe": PinKey(terminal="/OE (pin 13)", optional=True),
        "oe_active_low": _flag(True),
    },
    "4094": {
        "data": PinKey(terminal="D (pin 2)"),
        "clk": PinKey(terminal="CP (pin 3)"),
        "latch": PinKey(terminal="STR (pin 1)"),
        "oe": PinKey(terminal="OE (pin 15)", optional=True),
        "oe_active_low": _flag(),
    },
    "max7219": {name: PANELS["max7219"][name] for name in ("data", "cs", "clk")},
}
_GROUP = {
    "shows": Key(str),
    "format": Key(str, optional=True),
    "count": Key(int, range(1, groups.MOST_DIGITS), optional=True),
    "points": Key(list, optional=True),
    "active_low": _flag(),
    "reversed": _flag(),
}
PARTS: dict[str, dict[str, Key]] = {
    "panel": {"kind": Key(str, tuple(PANELS))},
    "segments": {"kind": Key(str, tuple(DIGIT_CHAINS))},
    "rtc": {
        "kind": Key(str, ("ds3231", "ds1307"), "ds3231"),
        "sda": PinKey(terminal="SDA"),
        "scl": PinKey(terminal="SCL"),
    },
    "buzzer": {
        "kind": Key(str, ("active", "passive"), "active"),
        "pin": PinKey(terminal="I/O"),
        "active_low": _flag(),
    },
    "button": {"pin": PinKey(terminal="one leg; the other to GND", drives=False, pull_up=True)},
    "audio": {
        "tx": PinKey(terminal="RX, through 1 kΩ"),
        "rx": PinKey(terminal="TX", drives=False),
        "checksum": _flag(True),
    },
    "relay": {"pin": PinKey(terminal="IN"), "active_low": _flag()},
    "gps": {
        "rx": PinKey(terminal="TX", drives=False),
        "baud": Key(int, (4800, 9600, 19200, 38400, 57600, 115200), 9600),
    },
}
_TYPE_WORDS = {int: "a whole number without quotes", bool: "true or false", str: "text in quotes"}
_TYPE_WORDS[list] = "a list in square brackets"


def completed(given: Mapping[str, Any]) -> dict[str, Any]:
    """The board with every key checked and every default filled in."""
    _refuse_unknown(given, [*TOP, *PARTS], "")
    board = _values(given, TOP, "")
    if board["psram"] and not chip_of(board).psram_image:
        raise BadInput(f"psram is for ESP32 modules: the {chip_of(board).label} has no such image")
    if "panel" not in given and "segments" not in given:
        raise BadInput("[panel] is missing, or [segments] for a seven-segment board")
    for part in PARTS:
        if part not in given:
            continue
        table = given[part]
        if not isinstance(table, dict):
            raise BadInput(f"{part} must be a section: [{part}] on a line of its own")
        keys = _keys(part, table)
        _refuse_unknown(table, keys, f"{part}.")
        board[part] = _values(table, keys, f"{part}.")
    if panel := board.get("panel"):
        if panel["kind"] == "hub75":
            hub75.complete(panel)
        limit_to_chip(board)
        _choose_scan(board, given["panel"].get("dma"))
    if "segments" in board:
        _complete_groups(board["segments"])
    return board


def _complete_groups(section: dict[str, Any]) -> None:
    """Each group takes the section's order, polarity and direction, unless it has its own."""
    usual = {name: section.pop(name) for name in ("order", "active_low", "reversed")}
    given, section["groups"], where = section["groups"], [], "segments."
    try:
        groups.checked_order(usual["order"])
        for number, entry in enumerate(given, 1):
            where = f"segments.groups, group {number}: "
            group = {"shows": entry} if isinstance(entry, str) else entry
            if not isinstance(group, dict):
                raise BadInput('it must be like { shows = "clock" }')
            _refuse_unknown(group, [*_GROUP, "order"], "")
            group = usual | group
            section["groups"].append(groups.completed_group(group | _values(group, _GROUP, "")))
    except BadInput as error:
        raise BadInput(f"{where}{error}") from None
    groups.check_chain(section)


def _choose_scan(board: dict[str, Any], asked: bool | None) -> None:
    """Leaves `dma` only on the panels that an ESP32 scans, and true only where it can be."""
    panel = board["panel"]
    if chip_of(board).port != "esp32":
        if not panel.pop("dma", True):
            raise BadInput("panel.dma = false is for an ESP32: a Pico has no other scan")
    elif panel["kind"] == "hub75":
        if reason := why_no_i2s(board):
            raise BadInput(f"a HUB75 panel needs DMA, and {reason}")
        panel["dma"] = True
    elif panel["kind"] == "p10" and (reason := why_no_i2s(board)):
        if asked:
            raise BadInput(f"panel.dma can't be true: {reason}")
        panel["dma"] = False


def wires(board: Mapping[str, Any]) -> Iterator[tuple[str, str, PinKey]]:
    """The part, the key and its meaning, for each pin that the board uses."""
    for part in PARTS:
        if part in board:
            for name, key in _keys(part, board[part]).items():
                if isinstance(key, PinKey) and name in board[part]:
                    yield part, name, key


def _keys(part: str, table: Mapping[str, Any]) -> dict[str, Key]:
    if part == "panel":
        return PARTS[part] | PANELS[_values(table, PARTS[part], "panel.")["kind"]]
    if part == "segments":
        kind = _values(table, PARTS[part], "segments.")["kind"]
        return PARTS[part] | DIGIT_CHAINS[kind] | _DIGITS
    return PARTS[part]


def _refuse_unknown(given: Mapping[str, Any], known: Collection[str], prefix: str) -> None:
    for name in given:
        if name not in known:
            close = difflib.get_close_matches(name.lower(), known, n=1)
            hint = f"did you mean {close[0]}?" if close else f"known: {', '.join(known)}"
            raise BadInput(f"unknown key {prefix}{name} ({hint})")


def _values(given: Mapping[str, Any], keys: Mapping[str, Key], prefix: str) -> dict[str, Any]:
    return {
        name: _value(given.get(name), key, prefix + name)
        for name, key in keys.items()
        if name in given or not key.optional
    }


def _value(value: Any, key: Key, name: str) -> Any:
    if value is None:
        if key.default is None:
            raise BadInput(f"{name} is missing")
        return key.default
    written = json.dumps(value, default=str, ensure_ascii=False)[:40]
    if type(value) is not key.type:
        raise BadInput(f"{name} must be {_TYPE_WORDS[key.type]}, not {written}")
    if key.allowed is None:
        return value
    if isinstance(value, str):
        value = value.strip().lower().replace("-", "")  # as parts are labelled: FC-16, ESP32-S3
    if value not in key.allowed:
        if isinstance(key.allowed, range):
            allowed = f"from {key.allowed[0]} to {key.allowed[-1]}"
        else:
            allowed = " or ".join(json.dumps(choice) for choice in key.allowed)
        raise BadInput(f"{name} must be {allowed}, not {written}")
    return value
