"""Helpers for the tests of timekeeping and the network."""

import socket
from datetime import UTC, datetime, timedelta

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
from istiwa import jobs
from istiwa.hardware import wiring
from istiwa.net import sntp, wifi
from istiwa.store.log import Log
from istiwa.store.files import State
from istiwa.timekeeping import gps
from istiwa.timekeeping.keeper import Timekeeper
from istiwa.timekeeping.rtc import start
from istiwa.timekeeping.status import report

class app:
    board, log, wifi, gps, config = wiring.open_board(), Log(), None, None, CONFIG
    class view:
        live = {}

keeper = app.timekeeper = Timekeeper(app.board.rtc, State(), app.log)
start(keeper)
loops = [wifi, sntp] + [gps] * bool(app.board.gps_uart)

async def main():
    await asyncio.gather(keeper.run(lambda: None), *[loop.run(app) for loop in loops])

asyncio.run(main())
"""

_BY_HAND = """
import asyncio, time
from istiwa import BadInput, jobs

async def by_hand(ticks=time.ticks_ms()):
    global refusal
    try:
        refusal = await jobs.run("timekeeping.by_hand", keeper, {}, ticks, "phone") or ""
    except BadInput as error:
        refusal = str(error)

refusal = None
asyncio.create_task(by_hand())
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
            settings |= {"wifi_ssid": "", "wifi_password": ""}
        config = {key: settings[key] for key in ("wifi_ssid", "wifi_password", "ntp_servers")}
        script = _TIME_ALONE.replace("CONFIG", repr(config | {"placed": True}))
        program = {"prelude": _SPY} if whole else {"script": script}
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
        """Gives the refusal, if any."""
        self.execute(_BY_HAND.format(round(self.true_ms + error_s * 1000)))
        while (refusal := self.evaluate("refusal")) is None:
            self.run(0.01)
        return refusal

    def save_and_cut_power(self, seconds):
        self.execute("keeper.state.save()")  # as the app does at each adzan
        self.power_cut(seconds)
