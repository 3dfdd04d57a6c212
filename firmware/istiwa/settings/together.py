"""A job: the pairs of settings, the Wi-Fi's limits, the zone's rule and the method's needs."""

from istiwa import BadInput
from istiwa.hisab import methods
from istiwa.hisab.zone import Zone

if False:  # types only
    from collections.abc import Generator

    from istiwa.settings import Settings


def steps(settings: "Settings") -> "Generator[None]":
    for first, second in ("latitude", "longitude"), ("sleep_from", "sleep_until"):
        if (settings[first] is None) != (settings[second] is None):
            key = first if settings[first] is None else second
            text = "%s is missing: %s and %s go together" % (key, first, second)
            raise BadInput(text, "missing", key)
    if len(settings["wifi_ssid"].encode()) > 32:
        raise BadInput("wifi_ssid is longer than Wi-Fi's 32 bytes", "too_long", "wifi_ssid", (32,))
    if 0 < len(settings["wifi_password"]) < 8:
        text = "wifi_password must be empty or at least 8 characters"
        raise BadInput(text, "too_short", "wifi_password", (8,))
    Zone(settings["zone_rule"])
    yield
    methods.check(settings)
