"""A mosque's settings and local times, for tests of the pure modules."""

import datetime
import json
from binascii import crc32
from zoneinfo import ZoneInfo

from istiwa import settings
from istiwa.store.files import SEAL
from istiwa_tools.geo import places, zones

IN_SLOT = b"import sys; sys.path.insert(0, 'istiwa-a')\n"  # for scripts in place of main.py
WIB = ZoneInfo("Asia/Jakarta")
# A prelude that keeps the simulated board's App as `app`.
KEEP_APP = """
from istiwa.app import App
def _keep(self, *args, plain=App.__init__):
    global app
    app = self
    plain(self, *args)
App.__init__ = _keep
"""


def jakarta(**changes):
    return settings.updated(settings.defaults(), places.find("jakarta").settings() | changes)


def seal(values):
    data = b", " + json.dumps(values, ensure_ascii=False).encode()[1:]
    return SEAL % crc32(data) + data


def save_settings(sim, changes):
    """Stores `changes` on a simulated board, as a save does, and tells its `app`."""
    stored = sim.stored_settings()
    del stored["format"]
    sealed = settings.stored_form(settings.updated(stored, changes))
    for name in ("settings.json", "settings.bak"):
        (sim.flash / name).write_bytes(sealed)
    sim.execute("import asyncio\nasyncio.create_task(app.replan())")


def utc_s(local, zone=WIB):
    moment = datetime.datetime.fromisoformat(local).replace(tzinfo=zone)
    return int((moment - zones.EPOCH).total_seconds())


def local_time(utc_s, zone=WIB):
    return (zones.EPOCH + datetime.timedelta(seconds=utc_s)).astimezone(zone).strftime("%H:%M:%S")
