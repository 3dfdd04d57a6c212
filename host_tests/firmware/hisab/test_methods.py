import datetime

import pytest
from adhanpy.calculation.CalculationMethod import CalculationMethod
from adhanpy.calculation.Twilight import (
    season_adjusted_evening_twilight,
    season_adjusted_morning_twilight,
)
from adhanpy.PrayerTimes import PrayerTimes

from istiwa import BadInput
from istiwa.hisab import TIMES
from istiwa.hisab.criteria import method_of
from istiwa.hisab.estimates import seasonal_ms
from istiwa.hisab.fixed import DEGREE, TURN, degrees
from istiwa.hisab.methods import NAMES
from istiwa.hisab.schedule import Timetable
from istiwa_tools import dates
from support.hisab import JAKARTA, day_of, estimated, minutes_between, mosque, seconds, wall

MAKKAH = (21.4225, 39.8262, "Asia/Riyadh")
DATE = "2026-08-17"
H = 50 / 60
DIP = 1.76 * 20 / 60  # at 400 m
KEMENAG_MARGINS = {
    "subuh": 2,
    "terbit": 2,
    "dhuha": 2,
    "zuhur": 3,
    "asar": 2,
    "maghrib": 2,
    "isya": 2,
}

# Degrees below the horizon of subuh, terbit, maghrib and isya (None: by the clock); margins.
DEFINITIONS = {
    "kemenag": (20, 1, 1, 18, KEMENAG_MARGINS),
    "ephemeris": (20, 1, 1, 18, KEMENAG_MARGINS),
    "hambali": (19 + DIP + 19 / 60, DIP + H, DIP + H, 17 + DIP + 19 / 60, KEMENAG_MARGINS),
    "anugraha": (20, 0.8333 + 0.694, 0.8333 + 0.694, 18, KEMENAG_MARGINS),
    "muhammadiyah": (18, 1, 1, 18, KEMENAG_MARGINS),
    "accurate-times": (18, H, H, 18, {}),
    "mwl": (18, H, H, 17, {"zuhur": 1}),
    "jakim": (18, H, H, 18, {"zuhur": 1}),
    "jakim-kelantan": (18, H, H, 17, {"zuhur": 1}),
    "brunei": (20, H, H, 18, {"zuhur": 1}),
    "diyanet": (18, H, H, 17, {"terbit": 7, "zuhur": 5, "asar": 4, "maghrib": 7}),
    "uoif": (12, H, H, 12, {}),
    "egypt": (19.5, H, H, 17.5, {"zuhur": 1}),
    "karachi": (18, H, H, 18, {"zuhur": 1}),
    "isna": (15, H, H, 15, {"zuhur": 1}),
    "umm-al-qura": (18.5, H, H, None, {}),
    "dubai": (18.2, H, H, 18.2, {"terbit": 3, "zuhur": 3, "asar": 3, "maghrib": 3}),
    "kuwait": (18, H, H, 17.5, {}),
    "qatar": (18, H, H, None, {}),
    "singapore": (20, H, H, 18, {"zuhur": 1}),
    "turkey": (18, H, H, 17, {"terbit": 7, "zuhur": 5, "asar": 4, "maghrib": 7}),
    "tehran": (17.7, H, 4.5, 14, {}),
    "jafari": (16, H, 4, 14, {}),
    "moonsighting": (18, H, H, 18, {"zuhur": 5, "maghrib": 3}),
    "custom": (19.25, H, 2.5, 16.5, {}),
}
CUSTOM = {"subuh_angle_deg": 19.25, "isya_angle_deg": 16.5, "maghrib_angle_deg": 2.5}


def changed(before, after):
    return {t: minutes_between(before[t], after[t]) for t in TIMES if before[t] != after[t]}


def test_singapores_asar_takes_the_sun_of_the_afternoon():
    """With noon's it is 16:15, two minutes after MUIS's."""
    assert wall(mosque(1.3521, 103.8198, 8, method="singapore"), "2026-03-21")["asar"] == "16:14"


