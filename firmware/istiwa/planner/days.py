"""The mosque's days: their times, their Hijri dates, and their adzans, numbered five to a day."""

from istiwa import const
from istiwa.hisab import PRAYERS, TIMES
from istiwa.hisab.civil import weekday
from istiwa.hisab.zone import Zone

if False:  # types only
    from collections.abc import Sequence
    from typing import Any

_FRIDAY = const(4)
_RAMADAN = const(9)


class Day:
    """One local day. `minutes` holds its eight times in UTC, zuhur's at Jumat's fixed time."""

    def __init__(self, days: "Days", day: int, values: "Sequence[int]") -> None:
        settings = days.settings
        self.day = day
        self.minutes = list(values[:8])
        self.estimated, self.listed = values[8], values[11]
        # By day, and after maghrib.
        self.hijri = [(value >> 9, value >> 5 & 15, value & 31) for value in values[9:11]]
        self.fasting, self.tarawih = [
            settings["ramadan"] and date[1] == _RAMADAN for date in self.hijri
        ]
        self.jumat = days.jumat and weekday(day) == _FRIDAY
        if self.jumat and settings["jumat_at"]:
            fixed = days.utc_s(day, settings["jumat_at"]) // 60
            # A fixed time never calls Jumat outside zuhur's own time.
            if self.minutes[4] < fixed < self.minutes[5]:
                self.minutes[4] = fixed

    def utc_s(self, name: str) -> int:
        return self.minutes[TIMES.index("zuhur" if name == "jumat" else name)] * 60


class Days:
    def __init__(self, settings: "dict[str, Any]", almanac: "Any") -> None:
        self.settings = settings
        self.zone = Zone(settings["zone_rule"])
        self.jumat = settings["jumat"]
        self.almanac = almanac
        self._days: dict[int, Day] = {}
        # One adzan's number and time, a step of its prayer and when that began: see handover.py.
        self.held: Any = (-1,)

    def local_s(self, utc_s: int) -> int:
        return utc_s + self.zone.offset_s(utc_s)

    def utc_s(self, day: int, time: str) -> int:
        return self.zone.to_utc_s(day, int(time[:2]) * 3600 + int(time[3:]) * 60)

    def time(self, utc_s: int) -> str:
        return "{:02}:{:02}".format(*divmod(self.local_s(utc_s) // 60 % 1440, 60))

    def get(self, day: int) -> Day:
        days = self._days
        if day not in days:
            self._days = days = {near: days[near] for near in days if abs(near - day) < 2}
            days[day] = Day(self, day, self.almanac[day])
        return days[day]

    def adzan(self, at: int) -> tuple[Day, str, int]:
        """Its day, its prayer and its time."""
        day = self.get(at // 5)
        prayer = "jumat" if day.jumat and at % 5 == 1 else PRAYERS[at % 5]
        return day, prayer, self.held[1] if at == self.held[0] else day.utc_s(prayer)

    def latest(self, utc_s: int) -> int:
        """The number of the latest adzan at or before `utc_s`."""
        at = self.local_s(utc_s) // 86400 * 5 + 1
        while self.adzan(at)[2] > utc_s:
            at -= 1
        while self.adzan(at + 1)[2] <= utc_s:
            at += 1
        return at

    def iqomah_s(self, at: int) -> int:
        """When the rows are called: after the adzan, and within the prayer's own time."""
        day, prayer, adzan_s = self.adzan(at)
        start_s = adzan_s + self.settings["adzan_min"][prayer] * 60
        until_s = self.until_s(at)
        delays = self.settings.get("~iqomah delays", b"\0")  # from jamaah.py
        if delay_min := delays[at % len(delays)]:
            return max(start_s, min(day.utc_s(prayer) + delay_min * 60, until_s) - 60)
        fixed = self.settings["iqomah_at"].get(prayer)
        for later in (0, 1) if fixed else ():  # isya's may fall past midnight
            fixed_s = self.utc_s(self.local_s(adzan_s) // 86400 + later, fixed)
            if start_s <= fixed_s < until_s:
                return fixed_s
        # Also where the seasons have carried the prayer's time away from its fixed iqomah.
        delay_min = self.settings["iqomah_min"][prayer]
        return max(start_s, min(adzan_s + delay_min * 60, until_s - 60))

    def until_s(self, at: int) -> int:
        """The end of a prayer's own time."""
        return self.adzan(at + 1)[2] if at % 5 else self.get(at // 5).utc_s("terbit")
