"""High latitudes, clock changes and the date line, and the faults other clocks have there."""

import math
from itertools import pairwise

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from istiwa.hisab import TIMES
from istiwa.hisab.fixed import DEGREE
from istiwa.hisab.methods import NAMES
from istiwa.hisab.schedule import Timetable
from istiwa.hisab.sun import lean
from istiwa_tools import dates
from istiwa_tools.engine.accuracy import DAYS
from support.board_arithmetic import BOARD
from support.hisab import day_of, estimated, minutes_between, mosque, seconds, wall

BERLIN = (52.52, 13.405, "Europe/Berlin")
TROMSO = (69.6492, 18.9553, "Europe/Oslo")
POLAR_RULES = ("nearest-latitude", "nearest-day")
ALL_BUT_ZUHUR = set(TIMES) - {"zuhur"}


def check_day(timetable, number):
    day = timetable.day(number)
    minutes = day.minutes
    assert all(type(value) is int for value in minutes + day.raw_ms)
    assert minutes[0] <= minutes[1]
    assert minutes[1:] == sorted(set(minutes[1:]))
    assert day.raw_ms == sorted(day.raw_ms)
    local_zuhur = minutes[4] - number * 1440 + timetable.zone.offset_s(minutes[4] * 60) // 60
    assert 7 * 60 < local_zuhur < 17 * 60
    assert all(abs(raw_ms - day.raw_ms[4]) <= 43_200_000 for raw_ms in day.raw_ms[1:])
    return day


@st.composite
def mosques(draw):
    polar = st.floats(60, 90).flatmap(lambda north: st.sampled_from([north, -north]))
    latitude, longitude = draw(st.floats(-90, 90) | polar), draw(st.floats(-180, 180))
    hours = round(longitude / 15) + draw(st.integers(-3, 3))
    if hours < -12 or (hours <= -10 and draw(st.booleans())):
        hours += 24  # on the other side of the date line
    return mosque(
        latitude,
        longitude,
        hours if hours <= 14 else hours - 24,
        method=draw(st.sampled_from(NAMES)),
        asar=draw(st.sampled_from(["syafii", "hanafi"])),
        place_class=draw(st.sampled_from(["lowland", "highland", "high-mountain"])),
        elevation_m=draw(st.integers(0, 9000)),
        night_cap=draw(st.sampled_from(["auto", "half", "seventh", "angle"])),
        polar_rule=draw(st.sampled_from(POLAR_RULES)),
        sun_hour_ut=draw(st.integers(0, 23)),
        subuh_angle_deg=draw(st.floats(6, 24)),
        isya_angle_deg=draw(st.floats(6.1, 24)),
        maghrib_angle_deg=draw(st.none() | st.floats(0, 6)),
        correction_min=draw(st.dictionaries(st.sampled_from(TIMES), st.integers(-30, 30))),
        margin_min=draw(st.dictionaries(st.sampled_from(TIMES[1:]), st.integers(0, 15))),
    )


@settings(max_examples=500)
@given(mosques(), st.integers(DAYS[0], DAYS[-1]))
@example(mosque(90, 0, 0, polar_rule="nearest-day"), day_of("2026-03-18"))
@example(mosque(-90, 42, 3, polar_rule="nearest-day"), day_of("2027-04-01"))
@example(mosque(-90, 180, 12), day_of("2099-12-31"))
def test_anywhere_the_times_exist_in_order_on_their_day(chosen, number):
    timetable = BOARD.timetable(chosen)
    today, tomorrow = (check_day(timetable, number + days) for days in (0, 1))
    assert today.minutes[-1] < tomorrow.minutes[1]


@pytest.mark.parametrize("rule", POLAR_RULES)
@pytest.mark.parametrize("cap", ["half", "seventh", "angle"])
@pytest.mark.parametrize("latitude", [48.6, 52.52, -66, 78.2])
def test_under_every_cap_each_isya_comes_before_the_next_subuh(latitude, cap, rule):
    squeezed = {"subuh": -30, "terbit": -30, "maghrib": 30, "isya": 30}
    for method, corrections in (("kemenag", {}), ("mwl", {}), ("kemenag", squeezed)):
        chosen = {"method": method, "night_cap": cap, "correction_min": corrections}
        timetable = Timetable(mosque(latitude, 15, 1, polar_rule=rule, **chosen))
        days = [check_day(timetable, number) for number in range(9497, 9497 + 366)]
        assert all(a.minutes[-1] < b.minutes[1] for a, b in pairwise(days))
        assert all(day.minutes[1] - day.minutes[0] == 10 for day in days)


