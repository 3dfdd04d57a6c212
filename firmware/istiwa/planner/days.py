"""The days around now, each reckoned once: its times, its Hijri date and its five adzans."""

from istiwa import const
from istiwa.hisab import PRAYERS, TIMES
from istiwa.hisab.civil import weekday
from istiwa.hisab.hijri import Hijri
from istiwa.hisab.schedule import Timetable
from istiwa.hisab.zone import Zone

if False:  # types only
    from istiwa.settings import Settings

_FRIDAY = const(4)
_RAMADAN = const(9)


def minute_of_day(time: str) -> int:
    return int(time[:2]) * 60 + int(time[3:])


class WorshipDay:
    """One local day. `minutes` holds its eight times in UTC, zuhur's at Jumat's fixed time."""

    def __init__(self, days: "Days", day: int) -> None:
        settings = days.settings
        times = days.timetable.day(day)
        self.day = day
        self.minutes = list(times.minutes)
        self.estimated = times.estimated
        self.hijri = days.hijri.date(day)
        self.hijri_after_maghrib = days.hijri.date(day + 1)
        self.fasting = settings["ramadan"] and self.hijri[1] == _RAMADAN
        self.tarawih = settings["ramadan"] and self.hijri_after_maghrib[1] == _RAMADAN
        self.jumat = settings["jumat"] and weekday(day) == _FRIDAY
        if self.jumat and settings["jumat_at"]:
            fixed = days.zone.to_utc_s(day, minute_of_day(settings["jumat_at"]) * 60) // 60
            # A fixed time never calls Jumat outside zuhur's own time.
            if self.minutes[4] < fixed < self.minutes[5]:
                self.minutes[4] = fixed
        self.local_minutes = tuple(days.local_s(at * 60) // 60 % 1440 for at in self.minutes)

    def utc_s(self, time: str) -> int:
        return self.minutes[TIMES.index("zuhur" if time == "jumat" else time)] * 60


class Days:
    def __init__(self, settings: "Settings") -> None:
        self.settings = settings
        self.zone = Zone(settings["zone_rule"])
        self.hijri = Hijri(settings)
        self.placed = settings["latitude"] is not None
        if self.placed:
            self.timetable = Timetable(settings)
        self._known: dict[int, WorshipDay] = {}

    def local_s(self, utc_s: int) -> int:
        return utc_s + self.zone.offset_s(utc_s)

    def get(self, day: int) -> WorshipDay:
        known = self._known
        if day not in known:
            self._known = known = {near: known[near] for near in known if abs(near - day) < 3}
            known[day] = WorshipDay(self, day)
        return known[day]

    def adzans_around(self, utc_s: int) -> "tuple[tuple[WorshipDay, str], tuple[WorshipDay, str]]":
        """The latest adzan at or before `utc_s`, and the next, each as its day and prayer."""
        # Walking from today's zuhur reckons a neighbouring day only when it is needed.
        at = self.local_s(utc_s) // 86400 * 5 + 1
        while self._adzan_s(at) > utc_s:
            at -= 1
        while self._adzan_s(at + 1) <= utc_s:
            at += 1
        return self._adzan(at), self._adzan(at + 1)

    def _adzan(self, at: int) -> tuple[WorshipDay, str]:
        day = self.get(at // 5)
        return day, "jumat" if day.jumat and at % 5 == 1 else PRAYERS[at % 5]

    def _adzan_s(self, at: int) -> int:
        return self.get(at // 5).utc_s(PRAYERS[at % 5])
