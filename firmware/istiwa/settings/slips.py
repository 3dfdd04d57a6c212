"""Whether a point and a zone belong together: swapped values, a lost minus, the wrong zone."""

from istiwa import BadInput, const
from istiwa.hisab.zone import Zone

if False:  # types only
    from collections.abc import Generator

    from istiwa.settings import Settings

# Indonesia, generously, as strips from 94.5°E: (east edge, south, north) in tenths of a degree.
_STRIPS = const((
    (985, -12, 62), (1000, -32, 45), (1010, -42, 31), (1025, -56, 23), (1050, -61, 14),
    (1093, -79, 49), (1150, -90, 22), (1182, -92, 45), (1190, -99, 26), (1245, -111, 15),
    (1273, -102, 57), (1290, -85, 28), (1350, -85, 12), (1411, -93, 0),
))  # fmt: skip
# Its zones overlap, since they follow provinces: name, hours, west and east edge.
_ZONES = const((("WIB", 7, 94.5, 116.4), ("WITA", 8, 114.2, 127.3), ("WIT", 9, 124.1, 141.1)))
_BARE_HOURS = const("<UTC")  # how the rule of a zone given as a number begins


def in_indonesia(latitude: float, longitude: float) -> bool:
    """Errs towards yes: the strips take in sea, and edges of the neighbours."""
    for east, south, north in _STRIPS:
        if 945 <= longitude * 10 <= east:
            return south <= latitude * 10 <= north
    return False


def _hours_ahead_of_sun(hours: float, longitude: float) -> float:
    return (hours - longitude / 15 + 12) % 24 - 12  # Kiritimati's +14 is Hawaii's -10


def lost_minus(latitude: float, longitude: float, field: str) -> BadInput:
    meant = (-latitude, longitude) if field == "latitude" else (latitude, -longitude)
    message = "%g, %g doesn't fit the zone: is the %s's sign wrong, and %g, %g meant?"
    return BadInput(message % ((latitude, longitude, field) + meant), "lost_minus", field, meant)


def _wrong_zone(longitude: float, hours: float, wanted: str) -> BadInput:
    message = "zone UTC%+g doesn't fit longitude %g: is it %s?" % (hours, longitude, wanted)
    return BadInput(message, "zone_misfit", "zone", (wanted,))


def _explain_misfit(latitude: float, longitude: float, hours: float, rule: str) -> BadInput:
    if abs(longitude) <= 90 and abs(_hours_ahead_of_sun(hours, latitude)) <= 1.5:
        message = "zone UTC%+g doesn't fit longitude %g: are latitude and longitude swapped?"
        return BadInput(message % (hours, longitude), "swapped", "latitude", (longitude, latitude))
    # A minus is dropped more often than added, so in the west bare hours take the blame.
    if (longitude > 0 or not rule.startswith(_BARE_HOURS)) and abs(
        _hours_ahead_of_sun(hours, -longitude)
    ) <= 1.5:
        return lost_minus(latitude, longitude, "longitude")
    return _wrong_zone(longitude, hours, "about UTC%+d" % round(longitude / 15))


def _find(latitude: float, longitude: float, rule: str) -> "tuple[BadInput | None, bool]":
    """The likeliest slip if there is one, and whether it is certain."""
    hours = Zone(rule).standard_s / 3600
    ahead_h = _hours_ahead_of_sun(hours, longitude)
    # Anyone may work in UTC. No other zone in use is more than 3.6 h from the sun's time.
    impossible = hours != 0 and abs(ahead_h) > 4.5
    local = [zone for zone in _ZONES if zone[2] <= longitude <= zone[3]]
    fits_indonesia = hours in [zone[1] for zone in local]
    named_indonesian = rule.split("-")[0] in [zone[0] for zone in _ZONES]
    if in_indonesia(latitude, longitude):
        in_malaysia = hours == 8 and latitude > 0.8 and 102 < longitude < 119
        in_timor_leste = hours == 9 and latitude < -8 and longitude > 124
        if fits_indonesia or ((in_malaysia or in_timor_leste) and not named_indonesian):
            return None, False
        slip = _wrong_zone(longitude, hours, " or ".join(zone[0] for zone in local))
        return slip, impossible or (named_indonesian and min(abs(hours - z[1]) for z in local) > 1)
    # Cebu mirrors Kupang in the same hour, so only an Indonesian zone's name makes it certain.
    # Any of the three will do: the phone page still has WIB when Makassar's point is typed.
    if latitude > 0 and in_indonesia(-latitude, longitude):
        in_borneo = hours == 8 and latitude < 7.5 and longitude < 119.3
        # No land that mirrors Indonesia keeps UTC+7, and many phones call that hour Bangkok's.
        unlikely = hours == 7 or (rule.startswith(_BARE_HOURS) and not in_borneo)
        if named_indonesian or (fits_indonesia and unlikely):
            return lost_minus(latitude, longitude, "latitude"), named_indonesian
    if -2 <= ahead_h <= 3.25:
        return None, False
    slip = _explain_misfit(latitude, longitude, hours, rule)
    if -60 < latitude < 80:
        return slip, impossible
    # Polar stations keep any time, but New York with its values swapped is in Antarctica too.
    return (slip if slip.code == "swapped" and abs(latitude) != 90 else None), False


def check_location(latitude: float, longitude: float, rule: str) -> "BadInput | None":
    """Raises what is clearly a slip. Returns what is only likely one, for the user to confirm."""
    slip, certain = _find(latitude, longitude, rule)
    if slip and (certain or abs(latitude) > 90):
        raise slip
    return slip


def steps(settings: "Settings") -> "Generator[None, None, BadInput | None]":
    yield
    return check_location(settings["latitude"], settings["longitude"], settings["zone_rule"])
