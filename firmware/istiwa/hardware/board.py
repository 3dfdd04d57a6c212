"""The board as the app sees it: the parts that board.json lists, and the watchdog."""

import json

import machine
from micropython import const

from istiwa import asset

if False:  # types only
    from typing import Any

    from istiwa.hardware.button import Button
    from istiwa.hardware.dfplayer import Player

_WATCHDOG_MS = const(8000)  # the RP2040 allows 8388 at most
_WATCHDOG_RELEASED_MS = const(3_600_000)
# Among the watchdog's registers, on the RP2040 and the RP2350 alike.
_WATCHDOG_REASON = const(8)
_WATCHDOG_CTRL_CLEAR = const(0x3000)


class Board:
    """wiring.py opens its parts. One that isn't fitted stays None."""

    gps_uart: "machine.UART | None" = None
    button: "Button | None" = None
    player: "Player | None" = None
    panel: "Any" = None
    segments: "Any" = None
    dma: "Any" = None  # an ESP32's scan of the panel, which wants watching
    problem = ""  # why there is none
    buzzer: "Any" = None
    relay: "Any" = None
    rtc: "Any" = None
    watchdog: "machine.WDT | None" = None

    def __init__(self) -> None:
        with open(asset("board.json")) as file:
            self.spec: dict[str, Any] = json.loads(file.read())
        self.name: str = self.spec["name"]
        self.port: str = self.spec["port"]  # "esp32" or "rp2"

    def reset_cause(self) -> str:
        """Why the chip started: "power", "watchdog" or "reset"."""
        cause = machine.reset_cause()
        if cause == machine.PWRON_RESET:
            return "power"
        # A Pico resets itself through its watchdog too; bit 0 tells a real timeout.
        if cause == machine.WDT_RESET and (
            self.port == "esp32" or machine.mem32[self.spec["watchdog"] + _WATCHDOG_REASON] & 1
        ):
            return "watchdog"
        return "reset"

    def start_watchdog(self) -> None:
        self.watchdog = machine.WDT(timeout=_WATCHDOG_MS)

    def feed(self) -> None:
        if self.watchdog:
            self.watchdog.feed()

    def shut_down(self) -> None:
        """Leave the board dark, silent and able to sit at the REPL through a deploy."""
        if self.watchdog:
            self.watchdog = None
            if self.port == "esp32":
                machine.WDT(timeout=_WATCHDOG_RELEASED_MS)  # it can't be stopped, only put off
            else:
                machine.mem32[self.spec["watchdog"] + _WATCHDOG_CTRL_CLEAR] = 1 << 30
        if self.panel:
            self.panel.close()
            self.panel = self.dma = None
        for output in (self.buzzer, self.relay, self.segments):
            if output:
                output.off()
        if self.player:
            self.player.close()
