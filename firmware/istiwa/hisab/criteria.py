"""A method's row and a mosque's settings, as the altitudes, margins and rounding to reckon with."""

from istiwa import const
from istiwa.hisab import TIMES
from istiwa.hisab.fixed import DEGREE, degrees, scaled, sqrt
from istiwa.hisab.hijri import Hijri
from istiwa.hisab.rows import row

if False:  # types only
    from typing import Any

_ARCMINUTE = const(4000)
_HORIZON = const(-50 * _ARCMINUTE)  # refraction 34′ and semidiameter 16′
_TERBIT = const(2)
_ZUHUR = const(4)
# Milliseconds added to a time before its seconds are dropped.
_NEAREST = const(30000)
_UP = const(59999)
# A `summer_nights` table has a row for each half degree north between these.
_HALF_DEGREE = const(120000)
_FIRST_ROW = const(89)
_LAST_ROW = const(144)


class Method:
    """Altitudes are angles as in fixed.py, and lists are in TIMES order.

    It has no functions, so that holding one keeps none of this module in RAM.
    """

    dhuha = DEGREE * 9 // 2
    row: dict[str, str]
    subuh: int
    isya: int
    horizon: int
    maghrib: int
    isya_after_min: int
    limits: list[int]
    margins_min: list[int]
    rounding: list[int]


def method_of(settings: "dict[str, Any]") -> Method:
    method = Method()
    method.row = fields = row("methods", settings["method"])

    def altitude(name: str, value: int) -> int:
        if "angles_from" in fields:
            return -degrees(settings.get(name + "_angle_deg") or 0) or value
        whole, _, minutes = fields.get(name, "").partition(":")
        return -degrees(float(whole)) - int(minutes or 0) * _ARCMINUTE if whole else value

    subuh, isya = altitude(TIMES[1], 0), altitude(TIMES[7], -18 * DEGREE)
    horizon = altitude("horizon", _HORIZON)
    if "place_class" in fields and settings["place_class"] != "lowland":
        horizon -= DEGREE
        if settings["place_class"] == "high-mountain":
            subuh -= DEGREE * (TIMES[1] in fields["place_class"])
            isya -= DEGREE * (TIMES[7] in fields["place_class"])
    if "dip" in fields:
        root = sqrt(scaled(settings["elevation_m"], 100))  # 40960 √H
        root -= root % int(fields.get("height_grain", 1))
        dip = root * scaled(float(fields["dip"]), 500) // 5120
        horizon -= dip
        if "twilight_dips" in fields:
            subuh, isya = subuh - dip, isya - dip

    method.limits = []  # the `summer_nights` row at this latitude; see estimates.py
    at, part = divmod(degrees(settings["latitude"] or 0), _HALF_DEGREE)
    if "summer_nights" in fields and at >= _FIRST_ROW:
        isya = altitude("summer_isya", isya)
        found = row(fields["summer_nights"], str(min(at, _LAST_ROW) * 5))
        for value, rise in zip(found["limits"].split(","), found["rise_to_next"].split(",")):
            method.limits.append(int(value) + int(rise) * part // _HALF_DEGREE)
    method.subuh, method.isya, method.horizon = subuh, isya, horizon
    method.maghrib = min(horizon, altitude(TIMES[6], 0))

    # When set, isya is this long after maghrib; the row may give Ramadan another span.
    after = settings if "angles_from" in fields else fields
    method.isya_after_min = int(after.get("isya_after_min") or 0)

    given = [0] + list(map(int, fields.get("margins", "0,0,0,0,0,0,0").split(",")))
    # Terbit's is subtracted.
    method.margins_min = [settings["margin_min"].get(*pair) for pair in zip(TIMES, given)]
    method.rounding = [_UP if "rounding" in fields else _NEAREST] * 8
    method.rounding[_TERBIT] *= fields.get("rounding") != "safe"
    method.rounding[_ZUHUR] += int(fields.get(TIMES[_ZUHUR], 0)) * 1000
    return method


def ramadan_calendar(settings: "dict[str, Any]", method: Method) -> "Hijri | None":
    """For a method that gives Ramadan another isya: the calendar by which it does."""
    if "ramadan" not in method.row:
        return None
    name = method.row["hijri_calendar"]
    unmoved = {"hijri_calendar": name, "hijri_shift_days": 0, "hijri_moves": ()}
    return Hijri(settings if settings["hijri_calendar"] == name else unmoved)
