"""Diyanet's short nights, in a year that has no published table."""

from itertools import pairwise

import pytest

from istiwa.hisab.schedule import Timetable
from support.hisab import day_of, estimated, minutes_between, mosque, wall

AMSTERDAM = (52.37, 4.89, "Europe/Amsterdam")
YEAR = range(day_of("2031-01-01"), day_of("2032-01-01"))


def test_a_dutch_summer_takes_a_share_of_the_night_and_says_so():
    chosen = mosque(*AMSTERDAM, method="diyanet")
    times = wall(chosen, "2031-06-21")
    night_min = 1440 - minutes_between(times["terbit"], times["maghrib"])
    dusk_min = minutes_between(times["maghrib"], times["isya"])
    assert 0.172 < dusk_min / night_min < 0.187
    assert minutes_between(times["subuh"], times["terbit"]) == pytest.approx(
        dusk_min * 18 / 16, abs=1.5
    )
    assert estimated(chosen, "2031-06-21") == {"imsak", "subuh", "isya"}
    assert not estimated(chosen, "2031-12-21")


@pytest.mark.parametrize("latitude", [44.6, 48.4, 48.7, 52.37, 60, 69.7])
def test_no_time_jumps_and_day_and_night_last_five_hours(latitude):
    timetable = Timetable(mosque(latitude, 15, 1, method="diyanet"))
    days = [timetable.day(day).minutes for day in YEAR]
    assert all(300 <= day[6] - day[2] <= 1140 for day in days)
    for today, tomorrow in pairwise(days):
        assert all(abs(tomorrow[at] - today[at] - 1440) <= 8 for at in (1, 2, 6, 7))
