"""Our times and two PyPI libraries' against the full engine, on like definitions.

All three are asked for subuh at −18°, the horizon at −50′, transit and isya at −17°, unrounded
and with no margin. Asar is left out, as each reads the declination for it at a different hour.

    PYTHONPATH=host_tests python -m bench.peers
"""

import datetime

import numpy as np
from adhanpy.astronomy.SolarTime import SolarTime
from adhanpy.data.Coordinates import Coordinates
from adhanpy.util.DateComponents import DateComponents
from praytime import PrayTime

from istiwa.hisab import TIMES
from istiwa.hisab.schedule import Timetable
from istiwa_tools import dates
from istiwa_tools.engine import accuracy
from istiwa_tools.engine.full import SunTable
from istiwa_tools.engine.reference import reference_times
from istiwa_tools.reports import terminal
from support.hisab import mosque

_COMPARED = ("subuh", "terbit", "zuhur", "maghrib", "isya")
_DAYS = accuracy.DAYS[::29]
_BANDS = {
    "within 15°": ((-6.1702, 106.8314, 7), (5.5536, 95.3172, 7), (15, -17, 0), (-15, 30, 2)),
    "15° to 45°": ((21.4225, 39.8262, 3), (-33.87, 151.21, 10), (45, -93, -6), (-45, 169, 12)),
}


def _ours(settings):
    timetable = Timetable(settings)
    return [[timetable.day(day).raw_s[TIMES.index(time)] for time in _COMPARED] for day in _DAYS]


def _adhanpy(settings):
    """Read below its PrayerTimes, which only gives whole minutes."""
    point = Coordinates(settings["latitude"], settings["longitude"])
    for date in map(dates.from_day, _DAYS):
        sun = SolarTime(DateComponents(date.year, date.month, date.day), point)
        dawn, dusk = sun.hour_angle(-18, False), sun.hour_angle(-17, True)
        yield [3600 * hours for hours in (dawn, sun.sunrise, sun.transit, sun.sunset, dusk)]


def _praytime(settings):
    library = PrayTime("MWL").location([settings["latitude"], settings["longitude"]])
    library.timezone("UTC").adjust({"rounding": "none", "highLats": "None"}).format("x")
    for date in map(dates.from_day, _DAYS):
        midnight_s = datetime.datetime.combine(date, datetime.time(), datetime.UTC).timestamp()
        times = library.times((date.year, date.month, date.day))
        names = ("fajr", "sunrise", "dhuhr", "sunset", "isha")
        yield [times[name] / 1000 - midnight_s for name in names]


def errors_s():
    """Band, then library, then its absolute errors in seconds."""
    sun = SunTable(_DAYS[0], _DAYS[-1])
    libraries = {"istiwa": _ours, "adhanpy": _adhanpy, "praytime": _praytime}
    found = {band: {name: [] for name in libraries} for band in _BANDS}
    for band, points in _BANDS.items():
        for point in points:
            settings = mosque(*point, method="mwl")
            reference = reference_times(Timetable(settings), _DAYS, sun)
            true_s = np.array([reference[time].seconds for time in _COMPARED]).T
            for name, times_s in libraries.items():
                found[band][name].extend(np.abs(list(times_s(settings)) - true_s).flat)
    return found


def report():
    rows = [["Error against the full engine, 2020–2099", "", "times", "mean", "99%", "worst"]]
    for band, by_library in errors_s().items():
        for name, errors in by_library.items():
            figures = (np.mean(errors), np.percentile(errors, 99), max(errors))
            rows.append([band, name, str(len(errors)), *(f"{s:.2f} s" for s in figures)])
    return terminal.table(rows, "<<>>>>")


if __name__ == "__main__":
    print(report(), end="")