@pytest.mark.parametrize("name", NAMES)
def test_altitudes_margins_and_rounding(name):
    *depressions, margins = DEFINITIONS[name]
    chosen = mosque(*JAKARTA, method=name, elevation_m=400, **CUSTOM)
    method = method_of(chosen)
    isya = None if method.isya_after_min else -method.isya / DEGREE
    found = [-angle / DEGREE for angle in (method.subuh, method.horizon, method.maghrib)]
    assert [*found, isya] == pytest.approx(depressions, abs=0.0001)

    safe_side = margins is KEMENAG_MARGINS or name in ("custom", "jakim", "jakim-kelantan")
    timetable = Timetable(chosen)
    for number in range(9500, 9530):
        day = timetable.day(number)
        for time, raw_s, minute in list(zip(TIMES, day.raw_s, day.minutes, strict=True))[1:]:
            margin = margins.get(time, 0) * (-1 if time == "terbit" else 1)
            moved_s = (minute - number * 1440 - margin) * 60 - raw_s
            moved_s -= 4 * (time == "zuhur" and name in ("jakim", "jakim-kelantan", "brunei"))
            if safe_side and time == "terbit":
                assert -60 < moved_s <= 0
            elif safe_side or name == "singapore":
                assert 0 <= moved_s < 60
            else:
                assert -30 < moved_s <= 30


@pytest.mark.parametrize(
    ("name", "theirs"),
    [
        ("mwl", "MUSLIM_WORLD_LEAGUE"),
        ("egypt", "EGYPTIAN"),
        ("karachi", "KARACHI"),
        ("isna", "NORTH_AMERICA"),
        ("dubai", "DUBAI"),
        ("kuwait", "KUWAIT"),
        ("qatar", "QATAR"),
        ("moonsighting", "MOON_SIGHTING_COMMITTEE"),
    ],
)
def test_within_a_minute_of_adhan(name, theirs):
    timetable = Timetable(mosque(40.4, -3.7, 1, method=name))
    for number in range(9500, 9865, 30):
        date = datetime.datetime.combine(dates.from_day(number), datetime.time())
        adhan = PrayerTimes((40.4, -3.7), date, CalculationMethod[theirs])
        ours = dict(zip(TIMES, timetable.day(number).minutes, strict=True))
        del ours["imsak"], ours["dhuha"]
        times = (adhan.fajr, adhan.sunrise, adhan.dhuhr, adhan.asr, adhan.maghrib, adhan.isha)
        expected = [(time.timestamp() - 946684800) / 60 for time in times]
        assert list(ours.values()) == pytest.approx(expected, abs=1)


@pytest.mark.parametrize("latitude", [0, 33.3, 54.9, -41.3])
def test_moonsighting_seasons_are_adhans(latitude):
    zero = datetime.datetime(2000, 1, 1)
    for number in range(day_of("2027-01-01"), day_of("2029-01-01")):
        date = dates.from_day(number)
        when = latitude, date.timetuple().tm_yday, date.year, zero
        dawn = zero - season_adjusted_morning_twilight(*when)
        dusk = season_adjusted_evening_twilight(*when) - zero
        ours_s = [seasonal_ms(number, degrees(latitude), side, TURN) / 1000 for side in (-1, 1)]
        assert ours_s == pytest.approx([dawn.total_seconds(), dusk.total_seconds()], abs=1.5)


def test_moonsighting_takes_a_seventh_of_the_night_from_55_degrees():
    assert seasonal_ms(day_of("2026-06-21"), degrees(56), 1, 7_000_000) == 1_000_000


@pytest.mark.parametrize(
    ("method", "date", "minutes"),
    [
        ("umm-al-qura", "2026-02-17", 90),
        ("umm-al-qura", "2026-02-18", 120),  # 1 Ramadan in Makkah, a day before Indonesia's
        ("umm-al-qura", "2026-03-19", 120),
        ("umm-al-qura", "2026-03-20", 90),
        ("qatar", "2026-03-01", 90),
    ],
)
def test_ninety_minutes_is_not_an_angle(method, date, minutes):
    chosen = mosque(*MAKKAH, method=method)
    times = wall(chosen, date)
    assert minutes_between(times["maghrib"], times["isya"]) == minutes
    assert not estimated(chosen, date)


def test_umm_al_qura_follows_a_mosque_that_moved_its_ramadan():
    move = [{"year": 1447, "month": 9, "days": 1}]
    chosen = mosque(*MAKKAH, method="umm-al-qura", hijri_calendar="umm-al-qura", hijri_moves=move)
    times = wall(chosen, "2026-02-18")
    assert minutes_between(times["maghrib"], times["isya"]) == 90


