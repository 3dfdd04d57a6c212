"""A mosque's settings and local times, for tests of the pure modules."""

import datetime
from zoneinfo import ZoneInfo

from istiwa import settings
from istiwa.store import files as storage
from istiwa_tools.geo import places, zones

WIB = ZoneInfo("Asia/Jakarta")


def jakarta(**changes):
    return settings.updated(settings.defaults(), places.find("jakarta").settings() | changes)


def seal(values):
    return b"".join(storage.sealed(storage.encoded(values)))


def change_settings(changes):
    """Source that makes a simulated `app` take `changes` as soon as it runs on."""
    return f"""import asyncio
from istiwa.settings import updated
asyncio.create_task(app.adopt(updated(app.settings, {changes!r})))"""


def utc_s(local, zone=WIB):
    moment = datetime.datetime.fromisoformat(local).replace(tzinfo=zone)
    return int((moment - zones.EPOCH).total_seconds())


def local_time(utc_s, zone=WIB):
    return (zones.EPOCH + datetime.timedelta(seconds=utc_s)).astimezone(zone).strftime("%H:%M:%S")
