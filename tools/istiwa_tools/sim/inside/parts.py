"""The parts other than the display, wired up as the board file says."""

from . import events, power, timeline, wires, world
from .chips import dfplayer, gps
from .chips.rtc import ADDRESS, DS1307, DS3231

if False:  # types only
    from collections.abc import Callable
    from typing import Any

_board, _conditions = world.board, world.conditions


class _Switched:
    """A buzzer or a relay. A passive buzzer sounds only while its pin oscillates."""

    def __init__(self, spec: "dict[str, Any]", report: "Callable[[bool], None]") -> None:
        self.on = False
        self._levels = [wires.TONE]
        if spec.get("kind") != "passive":
            self._levels.append(0 if spec["active_low"] else 1)
        self._report = report
        wires.watchers[spec["pin"]] = self._changed
        power.keepers.append(lambda: self._changed(wires.FLOATING, 0))

    def _changed(self, level: int, time_us: int) -> None:
        if self.on != (level in self._levels):
            self.on = not self.on
            self._report(self.on)


class _Clock:
    def __init__(self, spec: "dict[str, Any]") -> None:
        kind = DS1307 if spec["kind"] == "ds1307" else DS3231
        self.chip = kind(timeline.true_us(), world.setup["rtc_error_s"])
        self.notice_conditions()
        if "rtc" in world.kept:
            self.chip.restore(world.kept["rtc"])
        if world.setup["boots"] and world.setup["cause"] == "power":
            if not _conditions["rtc_battery"]:
                self.chip.lose_power(timeline.true_us())
        wires.i2c_devices[spec["scl"], spec["sda"]] = (ADDRESS, self._write, self._read)
        power.keepers.append(lambda: world.kept.update(rtc=self.chip.save(timeline.true_us())))

    def notice_conditions(self) -> None:
        crystal = [_conditions[name] for name in ("rtc_ppm", "rtc_ppm_per_c", "temperature_c")]
        self.chip.set_crystal(timeline.true_us(), *crystal)

    def error_s(self) -> float:
        now_us = timeline.true_us()
        return (self.chip.time_us(now_us) - now_us) / 1e6

    def _write(self, data: bytes) -> None:
        if self.chip.write(data, timeline.true_us()):
            events.emit("rtc_set", error_s=self.error_s())

    def _read(self, count: int) -> bytes:
        return self.chip.read(count, timeline.true_us())


class _Player:
    def __init__(self, spec: "dict[str, Any]") -> None:
        def send(data: bytes) -> None:
            wires.send_serial(spec["rx"], data, dfplayer.BAUD)

        self.chip = dfplayer.DFPlayer(
            timeline.true_us(), send, self._report, _conditions["audio_start_s"]
        )
        self._awaited_us = 0
        self.notice_conditions()
        if world.setup["cause"] != "power":  # it plays on through the board's reset
            self.chip.track, self.chip.volume, self.chip.due_us = world.kept["player"]
        self._await_due()
        wires.serial_receivers[spec["tx"]] = self._receive
        power.keepers.append(self._keep)

    def _keep(self) -> None:
        world.kept["player"] = (self.chip.track, self.chip.volume, self.chip.due_us)

    def notice_conditions(self) -> None:
        self.chip.track_s = _conditions["track_s"]
        self.chip.missing_tracks = _conditions["missing_tracks"]
        self.chip.set_mode(_conditions["audio"])

    def _report(self, action: str) -> None:
        events.emit("audio", action=action, track=self.chip.track, volume=self.chip.volume)

    def _await_due(self) -> None:
        if self.chip.due_us and self.chip.due_us != self._awaited_us:
            self._awaited_us = self.chip.due_us
            timeline.at(
                timeline.from_true(self._awaited_us), lambda: self.chip.tick(timeline.true_us())
            )

    def _receive(self, data: bytes, baud: int) -> None:
        if baud == dfplayer.BAUD:
            self.chip.receive(data, timeline.true_us())
            self._await_due()


def _speak_gps() -> None:
    global _gps_speaks
    _gps_speaks = _conditions["gps"] != "missing"
    if _gps_speaks:
        second, into_us = divmod(timeline.true_us() - gps.LATENCY_US, 1_000_000)
        spec = _board["gps"]
        if into_us < 100_000 and spec["rx"] not in wires.serial_full:
            wires.send_serial(spec["rx"], gps.burst(second, _conditions["gps"]), spec["baud"])
        timeline.at(timeline.from_true((second + 1) * 1_000_000 + gps.LATENCY_US), _speak_gps)


_gps_speaks = False
buzzer = relay = clock = player = None
if "buzzer" in _board:
    buzzer = _Switched(_board["buzzer"], lambda on: events.emit("buzzer" if on else "buzzer_off"))
if "relay" in _board:
    relay = _Switched(_board["relay"], lambda on: events.emit("relay", closed=on))
if "rtc" in _board:
    clock = _Clock(_board["rtc"])
if "audio" in _board:
    player = _Player(_board["audio"])
if "gps" in _board:
    _speak_gps()


def notice_conditions() -> None:
    wires.grounded.clear()
    if _conditions["button"] and "button" in _board:
        wires.grounded.add(_board["button"]["pin"])
    for part in (clock, player):
        if part:
            part.notice_conditions()
    if "gps" in _board and not _gps_speaks:
        _speak_gps()
    for notice in world.noticers:
        notice()


def lose_power() -> None:
    for pin in range(len(wires.levels)):
        wires.claim(pin, "")
    wires.engines.clear()
    if player and player.chip.track:
        events.emit("audio", action="stop", track=player.chip.track, volume=player.chip.volume)
        player.chip.track = 0


def probe() -> "dict[str, Any]":
    return {
        "buzzer": bool(buzzer and buzzer.on),
        "relay": bool(relay and relay.on),
        "playing": player.chip.track if player else 0,
        "volume": player.chip.volume if player else 0,
        "rtc_error_s": clock.error_s() if clock else None,
    }
