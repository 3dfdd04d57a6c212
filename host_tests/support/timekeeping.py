"""Helpers for the tests of timekeeping and the network."""

import socket
from datetime import UTC, datetime, timedelta

from istiwa.settings import defaults
from istiwa_tools.boards import load_board
from istiwa_tools.sim import Simulator, provisioned

HOUR_S, DAY_S = 3600, 86400
ONE, OTHER = "one.example", "other.example"

# Runs before main.py, to keep hold of the app's parts.
_SPY = """
from istiwa.app import App
from istiwa.timekeeping.status import report

def spy(self, *args, build=App.__init__):
    global app, keeper
    build(self, *args)
    app, keeper = self, self.timekeeper

App.__init__ = spy
"""

# Runs instead of main.py: the same tasks for time, without the app's tick every second.
_TIME_ALONE = """
import asyncio
from istiwa import settings as stored
from istiwa.hardware import wiring
from istiwa.store.log import Log
from istiwa.net.wifi import Wifi
from istiwa.store.files import State
from istiwa.timekeeping.keeper import Timekeeper
from istiwa.timekeeping.sntp import SntpSource
from istiwa.timekeeping.status import report

board, log, settings = wiring.open_board(), Log(), stored.load()[0]
keeper = Timekeeper(board.rtc, State(), log)
keeper.start()
wifi = Wifi(settings, log, board.port)
tasks = [keeper.run(lambda: None), wifi.run(), SntpSource(keeper, wifi, settings, log).run()]
if board.gps_uart:
    from istiwa.timekeeping.gps import GpsSource
    gps = GpsSource(keeper, board.gps_uart, log)
    tasks.append(gps.run())

async def main():
    await asyncio.gather(*tasks)

asyncio.run(main())
"""


def udp_on_loopback():
    sock = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    sock.bind(("127.0.0.1", 0))
    return sock


class Rig(Simulator):
    """A simulated clock whose time can be compared with the truth.

    `whole` runs main.py; otherwise only timekeeping and the network run, which is fast enough
    for months. `rtc` is a kind of chip, or None.
    """

    def __init__(
        self,
        board="esp32-p10",
        *,
        whole=False,
        online=True,
        servers=(ONE, OTHER),
        rtc="ds3231",
        gps_fitted=False,
        **options,
    ):
        spec = load_board(board)
        if rtc:
            spec["rtc"]["kind"] = rtc
        else:
            del spec["rtc"]
        if gps_fitted:
            spec["gps"] = {"rx": 34, "baud": 9600, "bus": 1}
        settings = provisioned(ntp_servers=list(servers))
        if not online:
            settings |= {key: defaults()[key] for key in ("wifi_ssid", "wifi_password")}
        program = {"prelude": _SPY} if whole else {"script": _TIME_ALONE}
        super().__init__(spec, settings, **{"frame_ms": 1000} | program | options)

    def __exit__(self, *exception):
        super().__exit__(*exception)
        assert not self.events_of("exit") and not any("Traceback" in line for line in self.console)

    @property
    def true_ms(self):
        return (self.now - datetime(2000, 1, 1, tzinfo=UTC)) / timedelta(milliseconds=1)

    @property
    def status(self):
        return self.evaluate("report(keeper)")

    @property
    def error_ms(self):
        status = self.status
        assert status["trusted"]
        return status["utc_ms"] - self.true_ms

    def worst_error_ms(self, seconds, looks=24):
        errors = []
        for _ in range(looks):
            self.run(seconds / looks)
            errors.append(abs(self.error_ms))
        return max(errors)

    def logged(self, kind):
        return [event["text"] for event in self.events_of("log", kind=kind)]

    def set_by_hand(self, error_s=0):
        self.execute(f"keeper.set_by_hand({round(self.true_ms + error_s * 1000)})")

    def save_and_cut_power(self, seconds):
        self.execute("keeper.state.save()")  # as the app does at each adzan
        self.power_cut(seconds)
