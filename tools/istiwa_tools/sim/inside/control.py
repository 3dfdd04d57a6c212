"""Runs the firmware, and pauses it to obey the host.

Each command is answered with one reply. `run` is answered at the next pause.
"""

import gc
import sys

from . import caller, events, lulls, pace, panel, parts, power, segments, timeline, world  # noqa: F401
from .port import flash, install, timers

if False:  # types only
    from collections.abc import Callable
    from typing import Any

_PATIENCE_US = 500_000  # how long a pause waits for the firmware to finish what it is doing
_RETRY_US = 250

_scope: "dict[str, Any]" = {"__name__": "__main__"}
_runs = 0  # so that the pause of a run that ended early comes to nothing
_powered = True
_next: "Callable[[], None] | None" = None  # what happens to the board as soon as time moves


def _pause_at(time_us: int) -> None:
    run = _runs

    def pause() -> None:
        if run != _runs:
            return
        # While the flash is written the scan stands still, so a look then would see a dark panel.
        if timeline.idle or timeline.now > time_us + _PATIENCE_US * (1 + 3 * timeline.stalled):
            _pause()
        else:  # in mid-task the picture and the files may be half written
            timeline.after(_RETRY_US, pause)

    timeline.at(time_us, pause)


def _pause() -> None:
    global _runs, _next
    _runs += 1
    events.alarms.clear()
    pace.catch_up()
    reply = None
    while True:
        events.send({"reply": reply})
        message = world.receive()
        if message is None:
            power.leave(0)
        if message["command"] == "run":
            break
        try:
            reply = _COMMANDS[message.pop("command")](**message)
        except Exception as error:
            reply = {"failed": events.describe(error)}
    pace.set_speed(message["speed"])
    lulls.pause_us = timeline.from_true(message["until_us"])
    _pause_at(lulls.pause_us)
    if message["stop_on"] == "flash":  # at once, so that the power can go in mid-save
        events.alarms["flash"] = _pause
    elif message["stop_on"]:
        events.alarms[message["stop_on"]] = lambda: _pause_at(timeline.now)
    action, _next = _next, None
    if action:
        action()


def _idle_for_ever() -> None:
    while True:
        timeline.spend(3_600_000_000, True)


def _set(changes: "dict[str, Any]") -> None:
    world.conditions.update(changes)
    parts.notice_conditions()
    if world.board["radio"]:
        sys.modules["network"].station.notice_router()


def _set_rtc(error_s: "float | None") -> None:
    if parts.clock and error_s is None:
        parts.clock.chip.lose_power(timeline.true_us())
    elif parts.clock and error_s is not None:
        parts.clock.chip.preset(timeline.true_us(), error_s)


def _power_off() -> None:
    global _powered, _next
    if _powered:
        _powered, _next = False, _idle_for_ever
        timeline.stalled = True
        timeline.clear()
        timers.stop_watchdog()
        parts.lose_power()
        events.emit("power_off")


def _cut_power() -> None:
    _power_off()
    _pause()


def _cut_power_after(changes: int) -> None:
    world.kept["flash_changes_left"] = changes


def _power_on() -> None:
    if not _powered:
        power.reset("power")


def _interrupt() -> None:
    global _next

    def interrupt() -> None:
        raise KeyboardInterrupt

    if _powered:
        _next = interrupt


def _stall(duration_us: int) -> None:
    global _next
    if _powered:
        _next = lambda: timeline.stall(duration_us, True)  # noqa: E731


def _execute(source: str, evaluate: bool) -> "Any":
    results = []
    run = eval if evaluate else exec
    timeline.undisturbed(lambda: results.append(run(source, _scope)))
    return {"value": results[0]}


def _look() -> "dict[str, Any]":
    seen = panel.look()
    if not _powered:
        seen |= {"bitmap": "0" * len(seen["bitmap"]), "colours": "0" * len(seen["colours"])}
        seen["brightness"] = 0
    return seen


def _look_at_digits() -> "dict[str, Any]":
    return segments.look() | ({} if _powered else {"brightness": 0})


def _probe() -> "dict[str, Any]":
    panel.look()
    counts = ("longest_lit_us", "ghosts", "flashes")
    return parts.probe() | {
        name: getattr(panel.chain or segments.chain, name, 0) for name in counts
    }


def _heap_bytes() -> int:
    gc.collect()
    return gc.mem_alloc()


_COMMANDS: "dict[str, Callable[..., Any]]" = {
    "set": _set,
    "set_rtc": _set_rtc,
    "power_off": _power_off,
    "power_on": _power_on,
    "cut_power_after": _cut_power_after,
    "interrupt": _interrupt,
    "stall": _stall,
    "execute": _execute,
    "hang_panel": panel.hang,
    "look": _look,
    "look_at_digits": _look_at_digits,
    "probe": _probe,
    "heap_bytes": _heap_bytes,
}


def _enter_slot() -> None:
    """So that a script can import the firmware without main.py."""
    with open("istiwa-slot") as file:
        sys.path.insert(0, "istiwa-" + file.read(1))


def main() -> None:
    setup = world.setup
    if "panel" in world.board:
        panel.hang(*setup["panel_size"])
    if setup["digit_count"]:
        segments.hang(setup["digit_count"])
    parts.notice_conditions()
    install.install()
    flash.cut_power = _cut_power
    events.emit("boot", cause=setup["cause"])
    error = ""
    try:
        _pause()
        if setup["prelude"] or setup["script"]:
            _enter_slot()
        exec(setup["prelude"] or "", _scope)
        if setup["script"] is None:
            with open("main.py") as file:
                exec(compile(file.read(), "main.py", "exec"), _scope)
        else:
            exec(setup["script"], _scope)
    except SystemExit:
        pass
    except BaseException as fault:
        error = events.describe(fault)
    events.emit("exit", error=error)
    while True:  # at the REPL, where timers and the watchdog run on
        try:
            _idle_for_ever()
        except KeyboardInterrupt:
            pass
