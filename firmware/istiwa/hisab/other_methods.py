"""Every method but the default, as changes to it. docs/methods.md names their sources."""

from istiwa import BadInput, const
from istiwa.hisab.fixed import DEGREE, degrees, scaled, sqrt
from istiwa.hisab.methods import NEAREST, UP, Method

if False:  # types only
    from typing import Any

_ARCMINUTE = const(4000)
_HORIZON = const(-50 * _ARCMINUTE)  # refraction 34′ and semidiameter 16′

# Name; subuh and isya in tenths of a degree below the horizon; minutes from maghrib to isya where
# it has no angle; maghrib's own angle; the margins of terbit, zuhur, asar and maghrib.
# One string takes a fifth of the RAM that tuples would.
_WORLD = """
accurate-times 180 180 0 0 0 0 0 0
mwl 180 170 0 0 0 1 0 0
egypt 195 175 0 0 0 1 0 0
karachi 180 180 0 0 0 1 0 0
isna 150 150 0 0 0 1 0 0
umm-al-qura 185 180 90 0 0 0 0 0
dubai 182 182 0 0 3 3 3 3
kuwait 180 175 0 0 0 0 0 0
qatar 180 180 90 0 0 0 0 0
singapore 200 180 0 0 0 1 0 0
turkey 180 170 0 0 7 5 4 7
tehran 177 140 0 45 0 0 0 0
jafari 160 140 0 40 0 0 0 0
moonsighting 180 180 0 0 0 5 0 3
"""


def adapt(method: Method, settings: "dict[str, Any]") -> None:
    name = method.name
    if name == "muhammadiyah":
        method.subuh = -18 * DEGREE
        return
    method.asar_from_0_ut = False
    if name in ("ephemeris", "hambali", "anugraha"):
        _from_the_books(method, settings)
    elif name == "custom":
        _custom(method, settings)
    else:
        _from_elsewhere(method)


def _from_the_books(method: Method, settings: "dict[str, Any]") -> None:
    method.subuh, method.horizon, method.isya = -20 * DEGREE, -DEGREE, -18 * DEGREE
    method.sun_hour = settings["sun_hour_ut"]
    root_height = sqrt(scaled(settings["elevation_m"], 100))  # 40960 √H
    if method.name == "hambali":
        dip = root_height * 11 // 64  # 1.76′ √H
        method.horizon = _HORIZON - dip
        method.subuh = -19 * DEGREE - dip - 19 * _ARCMINUTE  # refraction 3′, semidiameter 16′
        method.isya = method.subuh + 2 * DEGREE
    elif method.name == "anugraha":
        method.horizon = -degrees(0.8333) - (root_height >> 4) * 1041 // 320  # 0.0347° √H
        method.sun_hour, method.sun_hour_is_local = 12, True
    method.maghrib = method.horizon


def _from_elsewhere(method: Method) -> None:
    start = _WORLD.find("\n" + method.name + " ")
    if start < 0:
        raise BadInput(f"unknown method {method.name}", "choice", "method")
    row = [int(word) for word in _WORLD[start:].split(None, 9)[1:9]]
    method.subuh, method.isya = -row[0] * DEGREE // 10, -row[1] * DEGREE // 10
    method.isya_after_min = row[2]
    method.horizon = _HORIZON
    method.maghrib = min(_HORIZON, -row[3] * DEGREE // 10)
    method.margins_min = [0, 0, row[4], 0, row[5], row[6], row[7], 0]
    method.rounding = method.terbit_rounding = UP if method.name == "singapore" else NEAREST


def _custom(method: Method, settings: "dict[str, Any]") -> None:
    subuh_deg, isya_deg = settings["subuh_angle_deg"], settings["isya_angle_deg"]
    isya_after_min = settings["isya_after_min"]
    if subuh_deg is None:
        raise BadInput("the custom method needs a subuh angle", "custom_unset", "subuh_angle_deg")
    if isya_deg is None and isya_after_min is None:
        message = "the custom method needs an isya angle, or minutes after maghrib"
        raise BadInput(message, "custom_unset", "isya_angle_deg")
    if isya_deg is not None and isya_after_min is not None:
        message = "give isya an angle or minutes after maghrib, not both"
        raise BadInput(message, "custom_isya_twice", "isya_after_min")
    method.subuh, method.isya = -degrees(subuh_deg), -degrees(isya_deg or 18)
    method.isya_after_min = isya_after_min or 0
    method.horizon = _HORIZON
    method.maghrib = min(_HORIZON, -degrees(settings["maghrib_angle_deg"] or 0))
    method.margins_min = [0] * 8
    if method.isya >= method.maghrib:
        message = "the isya angle must be greater than the maghrib angle"
        raise BadInput(message, "custom_order", "isya_angle_deg")
