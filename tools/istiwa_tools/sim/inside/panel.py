"""The display, wired up as the board file says, and seen from the front."""

from . import timeline, wires, world
from .chips.hub12 import Hub12
from .chips.hub75 import Hub75
from .chips.max7219 import Max7219Chain
from .port import timers

if False:  # types only
    from typing import Any

_spec: "dict[str, Any]" = world.board.get("panel", {})
chain: "Any" = None


def _watch(name: str, active_low: bool = False) -> None:
    set_pin = chain.set_pin
    # A resistor holds an undriven pin at its inactive level; PWM counts as active.
    actives = (0, wires.TONE) if active_low else (1, wires.TONE)
    grain = float if _spec["kind"] == "hub75" else int  # a dim colour lasts under a microsecond

    def changed(level: int, time_us: int) -> None:
        set_pin(name, 1 if level in actives else 0, grain(time_us - wires.skipped_us))

    wires.watchers[_spec[name]] = changed
    changed(wires.levels[_spec[name]], timeline.now)


def _hang_hub75() -> None:
    global chain
    chain = Hub75(_spec | world.setup["real_panel"])
    for name in ("a", "b", "c", "d", "e", "latch"):
        if name in _spec:
            _watch(name)
    _watch("oe", True)
    lines = _spec["pins"][:6]

    def clock_changed(level: int, time_us: int) -> None:
        if level == 1:
            sample = sum((wires.levels[pin] == 1) << bit for bit, pin in enumerate(lines))
            chain.shift_samples(bytes((sample,)))

    wires.watchers[_spec["clk"]] = clock_changed
    wires.sample_receivers[tuple([_spec["clk"]] + lines)] = chain.shift_samples


def hang(wide: int, high: int) -> None:
    """Connect a fresh chain of this size."""
    global chain
    if _spec["kind"] == "hub75":
        return _hang_hub75()
    inverted = 0 if _spec.get("data_active_low", True) else 1
    if _spec["kind"] == "p10":
        chain = Hub12(wide, high, _spec["chain"], _spec["constant_current"])
        for name in ("a", "b", "latch"):
            _watch(name)
        _watch("oe", _spec["oe_active_low"])
        lines = _spec["clk"], _spec["data"]
        wires.sample_receivers[lines] = lambda samples: chain.shift_samples(samples, inverted)
    else:
        chain, inverted = Max7219Chain(wide, _spec["module"]), 0
        _watch("cs")

    def clock_changed(level: int, time_us: int) -> None:
        if level == 1:
            chain.shift_bit((wires.levels[_spec["data"]] == 1) ^ inverted)

    def shift_inverted(data: bytes) -> None:
        chain.shift_bytes(bytes([byte ^ 0xFF for byte in data]))

    wires.watchers[_spec["clk"]] = clock_changed
    pins = (_spec["clk"], _spec["data"])
    wires.spi_receivers[pins] = shift_inverted if inverted else chain.shift_bytes


def look() -> "dict[str, Any]":
    if not chain:  # a seven-segment board alone
        return {"bitmap": "", "colours": "", "width": 0, "height": 0, "brightness": 0}
    timers.replay_scans()
    wires.catch_up()
    now_us = int(timeline.now - wires.skipped_us)
    bitmap = chain.picture(now_us)
    colours = b""
    if _spec["kind"] == "hub75":
        bitmap, colours = bitmap
    elif _spec["upside_down"]:
        bitmap = bytes([int("".join(reversed(f"{byte:08b}")), 2) for byte in reversed(bitmap)])
    return {
        "bitmap": bitmap.hex(),
        "colours": colours.hex(),
        "width": chain.width,
        "height": chain.height,
        "brightness": chain.brightness(now_us),
    }
