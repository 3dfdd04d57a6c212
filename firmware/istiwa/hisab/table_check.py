"""Whether a table can be right where the clock hangs: the one rule for board, phone and tools.

The bounds hold whatever the table's method, so that only a change of place or zone can break them.
"""

from istiwa import BadInput, const
from istiwa.hisab import TIMES
from istiwa.hisab.civil import civil_date, day_number
from istiwa.hisab.fixed import HALF_TURN, MINUTE, TURN, degrees
from istiwa.hisab.months import minutes_in
from istiwa.hisab.solar_day import SolarDay
from istiwa.hisab.sun import lean
from istiwa.hisab.zone import Zone

if False:  # types only
    from collections.abc import Iterable, Iterator
    from typing import Any

_HORIZON = const(-200000)  # −50′
_DARKEST = const(-5040000)  # −21°
_MAX_LENGTH = const(2800)  # of all entries, so that the fullest backup can still be restored
_POLAR = const(16800000)  # 70°
_MOVING = const("timetable latitude longitude zone_rule")
_LEAP_YEAR = const(2028)  # in which a table for every year is tried


def limits(path: SolarDay) -> "list[Any]":
    """The fewest and most minutes after the sun's transit that each time can be."""

    def minutes(altitude: "Any") -> "Any":
        at_ms = None if altitude is None else path.crossing(altitude, 1)
        return at_ms and (at_ms - path.transit_ms) // MINUTE

    bounds = [(-780, 780)] * 8
    bounds[4] = (-5, 25)
    edge = minutes(_HORIZON)
    # Near the poles, or if day or night is under five hours, authorities have rules of their own.
    if edge and 150 < edge < 570 and abs(path.latitude) < _POLAR:
        dusk = edge + min(35, (720 - edge) // 5)
        dark = max((minutes(_DARKEST) or 750) + 20, edge + 135)
        first, second = (minutes(path.asar_altitude(count, path.transit_ms)) for count in (1, 2))
        bounds = [
            (-dark - 30, -dusk),
            (-dark, -dusk),
            (-edge - 30, 15 - edge),
            (-edge, 0),
            bounds[4],
            ((first or 15) - 15, (second or edge) + 25),
            (edge - 5, edge + 30 + abs(edge - 360) // 8),  # dusk is slower far north or south
            (dusk, dark),
        ]
    return bounds


def refusal(day: int, at: int, code: str, message: str) -> BadInput:
    date = "%d-%02d-%02d" % civil_date(day)
    return BadInput(
        f"the table's {TIMES[at]} on {date} {message}", code, "timetable", (date, TIMES[at])
    )


def _check(path: SolarDay, day: int, minutes: "list[Any]") -> None:
    noon, bounds = day * 1440 + path.transit_ms // MINUTE, limits(path)
    for at in (4, 1, 5, 6, 7, 2, 0, 3):
        if minutes[at] is None:
            if at == 1 or at > 3:
                raise refusal(day, at, "table_missing", "is missing")
        elif at == 4 and 50 < abs(minutes[at] - noon) < 70:
            message = "is an hour from the sun's: is a clock change missed, or the zone wrong?"
            raise refusal(day, at, "table_hour", message)
        elif not bounds[at][0] <= minutes[at] - noon <= bounds[at][1]:
            message = "doesn't fit the sun here: has a column slipped, or is it another place's?"
            raise refusal(day, at, "table_sun", message)
    for at in range(1, 8):
        for minute in minutes[:at] if minutes[at] else ():
            if minute and minute >= minutes[at] + (at == 1):  # imsak may be subuh itself
                raise refusal(day, at, "table_order", "is not after the time before it")


def steps(settings: "dict[str, Any]", keys: "Iterable[str]" = ("timetable",)) -> "Iterator[None]":
    """Raises BadInput, with the date and the time's name as its values. `keys` have changed."""
    if not len(settings["timetable"]) or not any(key in _MOVING.split() for key in keys):
        return
    if settings["latitude"] is None:
        raise BadInput("a table needs a place to be checked at", "table_place", "timetable")
    zone, latitude, last, length = Zone(settings["zone_rule"]), degrees(settings["latitude"]), "", 0
    offset_ms = zone.standard_s * 1000
    noon_ms = (HALF_TURN - degrees(settings["longitude"]) + offset_ms) % TURN - offset_ms
    before: "Any" = ()
    middle: "Any" = ()
    for text in settings["timetable"]:
        length += len(text)
        if length > _MAX_LENGTH:
            message = "the table is too long: give fewer months, and a row for every day"
            raise BadInput(message, "table_large", "timetable")
        try:
            year, month = int(text[:4]) or _LEAP_YEAR, int(text[5:7])
            if text[:7] <= last or text[4] != "-" or not (0 < month < 13 and 1999 < year < 2200):
                raise ValueError
            if last and not int(last[:4]) and int(text[:4]):  # for every year, or for some
                raise ValueError
            last, day = text[:7], day_number(year, month, 1)
            while civil_date(day)[1] == month:
                yield
                minutes = minutes_in(text, day, zone)
                if any(minutes):
                    _check(SolarDay(lean, day, latitude, noon_ms, noon_ms), day, minutes)
                # One mistyped time stands out from the days on either side. Zuhur may on Fridays.
                for at, (one, two, three) in enumerate(zip(before, middle, minutes)):
                    if one and two and three and at != 4 and abs(three - one - 2880) < 9:
                        if abs(2 * two - one - three) > 17:
                            message = "is far from the days around it: is it mistyped?"
                            raise refusal(day - 1, at, "table_slip", message)
                before, middle = middle, minutes
                day += 1
        except BadInput:
            raise
        except ValueError:
            message = f"timetable's entry {repr(text[:7])} is damaged: import the table again"
            raise BadInput(message, "table_damaged", "timetable")
