"""What a board of all the times is told, from the settings to `View.day`."""

import pytest

from istiwa.hisab import TIMES
from istiwa.hisab.civil import day_number
from istiwa.hisab.schedule import Timetable
from support.mosque import jakarta, utc_s
from support.planning import Playing


def told(playing, when):
    playing.at(utc_s(when))
    return playing.view.day(), TIMES[playing.view.times[2]]


def timetable(*date):
    minutes = Timetable(jakarta()).day(day_number(*date)).minutes
    return ["{:02}:{:02}".format(*divmod((each + 420) % 1440, 60)) for each in minutes]


def test_the_marked_row_follows_the_day_and_brings_tomorrows_times_after_isya(clock):
    # On this Thursday the adzans are at 04:43, 12:00, 15:21, 17:58 and 19:08.
    today, tomorrow = timetable(2023, 8, 17), timetable(2023, 8, 18)
    assert today != tomorrow
    for time, row, times, zuhur, hijri in (
        ("00:00", "subuh", today, "DZUHUR", "1445 1 30"),
        ("06:00", "zuhur", today, "DZUHUR", "1445 1 30"),
        ("12:05", "zuhur", today, "DZUHUR", "1445 1 30"),
        ("12:30", "asar", today, "DZUHUR", "1445 1 30"),
        ("17:58", "maghrib", today, "DZUHUR", "1445 2 1"),
        ("19:12", "isya", today, "DZUHUR", "1445 2 1"),
        ("20:00", "subuh", tomorrow, "JUM'AT", "1445 2 1"),
    ):
        day, marked = told(clock, f"2023-08-17 {time}")
        assert (marked, day[:8], day[12].split("\v")[0]) == (row, times, zuhur)
        assert " ".join(day[16:]) == "2023 8 17 " + hijri


def test_in_ramadan_imsak_is_next_until_its_call_is_over(clock):
    imsak, subuh = timetable(2027, 2, 18)[:2]
    assert told(clock, "2027-02-17 23:00")[1] == "imsak"
    assert told(clock, f"2027-02-18 {imsak}")[1] == "imsak"
    clock.at(utc_s(f"2027-02-18 {subuh}") - 120)
    assert TIMES[clock.view.times[2]] == "subuh"


def test_nothing_is_told_without_a_trusted_time(clock):
    assert told(clock, "2023-08-17 09:00")[0]
    clock.clock.trusted = False
    clock.player.tick()
    assert clock.view.day() == []


@pytest.fixture
def clock(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Playing(jakarta())
