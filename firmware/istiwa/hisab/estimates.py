"""The times that a rule gives, where the sun gives none or the method doesn't ask it."""

from istiwa import const
from istiwa.hisab.fixed import DEGREE, MINUTE, TURN

if False:  # types only
    from typing import Any

    from istiwa.hisab.schedule import Day, Timetable
    from istiwa.hisab.solar_day import SolarDay

_SUBUH = const(1)
_TERBIT = const(2)
_DHUHA = const(3)
_ASAR = const(5)
_MAGHRIB = const(6)
_ISYA = const(7)
_ALL_BUT_ZUHUR = const(0xEF)

_RAMADAN = const(9)
_POLAR_CIRCLE_DEG = const(66)
# In a shorter day or night the sun only grazes the horizon, and the prayers don't fit.
SHORTEST_MS = const(3600000)


def _usable_edges(path: "SolarDay", horizon: int) -> list[int]:
    """Sunrise and sunset; neither if one is missing, or too near noon or midnight."""
    edges_ms = []
    for side in (-1, 1):
        edge_ms = path.crossing(horizon, side)
        if edge_ms is None:
            return []
        if not SHORTEST_MS <= 2 * abs(edge_ms - path.transit_ms) <= TURN - SHORTEST_MS:
            return []
        edges_ms.append(edge_ms)
    return edges_ms


def day_by_rule(timetable: "Timetable", day: int, path: "SolarDay") -> "Day":
    edges_ms, estimated = _usable_edges(path, timetable.method.horizon), 0
    if not edges_ms:
        from istiwa.hisab.polar import stand_in

        path = stand_in(timetable, day, path)
        edges_ms, estimated = timetable.edges(path), _ALL_BUT_ZUHUR
    times_ms = timetable.crossings(path, edges_ms)
    estimated |= _complete(timetable, day, path, times_ms, edges_ms[1])
    times = timetable.rounded(day, times_ms, estimated)
    # Rounding and margins could carry isya past the next subuh, so each keeps to its own side of
    # solar midnight. That moves by up to 30 s a day, which the spare minute covers.
    minutes, noon_min = times.minutes, day * 1440 + path.transit_ms // MINUTE
    imsak_min = minutes[_SUBUH] - minutes[0]
    for at, most_min in ((_SUBUH, -719), (_TERBIT, -718), (_MAGHRIB, 718), (_ISYA, 719)):
        if (minutes[at] - noon_min - most_min) * most_min > 0:
            minutes[at] = noon_min + most_min
            times.estimated |= 1 << at | (at == _SUBUH)
    minutes[0] = minutes[_SUBUH] - imsak_min
    return times


def _complete(
    timetable: "Timetable", day: int, path: "SolarDay", times_ms: "list[Any]", sunset_ms: int
) -> int:
    """Fill in and cap `times_ms`. Returns the bits of those that are now estimates."""
    method, transit_ms = timetable.method, path.transit_ms
    estimated = 0

    # A low winter sun may reach neither dhuha's altitude nor asar's.
    for at, edge_ms in ((_DHUHA, times_ms[_TERBIT]), (_ASAR, sunset_ms)):
        if times_ms[at] is None:
            times_ms[at] = (edge_ms + transit_ms) // 2
            estimated |= 1 << at

    # Each night is measured from its own edge to solar midnight, so no cap reaches past that.
    sunrise_ms = times_ms[_TERBIT]
    last_night_ms = TURN - 2 * (transit_ms - sunrise_ms)
    tonight_ms = TURN - 2 * (sunset_ms - transit_ms)
    if method.maghrib != method.horizon:
        most_ms = _longest_twilight("angle", tonight_ms, method.maghrib)
        estimated |= _cap(times_ms, _MAGHRIB, sunset_ms, most_ms)
    rule = timetable.settings["night_cap"]
    if method.name == "moonsighting":
        from istiwa.hisab.moonsighting import DAWN, DUSK, twilight_ms

        _cap(times_ms, _SUBUH, sunrise_ms, -twilight_ms(DAWN, day, path.latitude, last_night_ms))
        _cap(times_ms, _ISYA, sunset_ms, twilight_ms(DUSK, day, path.latitude, tonight_ms))
    elif rule == "auto":
        # Nearer the pole than this, twilight lasts all night at midsummer, or nearly.
        limit = _POLAR_CIRCLE_DEG * DEGREE + min(method.subuh, method.isya)
        rule = "angle" if abs(path.latitude) > limit else "half"
    dawn_ms = _longest_twilight(rule, last_night_ms, method.subuh)
    dusk_ms = _longest_twilight(rule, tonight_ms, method.isya)
    if method.isya_after_min:
        times_ms[_ISYA] = times_ms[_MAGHRIB] + _isya_after_min(timetable, day) * MINUTE
        dusk_ms = _longest_twilight("angle", tonight_ms, method.isya)  # only far from the equator
    estimated |= _cap(times_ms, _SUBUH, sunrise_ms, -dawn_ms)
    return estimated | _cap(times_ms, _ISYA, sunset_ms, dusk_ms)


def _longest_twilight(rule: str, night_ms: int, altitude: int) -> int:
    if rule == "angle":
        return night_ms // 6000 * (-altitude // 2400)  # angle/60 of the night
    return night_ms // (7 if rule == "seventh" else 2)


def _cap(times_ms: "list[Any]", at: int, edge_ms: int, most_ms: int) -> int:
    """Keep a time within `most_ms` (negative: before) of sunrise or sunset; its bit if moved."""
    if times_ms[at] is not None and abs(times_ms[at] - edge_ms) <= abs(most_ms):
        return 0
    times_ms[at] = edge_ms + most_ms
    return 1 << at


def _isya_after_min(timetable: "Timetable", day: int) -> int:
    if timetable.method.name == "umm-al-qura":
        from istiwa.hisab.hijri import Hijri

        settings = timetable.settings
        if settings["hijri_calendar"] != "umm-al-qura":
            settings = {"hijri_calendar": "umm-al-qura", "hijri_shift_days": 0, "hijri_moves": []}
        if Hijri(settings).date(day)[1] == _RAMADAN:
            return 120
    return timetable.method.isya_after_min
