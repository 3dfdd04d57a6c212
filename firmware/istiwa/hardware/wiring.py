"""Hands each driver its pins and bus. A driver is imported only if its part is fitted."""

import machine
from machine import Pin
from micropython import const

from istiwa import jobs
from istiwa.display.matrix import pack
from istiwa.hardware.board import Board
from istiwa.hardware.panel_size import check_panel_size

if False:  # types only
    from typing import Any

    from istiwa.hardware.button import Button
    from istiwa.hardware.dfplayer import Player

_I2C_TIMEOUT_US = const(8000)  # a read on a stuck bus waits twice: for the data, then for a stop


def open_board() -> Board:
    """For use without the app."""
    board = Board()
    open_parts(board)
    return board


def open_parts(board: Board) -> list[str]:
    """All but the panel. Returns the faults of those that can't be opened, and are left out."""
    spec, faults = board.spec, []
    if spec["cpu_hz"]:
        machine.freq(spec["cpu_hz"])
    # The GPS is first, as its UART holds a TX pin until another part claims it.
    for part, name, opener in (
        ("gps", "gps_uart", _gps),
        ("buzzer", "buzzer", _output),
        ("relay", "relay", _output),
        ("button", "button", _button),
        ("audio", "player", _player),
        ("rtc", "rtc", _rtc),
    ):
        if part in spec:
            try:
                setattr(board, name, opener(spec[part]))
            except (OSError, ValueError) as error:
                faults.append(f"{part} {error!r}")
    return faults


async def run(board: Board, config: "dict[str, Any]") -> "Any":
    """The board's display, at the size in `config`. Each family of displays is opened here."""
    display = None
    if "panel" in board.spec:
        from istiwa.display.matrix.screen import Screen

        panel = board.panel or open_panel(
            board, config.get("panels_wide"), config.get("panels_high")
        )
        ink, whole = hasattr(panel, "ink"), board.port != "esp32"  # an RP2040 reads too slowly
        layout, fonts = await jobs.paced(
            pack.load(panel.width, panel.height, config["layout"], ink, whole)
        )
        display = Screen(panel, layout, fonts)
    if board.segments or "segments" in board.spec:
        return await jobs.run("hardware.digit_wiring", board, display)
    return display


def open_panel(
    board: Board, wide: "int | None" = None, high: "int | None" = None, spec: "Any" = None
) -> "Any":
    """Start the panel at this size, counted in P10 panels or in MAX7219 modules."""
    spec = spec or Board().spec["panel"]  # a running clock keeps no pins' numbers
    wide, high = wide or spec["wide"], high or spec["high"]
    check_panel_size(spec["kind"], wide, high, spec["most"])
    if board.panel:
        board.panel.close()
    board.panel = board.dma = None
    board.problem = ""
    board.panel = _panel(board, spec, wide, high)
    return board.panel


def _panel(board: Board, spec: "dict[str, Any]", wide: int, high: int) -> "Any":
    if spec["kind"] == "max7219":
        from istiwa.hardware.max7219 import Max7219

        return Max7219(spec, wide, _spi(spec, 1_000_000), Pin(spec["cs"], Pin.OUT, value=1))
    if spec.get("dma"):
        from istiwa.hardware import i2s_start

        invert = i2s_start.check(board, spec)
    if "width" in spec:  # a colour panel
        if "fm6126a" in spec.values():
            from istiwa.hardware import fm6126a

            fm6126a.start(spec)
        if board.port == "esp32":
            from istiwa.hardware import hub75

            size = 2 * spec["length"]
            panel: "Any" = hub75.Hub75(spec, bytearray(2 * spec["scan"] * size), 0, size, 2, 2)
            i2s_start.start(board, spec, panel, invert)
            return panel  # which stays dark if that failed: nothing else is fast enough
        from istiwa.hardware import hub75_rp2

        return hub75_rp2.Panel(spec)
    if board.port == "esp32":
        if spec["dma"] and not board.problem:
            from istiwa.hardware import p10_esp32

            panel = p10_esp32.P10(spec, wide, high)
            i2s_start.start(board, spec, panel, invert)
            if board.dma:
                return panel
        from istiwa.hardware import p10_timer

        return p10_timer.P10(spec, wide, high, _spi(spec, 4_000_000))
    from istiwa.hardware import p10_rp2

    return p10_rp2.P10(spec, wide, high)


def _spi(spec: "dict[str, Any]", baudrate: int) -> machine.SPI:
    return machine.SPI(
        spec["bus"], baudrate=baudrate, sck=Pin(spec["clk"]), mosi=Pin(spec["data"]), miso=None
    )


def _gps(spec: "dict[str, Any]") -> machine.UART:
    pins: Any = {name: Pin(spec[name]) for name in ("tx", "rx") if name in spec}
    return machine.UART(spec["bus"], baudrate=spec["baud"], rxbuf=1024, **pins)


def _output(spec: "dict[str, Any]") -> "Any":
    active_low = spec["active_low"]
    pin = Pin(spec["pin"], Pin.OUT, value=active_low)
    if spec.get("kind") == "passive":
        from istiwa.hardware.buzzer import PassiveBuzzer

        return PassiveBuzzer(pin, active_low)
    return machine.Signal(pin, invert=active_low)


def _button(spec: "dict[str, Any]") -> "Button":
    from istiwa.hardware.button import Button

    return Button(Pin(spec["pin"], Pin.IN, Pin.PULL_UP))


def _player(spec: "dict[str, Any]") -> "Player":
    from istiwa.hardware.dfplayer import Player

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
    options: dict[str, Any] = {"sda": sda, "scl": scl, "freq": 100_000, "timeout": _I2C_TIMEOUT_US}
    i2c = machine.I2C(spec["bus"], **options) if "bus" in spec else machine.SoftI2C(**options)
    return {"kind": spec["kind"], "i2c": i2c}  # timekeeping/rtc.py drives it
