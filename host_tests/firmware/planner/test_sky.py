"""Eclipses and the yearly rashdul kiblat on the wall, against the full engine."""

import pytest

from istiwa.hisab.civil import day_number
from istiwa.planner import sky, sky_pages
from istiwa.settings.whole import finish
from istiwa_tools import paths
from istiwa_tools.engine import eclipses, eclipses_build, qibla
from support.wall import Wall

pytestmark = pytest.mark.usefixtures("own_folder")
SYDNEY, TROMSO, LUXOR = (-33.87, 151.21), (69.65, 18.96), (25.69, 32.64)


@pytest.fixture
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def rows_of(year):
    days = range(day_number(year, 1, 1), day_number(year + 1, 1, 1))
    return sorted(row for row in finish(sky.steps(days)) if row[0] // 1440 in days)


def test_the_committed_table_has_what_the_generator_writes():
    lines = (paths.PACKAGE / "hisab" / "eclipses.txt").read_bytes().splitlines(True)
    first, last = (list(eclipses_build.rows(range(year, year + 1))) for year in (2026, 2099))
    assert (lines[:4], lines[-len(last) :]) == (first, last)
    assert sum(row[1] > 0 for year in eclipses_build.YEARS for row in rows_of(year)) == len(lines)


def test_the_yearly_moments_are_the_engines_to_the_minute():
    for year in eclipses_build.YEARS[::3]:
        moments = sorted(one.at for side in (False, True) for one in qibla.yearly(year, 0, 0, side))
        found = [row[0] for row in rows_of(year) if not row[1]]
        assert found == pytest.approx([at * 1440 for at in moments], abs=0.6)


@pytest.mark.parametrize(
    ("point", "year", "most_min"), [(SYDNEY, 2028, 1.5), (LUXOR, 2027, 1.5), (TROMSO, 2026, 3.5)]
)
def test_the_board_sees_what_the_engine_does(point, year, most_min):
    place, found = {"latitude": point[0], "longitude": point[1]}, []
    for row in rows_of(year):
        seen = [at for at in range(-row[1], row[1] + 1) if sky_pages._seen(place, row, at)]
        found += [row[0] + seen[0], row[0] + seen[-1]] if seen and row[1] else []
    visible = eclipses.visible(day_number(year, 1, 1), day_number(year + 1, 1, 1), *point)
    expected = [at * 1440 for one in visible for at in one.seen.get("partial", ())]
    assert expected and found == pytest.approx(expected, abs=most_min)


def test_an_eclipse_is_announced_from_three_days_before_until_it_ends():
    wall, eclipse = Wall(), "Gerhana bulan {} pukul 22:07 - 01:37. Mari sholat khusuf".format
    assert wall.says("2028-12-27 21:00") == []
    assert wall.says("2028-12-28 09:00") == [eclipse("3 hari lagi")]
    assert wall.says("2028-12-30 21:00") == [eclipse("besok")]
    assert wall.says("2029-01-01 01:30") == [eclipse("hari ini")]
    assert wall.says("2029-01-01 01:40") == []
    assert wall.says("2028-07-21 09:00")[0].startswith("Gerhana matahari besok pukul 07:39 - 10:23")
    assert wall.says("2027-02-20 09:00") == []  # penumbral
    assert wall.says("2026-08-12 09:00") == []  # in Europe
    assert Wall(pages=["clock"]).says("2028-12-30 21:00") == []


def test_the_last_minutes_before_the_rashdul_kiblat_are_counted_down():
    wall = Wall()
    assert wall.says("2027-05-26 09:00")[0].startswith("Rashdul kiblat 2 hari lagi pukul 16:18")
    assert wall.round("2027-05-28 16:15:20") == [("pair", 4, "KIBLAT 2m40d")]
    assert wall.says("2027-05-28 16:18:00") == ["Sekarang: kiblat searah matahari"]
    assert wall.says("2027-05-28 16:22:00") == wall.says("2027-01-13 09:00") == []


def test_where_the_sun_has_set_by_then_the_antipodes_day_is_announced():
    wall = Wall(latitude=-2.53, longitude=140.72, zone="WIT", zone_rule="WIT-9")
    assert wall.says("2027-05-27 09:00") == []
    assert "besok pukul 06:29: bayangan" in wall.says("2027-01-13 09:00")[0]


def test_an_eclipse_just_past_the_plan_s_end_can_be_timed_by_an_istiwa_clock():
    wall = Wall(istiwa_clock=True)
    for day in range(24, 28):
        assert wall.says(f"2028-12-{day} 21:00") == []