@pytest.mark.parametrize(
    ("angles", "field"),
    [
        ({}, "subuh_angle_deg"),
        ({"isya_angle_deg": 18}, "subuh_angle_deg"),
        ({"subuh_angle_deg": 18}, "isya_angle_deg"),
        ({"subuh_angle_deg": 18, "isya_angle_deg": 18, "isya_after_min": 90}, "isya_after_min"),
        ({"subuh_angle_deg": 18, "isya_angle_deg": 6, "maghrib_angle_deg": 6}, "isya_angle_deg"),
    ],
)
def test_custom_refuses_unset_or_clashing_angles(angles, field):
    with pytest.raises(BadInput) as refusal:
        mosque(*JAKARTA, method="custom", **angles)
    assert refusal.value.field == field


def test_custom_maghrib_is_never_before_sunset():
    custom = {"method": "custom", "subuh_angle_deg": 18, "isya_after_min": 75}
    times = wall(mosque(*JAKARTA, maghrib_angle_deg=0, **custom), DATE, raw=True)
    assert times["maghrib"] == wall(mosque(*JAKARTA, method="mwl"), DATE, raw=True)["maghrib"]
    assert minutes_between(times["maghrib"], times["isya"]) == pytest.approx(75)


def test_an_unknown_method_is_refused():
    with pytest.raises(BadInput, match="method must be one of"):
        mosque(*JAKARTA, method="egyp")


@pytest.mark.parametrize(
    ("method", "place_class", "moved"),
    [
        ("kemenag", "highland", {"terbit", "maghrib"}),
        ("kemenag", "high-mountain", {"imsak", "subuh", "terbit", "maghrib", "isya"}),
        ("muhammadiyah", "highland", {"terbit", "maghrib"}),
        *((name, "high-mountain", set()) for name in ("ephemeris", "hambali", "anugraha", "mwl")),
    ],
)
def test_the_class_of_a_place(method, place_class, moved):
    lowland = wall(mosque(*JAKARTA, method=method), DATE)
    higher = wall(mosque(*JAKARTA, method=method, place_class=place_class), DATE)
    assert set(changed(lowland, higher)) == moved


def test_muhammadiyah_moves_subuh_alone():
    before, after = (wall(mosque(*JAKARTA, method=m), DATE) for m in ("kemenag", "muhammadiyah"))
    assert changed(before, after) == {"imsak": 8, "subuh": 8}


def test_hanafi_moves_asar_alone_by_about_an_hour():
    before, after = (wall(mosque(*JAKARTA, asar=asar), DATE) for asar in ("syafii", "hanafi"))
    assert changed(before, after) == {"asar": pytest.approx(57, abs=5)}


@pytest.mark.parametrize(
    ("changes", "moved"),
    [
        ({"margin_min": {"maghrib": 0}}, {"maghrib": -2}),
        ({"margin_min": {"terbit": 5, "zuhur": 4}}, {"terbit": -3, "zuhur": 1}),
        ({"margin_min": {"subuh": 0}}, {"imsak": -2, "subuh": -2}),
        ({"correction_min": {"terbit": 5, "isya": -1}}, {"terbit": 5, "isya": -1}),
        ({"correction_min": {"subuh": 3, "imsak": -1}}, {"imsak": 2, "subuh": 3}),
        ({"correction_min": {"imsak": 30}}, {"imsak": 10}),  # never past subuh
        ({"imsak_before_min": 0}, {"imsak": 10}),
    ],
)
def test_margins_and_corrections(changes, moved):
    before, after = mosque(*JAKARTA), mosque(*JAKARTA, **changes)
    assert changed(wall(before, DATE), wall(after, DATE)) == moved
    assert wall(before, DATE, raw=True)["maghrib"] == wall(after, DATE, raw=True)["maghrib"]
    assert not estimated(after, DATE)


def test_a_correction_cannot_swap_two_times():
    chosen = mosque(*JAKARTA, correction_min={"terbit": 30, "dhuha": -30})
    times = wall(chosen, DATE)
    assert seconds(times["dhuha"]) - seconds(times["terbit"]) == 60
    assert estimated(chosen, DATE) == {"terbit"}
