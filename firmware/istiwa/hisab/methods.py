"""A method: the altitudes, margins and rounding that turn the sun's path into a timetable."""

from istiwa import const
from istiwa.hisab import TIMES
from istiwa.hisab.fixed import DEGREE

if False:  # types only
    from typing import Any

# fmt: off
NAMES = (
    "kemenag", "ephemeris", "hambali", "anugraha", "muhammadiyah", "accurate-times",
    "mwl", "egypt", "karachi", "isna", "umm-al-qura", "dubai", "kuwait", "qatar", "singapore",
    "turkey", "tehran", "jafari", "moonsighting", "custom",
)
# fmt: on

# Milliseconds added to a time before its seconds are dropped.
DOWN = const(0)
NEAREST = const(30000)
UP = const(59999)


class Method:
    """Kemenag's published timetable. other_methods.py says how each of the rest differs.

    Altitudes are angles as in fixed.py.
    """

    dhuha = DEGREE * 9 // 2
    rounding = UP
    terbit_rounding = DOWN
    sun_hour: "int | None" = None  # read the sun once, at this hour, rather than at each event
    sun_hour_is_local = False
    asar_from_0_ut = True  # asar's altitude takes δ at 00:00 UT of the date, not at transit
    isya_after_min = 0  # when set, isya is this long after maghrib

    def __init__(self, settings: "dict[str, Any]") -> None:
        self.name = settings["method"]
        place_class = settings["place_class"]
        mountain = DEGREE if place_class == "high-mountain" else 0
        self.subuh = -20 * DEGREE - mountain
        self.isya = -18 * DEGREE - mountain
        self.horizon = self.maghrib = -DEGREE if place_class == "lowland" else -2 * DEGREE
        self.asar_shadows = 2 if settings["asar"] == "hanafi" else 1
        self.margins_min = [0, 2, 2, 2, 3, 2, 2, 2]  # in TIMES order; terbit's is subtracted
        if self.name != "kemenag":
            from istiwa.hisab.other_methods import adapt

            adapt(self, settings)
        for time, minutes in settings["margin_min"].items():
            self.margins_min[TIMES.index(time)] = minutes


def check(settings: "dict[str, Any]") -> None:
    """Raise BadInput if the chosen method can't work with these settings."""
    Method(settings)
