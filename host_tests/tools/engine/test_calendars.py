import numpy as np
import pytest
from skyfield import almanac
from skyfield.api import Loader, wgs84
from skyfield_data import get_skyfield_data_path

from istiwa.hisab.civil import day_number
from istiwa.hisab.hijri import Hijri
from istiwa_tools import paths
from istiwa_tools.engine import calendars, calendars_build, takdir_build
from istiwa_tools.engine.moon import Evening

ARCSEC = 1 / 3600


@pytest.mark.parametrize(
    ("name", "writer"), [("calendars", calendars_build), ("takdir", takdir_build)]
)
def test_the_committed_table_is_what_the_generator_writes(name, writer):
    assert (paths.PACKAGE / "hisab" / f"{name}.txt").read_text(encoding="utf-8") == writer.text()


@pytest.mark.filterwarnings("ignore:The file finals2000A")
def test_sunset_and_the_moon_agree_with_de421():
    load = Loader(get_skyfield_data_path())
    bodies, scale = load("de421.bsp"), load.timescale(builtin=True)
    earth, sun, moon = bodies["earth"], bodies["sun"], bodies["moon"]
    observer = earth + wgs84.latlon(5.9, 95.3)
    calendar = Hijri({"hijri_calendar": "mabims", "hijri_shift_days": 0, "hijri_moves": []})
    for index in range(12 * 1442, 12 * 1474, 7):
        day = calendar.start(index) - 1
        sky = Evening(day, 5.9, 95.3)
        at = scale.ut1_jd(2451544.5 + sky.sunset)
        span = scale.ut1_jd(2451544.5 + day), scale.ut1_jd(2451545.5 + day)
        (sunset,), _ = almanac.find_settings(observer, sun, *span)
        assert abs(sunset - at) * 86400 < 1.5  # Skyfield allows for the Sun's parallax
        altitude = observer.at(at).observe(moon).apparent().altaz()[0].degrees
        apart = (
            earth.at(at)
            .observe(moon)
            .apparent()
            .separation_from(earth.at(at).observe(sun).apparent())
        )
        assert sky.moon_altitude_deg(topocentric=True) == pytest.approx(altitude, abs=ARCSEC)
        assert sky.elongation_deg(sky.sunset) == pytest.approx(apart.degrees, abs=ARCSEC)
    bodies.close()


def test_elongation_changes_sign_at_conjunction():
    day = day_number(2026, 2, 17)  # new moon at 12:01 UT
    before, after = Evening(day, 0, 0).elongation_deg(day + np.array([719, 723]) / 1440)
    assert before < 0 < after


def test_ramadan_1447_rests_on_alaska():
    day = day_number(2026, 2, 17)
    california = Evening(day, 40.4, -124.4)
    assert california.elongation_deg(day + 1) < california.elongation_deg(california.sunset) < 8
    assert calendars.khgt(day)
    assert not calendars.mabims(day)


def test_the_rule_that_extends_umm_al_qura_gives_its_published_months():
    calendar = Hijri({"hijri_calendar": "umm-al-qura", "hijri_shift_days": 0, "hijri_moves": []})
    months = range(12 * 1423, 12 * 1501)
    short = {at: calendar.start(at + 1) - calendar.start(at) == 29 for at in months}
    misses = [at for at in months if calendars.makkah_rule(calendar.start(at) + 28) != short[at]]
    assert len(misses) <= 2
