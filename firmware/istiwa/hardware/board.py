"""The board as the app sees it: the parts that board.json lists, and the watchdog."""

import json
import sys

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
    def __init__(self) -> None:
        from istiwa.hardware.wiring import open_parts

        with open(asset("board.json")) as file:
            spec = json.load(file)
        # The other parts' sections are not needed again.
        self.spec: dict[str, Any] = {"panel": spec["panel"], "button": spec.get("button")}
        self.name: str = spec["name"]
        self.port: str = spec["port"]  # "esp32" or "rp2"
        self._registers: int = spec["watchdog"]
        self.radio: bool = spec["radio"]
        self.frame_ms: int = spec["frame_ms"]
        self.panel: Any = None
        self.faults: list[str] = []
        self._watchdog: machine.WDT | None = None
        parts = open_parts(spec, self.faults)
        self.gps_uart: machine.UART | None = parts.get("gps")
        self.buzzer: Any = parts.get("buzzer")
        self.relay: Any = parts.get("relay")
        self.button: Button | None = parts.get("button")
        self.player: Player | None = parts.get("audio")
        self.rtc: Any = parts.get("rtc")

    def open_panel(self, wide: "int | None" = None, high: "int | None" = None) -> "Any":
        """Start the panel at this size, counted in P10 panels or in MAX7219 modules."""
        from istiwa.hardware.panel_size import check_panel_size
        from istiwa.hardware.wiring import open_panel

        # This is the last use of the wiring until the size changes, so free its RAM.
        del sys.modules["istiwa.hardware.wiring"]
        delattr(sys.modules["istiwa.hardware"], "wiring")
        spec = self.spec["panel"]
        wide, high = wide or spec["wide"], high or spec["high"]
        check_panel_size(spec["kind"], wide, high)
        self._close_panel()
        self.panel = open_panel(self.port, spec, wide, high)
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
        # A Pico resets itself through its watchdog too; bit 0 tells a real timeout.
        if cause == machine.WDT_RESET and (
            self.port == "esp32" or machine.mem32[self._registers + _WATCHDOG_REASON] & 1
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
            if self.port == "esp32":
                machine.WDT(timeout=_WATCHDOG_RELEASED_MS)  # it can't be stopped, only put off
            else:
                machine.mem32[self._registers + _WATCHDOG_CTRL_CLEAR] = 1 << 30
        self._close_panel()
        for output in (self.buzzer, self.relay):
            if output:
                output.off()
        if self.player:
            self.player.close()
