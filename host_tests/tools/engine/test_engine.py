"""The full engine against JPL's DE421, and the other sun models against their check values."""

from pathlib import Path

import numpy as np
import pytest
import skyfield_data
from skyfield.api import load, load_file

from istiwa.hisab import TIMES
from istiwa.hisab.fixed import DEGREE
from istiwa.hisab.methods import NAMES
from istiwa.hisab.schedule import Timetable
from istiwa.hisab.sun import SERIES
from istiwa_tools.engine import classic, fit_lean
from istiwa_tools.engine.full import JD_2000, SunTable, sun_at
from istiwa_tools.engine.reference import reference_times
from istiwa_tools.engine.suns import SUNS
from support.hisab import JAKARTA, day_of, mosque

DE421_DAYS = range(day_of("2020-01-01"), day_of("2053-09-01"), 97)


@pytest.fixture(scope="module")
def de421():
    """Declination and Greenwich hour angle in radians, at days of UT1."""
    kernel = load_file(Path(skyfield_data.__file__).parent / "data" / "de421.bsp")
    timescale = load.timescale(builtin=True)

    def sun(days_ut):
        time = timescale.ut1_jd(JD_2000 + days_ut)
        ra, dec, _ = kernel["earth"].at(time).observe(kernel["sun"]).apparent().radec("date")
        return dec.radians, np.radians(time.gast * 15) - ra.radians

    yield sun
    kernel.close()


def sexagesimal(whole, minutes, seconds):
    return whole + minutes / 60 + seconds / 3600


@pytest.mark.parametrize("point", [JAKARTA, (45, -93, -6), (-45, 170, 12)])
def test_the_full_engines_times_are_de421s_to_a_tenth_of_a_second(de421, point):
    latitude, longitude = np.radians(point[:2])
    days = np.array(DE421_DAYS)
    table = SunTable(DE421_DAYS[0], DE421_DAYS[-1])
    reference = reference_times(Timetable(mosque(*point)), DE421_DAYS, table)
    asar = np.arctan(1 / (1 + np.tan(np.abs(latitude - de421(days)[0]))))
    degrees = {"subuh": -20, "terbit": -1, "dhuha": 4.5, "maghrib": -1, "isya": -18}

    def miss(time, seconds):
        declination, hour_angle = de421(days + seconds / 86400)
        if time == "zuhur":
            return np.sin(hour_angle + longitude)
        swing = np.cos(latitude) * np.cos(declination) * np.cos(hour_angle + longitude)
        target = asar if time == "asar" else np.radians(degrees[time])
        return np.sin(latitude) * np.sin(declination) + swing - np.sin(target)

    worst_s = 0
    for time, found in reference.items():
        now, second_later = miss(time, found.seconds), miss(time, found.seconds + 1)
        worst_s = max(worst_s, np.abs(now / (second_later - now)).max())
    print(f"{point}: worst {worst_s:.4f} s")
    assert worst_s <= 0.1


def test_interpolating_the_full_sun_loses_nothing():
    instants = np.linspace(9000, 9400, 333)
    declination_deg, equation_s = SunTable(9000, 9400)(instants)
    assert np.abs(declination_deg - sun_at(instants).declination_deg).max() * 3600 < 0.001
    assert np.abs(equation_s - sun_at(instants).equation_of_time_s).max() < 0.001


def test_the_firmwares_series_are_what_the_fit_gives():
    fitted = {}
    exec(fit_lean.source(), fitted)
    for new, committed in zip(fitted["SERIES"], SERIES, strict=True):
        assert new == pytest.approx(committed, rel=1e-5, abs=1)


def test_duffett_smith_check_values():
    sun = classic.duffett_smith(2447369.5)
    assert sun.longitude_deg == pytest.approx(124.18695, abs=0.00001)
    assert sun.right_ascension_deg / 15 == pytest.approx(sexagesimal(8, 26, 4), abs=0.5 / 3600)
    assert sun.declination_deg == pytest.approx(sexagesimal(19, 12, 43), abs=0.5 / 3600)


def test_duffett_smith_done_right_on_devis_date():
    [(declination, _)] = SUNS["duffett-smith"](day_of("2022-03-30"), (5 * 3_600_000,))
    assert declination / DEGREE == pytest.approx(sexagesimal(3, 45, 29), abs=0.5 / 3600)


def test_duffett_smith_approx_check_values():
    sun = classic.duffett_smith_approx(2455196.5 - 2349)
    assert sun.longitude_deg == pytest.approx(123.580601, abs=0.000001)
    assert sun.right_ascension_deg / 15 == pytest.approx(sexagesimal(8, 23, 34), abs=0.5 / 3600)
    assert sun.declination_deg == pytest.approx(sexagesimal(19, 21, 10), abs=0.5 / 3600)


def test_anugraha_is_within_two_minutes_of_ephemeris_in_bone():
    day = day_of("2023-07-30")
    his = Timetable(mosque(-4.8, 120.3, "WITA", method="anugraha"), SUNS["anugraha"]).day(day)
    book = Timetable(mosque(-4.8, 120.3, "WITA", method="ephemeris")).day(day)
    assert his.minutes == pytest.approx(book.minutes, abs=2)


@pytest.mark.parametrize(
    ("name", "declination_arcsec", "equation_s"),
    [
        ("full", 0.01, 0.001),
        ("lean", 2, 0.2),
        ("anugraha", 70, 4),
        ("duffett-smith", 25, 6),
        ("duffett-smith-approx", 50, 14),
    ],
)
def test_each_sun_follows_the_full_one(name, declination_arcsec, equation_s):
    days = np.arange(day_of("2020-01-01"), day_of("2051-01-01"), 17)
    true = sun_at(days + 0.25)
    found = np.array([SUNS[name](int(day), (21_600_000,))[0] for day in days])
    worst_arcsec = np.abs(found[:, 0] / DEGREE - true.declination_deg).max() * 3600
    worst_s = np.abs(found[:, 1] / 1000 - true.equation_of_time_s).max()
    print(f"{name}: δ {worst_arcsec:.1f}″, e {worst_s:.2f} s")
    assert worst_arcsec <= declination_arcsec
    assert worst_s <= equation_s


@pytest.mark.parametrize("sun", SUNS)
def test_every_method_runs_on_every_sun(sun):
    for method in NAMES:
        chosen = mosque(*JAKARTA, method=method, subuh_angle_deg=19, isya_angle_deg=17)
        found, lean = (Timetable(chosen, model).day(9600) for model in (SUNS[sun], None))
        assert len(found.minutes) == len(TIMES)
        assert found.raw_s == pytest.approx(lean.raw_s, abs=20)