@pytest.mark.parametrize("rule", POLAR_RULES)
@pytest.mark.parametrize("latitude", [90, -90, 89.9999, -89.99, 89, -88.99])
def test_by_the_pole_the_equinox_may_fall_at_any_hour(latitude, rule):
    for longitude in range(-180, 180, 3):
        timetable = Timetable(mosque(latitude, longitude, round(longitude / 15), polar_rule=rule))
        for first in (day_of("2027-03-16"), day_of("2027-09-18")):
            for number in range(first, first + 10):
                check_day(timetable, number)


def test_at_half_the_night_isya_and_subuh_lie_either_side_of_solar_midnight():
    chosen = mosque(*BERLIN, night_cap="half")  # the sun is lowest at 01:08:19
    assert wall(chosen, "2026-06-21")["isya"] == "01:07+1"
    assert wall(chosen, "2026-06-22")["subuh"] == "01:11"


@pytest.mark.parametrize("rule", POLAR_RULES)
@pytest.mark.parametrize("latitude", [46, 48, 48.6, 60, 65.7, 67.4, -72, 78.2, 89, -89.9, 90])
def test_by_default_each_isya_comes_before_the_next_imsak(latitude, rule):
    for method in ("kemenag", "mwl", "umm-al-qura"):
        timetable = Timetable(mosque(latitude, 15, 1, method=method, polar_rule=rule))
        days = [check_day(timetable, number) for number in range(9497, 9497 + 366)]
        assert all(a.minutes[-1] < b.minutes[0] for a, b in pairwise(days))


@pytest.mark.parametrize(
    ("cap", "dawn", "dusk"),
    [("half", 1 / 2, 1 / 2), ("seventh", 1 / 7, 1 / 7), ("angle", 18 / 60, 17 / 60)],
)
def test_night_caps(cap, dawn, dusk):
    chosen = mosque(*BERLIN, method="mwl", night_cap=cap)
    times = {time: seconds(text) for time, text in wall(chosen, "2026-06-21", raw=True).items()}
    night_s = 86400 - (times["maghrib"] - times["terbit"])
    assert times["terbit"] - times["subuh"] == pytest.approx(night_s * dawn, abs=2)
    assert times["isya"] - times["maghrib"] == pytest.approx(night_s * dusk, abs=2)
    assert estimated(chosen, "2026-06-21") == {"imsak", "subuh", "isya"}


def test_the_default_leaves_the_suns_own_times_alone_where_it_can():
    assert not estimated(mosque(*BERLIN, method="mwl"), "2026-12-21")
    assert not estimated(mosque(47.5, 19, 1, method="mwl"), "2026-06-21")


def test_a_chosen_cap_holds_at_any_latitude():
    assert "subuh" in estimated(mosque(35, 139, 9, night_cap="seventh"), "2026-06-21")


def test_a_low_winter_sun_still_has_a_dhuha():
    reykjavik = mosque(64.1466, -21.9426, "Atlantic/Reykjavik", method="mwl")
    times = wall(reykjavik, "2026-12-21", raw=True)
    assert estimated(reykjavik, "2026-12-21") == {"dhuha"}
    middle_s = (seconds(times["terbit"]) + seconds(times["zuhur"])) / 2
    assert seconds(times["dhuha"]) == pytest.approx(middle_s, abs=0.02)


@pytest.mark.parametrize("date", ["2026-06-21", "2026-12-21"])
def test_nearest_latitude_is_the_first_at_which_the_sun_rises_and_sets(date):
    chosen = mosque(*TROMSO, method="mwl")
    assert estimated(chosen, date) == ALL_BUT_ZUHUR
    southwards = (chosen | {"latitude": n / 100} for n in range(6750, 6500, -1))
    nearest = next(one for one in southwards if "maghrib" not in estimated(one, date))
    ours, theirs = wall(chosen, date), wall(nearest, date)
    assert all(abs(minutes_between(ours[time], theirs[time])) <= 2 for time in TIMES)


@pytest.mark.parametrize("date", ["2026-06-01", "2026-07-10", "2026-12-05", "2027-01-05"])
def test_nearest_day_borrows_that_days_times_around_todays_noon(date):
    timetable = Timetable(mosque(*TROMSO, method="mwl", polar_rule="nearest-day"))
    today = day_of(date)
    by_distance = sorted(range(today - 60, today + 60), key=lambda number: abs(number - today))
    nearest = next(day for day in map(timetable.day, by_distance) if not day.estimated & 4)
    ours = timetable.day(today)
    assert ours.estimated == 0b11101111
    assert ours.raw_s[4] == Timetable(mosque(0, *TROMSO[1:])).day(today).raw_s[4]
    for at in (3, 5):
        assert ours.raw_s[at] - ours.raw_s[4] == pytest.approx(
            nearest.raw_s[at] - nearest.raw_s[4], abs=300
        )
    daylight_s = ours.raw_s[6] - ours.raw_s[2]
    assert daylight_s == pytest.approx(nearest.raw_s[6] - nearest.raw_s[2], abs=600)


