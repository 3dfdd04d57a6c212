"""The methods that a mosque can choose, and whether its settings suit the one it chose."""

from istiwa import BadInput
from istiwa.hisab import rows

if False:  # types only
    from typing import Any


def __getattr__(name: str) -> tuple[str, ...]:
    """`NAMES`, which only the host needs, so the board never holds it."""
    if name != "NAMES":
        raise AttributeError(name)
    return rows.names("methods")


def row(name: str) -> dict[str, str]:
    return rows.row("methods", name)


def check(settings: "dict[str, Any]") -> None:
    """Raises BadInput if the method takes its angles from settings that don't give them."""
    if "angles_from" not in row(settings["method"]):
        return
    isya_deg, isya_after_min = settings["isya_angle_deg"], settings["isya_after_min"]
    if settings["subuh_angle_deg"] is None:
        raise BadInput("the custom method needs a subuh angle", "custom_unset", "subuh_angle_deg")
    if isya_deg is None and isya_after_min is None:
        message = "the custom method needs an isya angle, or minutes after maghrib"
        raise BadInput(message, "custom_unset", "isya_angle_deg")
    if isya_deg is not None and isya_after_min is not None:
        message = "give isya an angle or minutes after maghrib, not both"
        raise BadInput(message, "custom_isya_twice", "isya_after_min")
    if isya_deg and isya_deg <= (settings["maghrib_angle_deg"] or 0):
        message = "the isya angle must be greater than the maghrib angle"
        raise BadInput(message, "custom_order", "isya_angle_deg")


def check_elevation(before: "dict[str, Any]", settings: "dict[str, Any]") -> None:
    """Raises BadInput at a new elevation that would change no time. One already stored may stay."""
    method = settings["method"]
    if settings["elevation_m"] not in (0, before["elevation_m"]) and "dip" not in row(method):
        message = "method %s takes no elevation, as its horizon is %s: leave it out, or use %s" % (
            method,
            "set by the place's class" if "place_class" in row(method) else "fixed",
            " or ".join(rows.names("methods", " dip=")),
        )
        raise BadInput(message, "no_elevation", "elevation_m", (method,))
