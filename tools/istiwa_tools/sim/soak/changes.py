"""The changes of settings that a soak's takmir makes."""

from random import Random
from typing import Any

from istiwa.hisab import PRAYERS, TIMES
from istiwa.settings.schema import SCHEMA

_METHODS = ("kemenag", "muhammadiyah", "ephemeris", "mwl", "jakim", "singapore", "isna")
_NOT_IN_THE_TIMES = """
    language pages page_s twelve_hours istiwa_clock show_pasaran scroll_speed hijri_calendar
    hijri_shift_days brightness_day brightness_night tartil_min tarhim_min iqomah_min
    final_beeps_s shaf_s prayer_min khutbah_min ramadan imsak_alert iftar_countdown_min
    tarawih_min sahur_min takbiran_min volume prayer_volume relay_lead_s relay_hold_s layout
"""


def _allowed(random: Random, rule: tuple[Any, ...]) -> Any:
    match rule:
        case ("bool",):
            return random.random() < 0.5
        case ("int", low, high):
            return random.choice((low, high, random.randint(low, high)))
        case ("choice", options):
            return random.choice(options)
        case ("each" | "some", keys, inner):
            return {key: _allowed(random, inner) for key in keys}
        case ("list", fewest, most, ("choice", options)):
            return random.sample(options, random.randint(fewest, most))
    raise ValueError(f"no value can be drawn for {rule}")


def moving_the_times(random: Random) -> dict[str, Any]:
    # Around Jakarta, where 0.25° of longitude is a minute.
    latitude, longitude = random.uniform(-6.25, -6.1), random.uniform(106.65, 107.0)
    choices: list[dict[str, Any]] = [
        {"latitude": round(latitude, 3), "longitude": round(longitude, 3)},
        {"correction_min": {prayer: random.randint(-3, 3) for prayer in PRAYERS}},
        {"margin_min": {name: random.randint(0, 5) for name in TIMES[1:]}},
        {"method": random.choice(_METHODS)},
        {"asar": random.choice(("syafii", "hanafi"))},
    ]
    return random.choice(choices)


def keeping_the_times(random: Random) -> dict[str, Any]:
    """Each has a new name, so that no two are alike."""
    keys = random.sample(_NOT_IN_THE_TIMES.split(), random.randint(1, 4))
    changes = {key: _allowed(random, SCHEMA[key][1]) for key in keys}
    if "pages" in changes and "clock" not in changes["pages"]:
        changes["pages"].append("clock")  # one must always show
    if random.random() < 0.2:
        changes |= {"panels_wide": random.randint(2, 4), "panels_high": random.randint(1, 2)}
    if random.random() < 0.2:
        hours = random.sample(range(24), 2)
        changes |= {"sleep_from": f"{hours[0]:02}:00", "sleep_until": f"{hours[1]:02}:00"}
    return changes | {"mosque_name": f"Masjid {random.randrange(10**6)}"}
