"""The firmware, in the boards' arithmetic, against the full engine in every year 2020–2099."""

import pytest

from istiwa.hisab.methods import NAMES
from istiwa_tools.engine import accuracy
from istiwa_tools.engine.full import SunTable
from support.board_arithmetic import BOARD
from support.hisab import JAKARTA, day_of, mosque


@pytest.fixture(scope="module")
def sun():
    return SunTable(accuracy.DAYS[0], accuracy.DAYS[-1])


@pytest.mark.parametrize(
    ("point", "limit_s", "changes"),
    [
        (JAKARTA, 0.5, {}),
        ((0, 179.9, 12), 0.5, {"asar": "hanafi"}),
        ((15, -90, -6), 0.5, {"place_class": "high-mountain"}),
        ((-15, -172, 13), 0.5, {"place_class": "highland"}),
        ((30, 31.2, "Africa/Cairo"), 1, {}),
        ((45, -93.3, "America/Chicago"), 1, {}),
        ((-45, 170, "Pacific/Auckland"), 1, {"asar": "hanafi"}),
    ],
)
def test_kemenag_times(sun, point, limit_s, changes):
    days = accuracy.DAYS[::13]
    worst = accuracy.worst_errors(BOARD.timetable(mosque(*point, **changes)), days, sun)
    assert [one.compared for one in worst.values()] == [len(days)] * 7
    assert max(one.error_s for one in worst.values()) <= limit_s


@pytest.mark.parametrize("method", NAMES[1:])
@pytest.mark.parametrize(
    ("point", "limit_s"), [((-15, 130, 9), 0.5), ((44.4, 8, "Europe/Rome"), 1)]
)
def test_every_other_method(sun, method, point, limit_s):
    chosen = mosque(*point, method=method, elevation_m=900, subuh_angle_deg=19, isya_angle_deg=16)
    days = accuracy.DAYS[::293]
    worst = accuracy.worst_errors(BOARD.timetable(chosen), days, sun)
    assert len(worst) >= 5
    assert all(one.compared == len(days) and one.error_s <= limit_s for one in worst.values())


@pytest.mark.parametrize("latitude", [48, 55, -64, 70, 85])
def test_beyond_45_degrees_an_error_is_under_a_second_or_a_few_arcseconds(sun, latitude):
    timetable = BOARD.timetable(mosque(latitude, 15, 1, method="mwl", night_cap="half"))
    worst = accuracy.worst_errors(timetable, accuracy.DAYS[::61], sun)
    assert len(worst) >= 5  # so near the pole, some may never come from the sun
    assert not any(one.faults for one in worst.values())


@pytest.mark.parametrize("latitude", [89, -89.6, 89.9])
def test_by_the_pole_a_sunrise_that_the_declination_decides_is_solved_too(sun, latitude):
    timetable = BOARD.timetable(mosque(latitude, 0, 0))
    for equinox in (
        day_of(f"{year}-{date}") for year in (2040, 2071) for date in ("03-20", "09-22")
    ):
        worst = accuracy.worst_errors(timetable, range(equinox - 8, equinox + 8), sun)
        assert not any(one.faults for one in worst.values())
