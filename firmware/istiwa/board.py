"""Wires the drivers to the pins in board.json. A driver is imported only if its part is fitted."""

import json

import machine
from machine import Pin
from micropython import const

from istiwa import asset
from istiwa.drivers import check_panel_size

if False:  # types only
    from typing import Any

    from istiwa.drivers.button import Button
    from istiwa.drivers.dfplayer import Player

_WATCHDOG_MS = const(8000)  # the RP2040 allows 8388 at most
_WATCHDOG_RELEASED_MS = const(3_600_000)
_I2C_TIMEOUT_US = const(20_000)
# The RP2040's watchdog registers.
_WATCHDOG_REASON = const(0x40058008)
_WATCHDOG_CTRL_CLEAR = const(0x4005B000)


class Board:
    def __init__(self) -> None:
        with open(asset("board.json")) as file:
            self.spec: dict[str, Any] = json.load(file)
        spec = self.spec
        self.name: str = spec["name"]
        self.chip: str = spec["chip"]
        self.radio: bool = spec["radio"]
        self.frame_ms: int = spec["frame_ms"]
        self.panel: Any = None
        self.faults: list[str] = []
        self._watchdog: machine.WDT | None = None
        # First, as a UART with no TX pin takes its default one until another part claims it.
        self.gps_uart: machine.UART | None = self._open("gps", _gps)
        self.buzzer = self._open("buzzer", _output)
        self.relay = self._open("relay", _output)
        self.button: Button | None = self._open("button", _button)
        self.player: Player | None = self._open("audio", _player)
        self.rtc = self._open("rtc", _rtc)

    def _open(self, part: str, opener: "Any") -> "Any":
        if part in self.spec:
            try:
                return opener(self.spec[part])
            except (OSError, ValueError) as error:
                self.faults.append(f"{part} {error!r}")
        return None

    def open_panel(self, wide: "int | None" = None, high: "int | None" = None) -> "Any":
        """Start the panel at this size, counted in P10 panels or in MAX7219 modules."""
        spec = self.spec["panel"]
        wide, high = wide or spec["wide"], high or spec["high"]
        check_panel_size(spec["kind"], wide, high)
        self._close_panel()
        if spec["kind"] == "max7219":
            from istiwa.drivers.max7219 import Max7219

            spi = _spi(spec, 1_000_000)
            self.panel = Max7219(spec, wide, spi, Pin(spec["cs"], Pin.OUT, value=1))
        elif self.chip == "esp32":
            from istiwa.drivers import p10_esp32

            self.panel = p10_esp32.P10(spec, wide, high, _spi(spec, 4_000_000))
        else:
            from istiwa.drivers import p10_rp2

            self.panel = p10_rp2.P10(spec, wide, high)
        return self.panel

    def _close_panel(self) -> None:
        if self.panel:
            self.panel.close()
            self.panel = None

    def reset_cause(self) -> str:
        """Why the chip started: "power", "watchdog" or "reset"."""
        cause = machine.reset_cause()
        if cause == machine.PWRON_RESET:
            return "power"
        # The RP2040 resets itself through its watchdog too; bit 0 tells a real timeout.
        if cause == machine.WDT_RESET and (
            self.chip == "esp32" or machine.mem32[_WATCHDOG_REASON] & 1
        ):
            return "watchdog"
        return "reset"

    def start_watchdog(self) -> None:
        self._watchdog = machine.WDT(timeout=_WATCHDOG_MS)

    def feed_watchdog(self) -> None:
        if self._watchdog:
            self._watchdog.feed()

    def shut_down(self) -> None:
        """Leave the board dark, silent and able to sit at the REPL through a deploy."""
        if self._watchdog:
            self._watchdog = None
            if self.chip == "esp32":
                machine.WDT(timeout=_WATCHDOG_RELEASED_MS)  # it can't be stopped, only put off
            else:
                machine.mem32[_WATCHDOG_CTRL_CLEAR] = 1 << 30
        self._close_panel()
        for output in (self.buzzer, self.relay):
            if output:
                output.off()
        if self.player:
            self.player.close()


def _spi(spec: "dict[str, Any]", baudrate: int) -> machine.SPI:
    return machine.SPI(
        spec["bus"], baudrate=baudrate, sck=Pin(spec["clk"]), mosi=Pin(spec["data"]), miso=None
    )


def _gps(spec: "dict[str, Any]") -> machine.UART:
    return machine.UART(spec["bus"], baudrate=spec["baud"], rx=Pin(spec["rx"]), rxbuf=1024)


def _output(spec: "dict[str, Any]") -> "Any":
    active_low = spec["active_low"]
    pin = Pin(spec["pin"], Pin.OUT, value=active_low)
    if spec.get("kind") == "passive":
        from istiwa.drivers.buzzer import PassiveBuzzer

        return PassiveBuzzer(pin, active_low)
    return machine.Signal(pin, invert=active_low)


def _button(spec: "dict[str, Any]") -> "Button":
    from istiwa.drivers.button import Button

    return Button(Pin(spec["pin"], Pin.IN, Pin.PULL_UP))


def _player(spec: "dict[str, Any]") -> "Player":
    from istiwa.drivers.dfplayer import Player

    uart = machine.UART(spec["bus"], baudrate=9600, tx=Pin(spec["tx"]), rx=Pin(spec["rx"]))
    return Player(uart, spec["checksum"])


def _rtc(spec: "dict[str, Any]") -> "Any":
    # A reset in mid-read leaves the chip holding SDA low until it is clocked to the byte's end.
    sda = Pin(spec["sda"], Pin.IN, Pin.PULL_UP)
    scl = Pin(spec["scl"], Pin.OPEN_DRAIN, Pin.PULL_UP, value=1)
    for _ in range(9):
        if not sda.value():
            scl.value(0)
            scl.value(1)
    i2c = machine.I2C(spec["bus"], sda=sda, scl=scl, freq=100_000, timeout=_I2C_TIMEOUT_US)
    if spec["kind"] == "ds1307":
        from istiwa.drivers.ds1307 import DS1307

        return DS1307(i2c)
    from istiwa.drivers.ds3231 import DS3231

    return DS3231(i2c)