@pytest.mark.parametrize("latitude", [65.7, -66.5, 67.4, 69.6492, -78.2, 85])
@pytest.mark.parametrize("first", ["2020-03-01", "2098-03-01"])
def test_nearest_day_finds_the_nearest_with_one_more_look_at_the_sun(latitude, first):
    asked = []

    def sun(day, instants_ms):
        asked.append([day + at_ms // 86_400_000 for at_ms in instants_ms])
        return lean(day, instants_ms)

    def has_day_and_night(day):
        north, declination = map(math.radians, (latitude, lean(day, (43_200_000,))[0][0] / DEGREE))
        height = math.sin(math.radians(-50 / 60)) - math.sin(north) * math.sin(declination)
        return abs(height) < math.cos(north) * math.cos(declination) * math.cos(math.radians(7.5))

    timetable = Timetable(mosque(latitude, 0, 0, method="mwl", polar_rule="nearest-day"), sun)
    year = range(day_of(first), day_of(first) + 365)
    usable = {day for day in range(year[0] - 100, year[-1] + 100) if has_day_and_night(day)}
    assert set(year) - usable
    for day in set(year) - usable:
        asked.clear()
        timetable.day(day)
        _, looked_at = asked
        borrowed = next(other for other in looked_at if other in usable)
        assert abs(borrowed - day) == min(abs(other - day) for other in usable)


def test_imsak_is_ten_minutes_before_a_subuh_at_0402():
    chosen = mosque(-6.9207, 107.6069, "WIB")
    days = (wall(chosen, str(dates.from_day(day_of("2026-11-01") + n))) for n in range(30))
    assert next(times for times in days if times["subuh"] == "04:02")["imsak"] == "03:52"


def test_zero_is_a_latitude_a_longitude_a_zone_and_a_margin():
    chosen = mosque(0, 0, 0, margin_min=dict.fromkeys(TIMES[1:], 0))
    times = wall(chosen, "2026-04-15")  # when the equation of time is nothing
    assert (times["terbit"], times["zuhur"], times["maghrib"]) == ("05:56", "12:01", "18:05")


def test_marseille_on_the_day_the_clocks_change():
    chosen = mosque(43.2965, 5.3698, "Europe/Paris", method="mwl")
    before, after = wall(chosen, "2021-10-30"), wall(chosen, "2021-10-31")
    assert (before["maghrib"], after["maghrib"]) == ("18:33", "17:31")
    assert all(abs(minutes_between(before[time], after[time]) + 60) <= 2 for time in TIMES)


def test_each_time_takes_the_offset_in_force_at_its_own_instant():
    longyearbyen = mosque(78.22, 15.65, "Arctic/Longyearbyen", method="mwl")
    before, after = wall(longyearbyen, "2026-03-28"), wall(longyearbyen, "2026-03-29")
    assert abs(minutes_between(before["subuh"], after["subuh"])) < 10  # before 02:00
    assert minutes_between(before["zuhur"], after["zuhur"]) in (59, 60)


def test_the_midnight_sun_in_sweden_has_all_its_times():
    chosen = mosque(66.72, 17.72, "Europe/Stockholm", method="mwl")
    check_day(BOARD.timetable(chosen), day_of("2020-06-21"))
    assert wall(chosen, "2020-06-21")["zuhur"] == "12:52"
    assert estimated(chosen, "2020-06-21") == ALL_BUT_ZUHUR


@pytest.mark.parametrize("day", range(15, 32))
def test_berlin_in_late_may_keeps_isya_before_midnight(day):
    times = wall(mosque(*BERLIN, method="mwl"), f"2026-05-{day}")
    assert seconds("23:00") < seconds(times["isya"]) < seconds("23:40")
    assert seconds("02:25") < seconds(times["subuh"]) < seconds("02:50")


@pytest.mark.parametrize(
    ("point", "same_instants_in"),
    [((-43.8, -176.7, "13.75"), "-10.25"), ((1.87, -157.43, "Pacific/Kiritimati"), "-10")],
)
def test_across_the_date_line_a_date_has_its_own_times(point, same_instants_in):
    ahead = wall(mosque(*point, method="mwl"), "2024-01-06", raw=True)
    behind = mosque(*point[:2], same_instants_in, method="mwl")
    for time, text in wall(behind, "2024-01-05", raw=True).items():
        assert seconds(ahead[time]) == pytest.approx(seconds(text), abs=0.1)
