import numpy as np
import pytest
from skyfield.framelib import ecliptic_frame

SABANG = (5.89, 95.32), "WIB"
MERAUKE = (-8.49, 140.40), "WIT"


@pytest.mark.parametrize(
    ("where", "month", "conjunction", "altitude", "elongation"),
    [
        (SABANG, "1444-9", "2023-03-22T00:23:01+07:00", 8.73, None),
        (SABANG, "1446-1", "2024-07-06T05:57:16+07:00", 5.84, 8.17),
        (MERAUKE, "1446-1", "2024-07-06T05:57:16+07:00", 3.06, 6.91),
    ],
)
def test_bmkgs_figures(report, apart_s, where, month, conjunction, altitude, elongation):
    found = report("hilal", *where, "--month", month)
    assert found["date"] == conjunction[:10]
    assert apart_s(found["conjunction"], conjunction) <= 10
    assert found["altitude_deg"] == pytest.approx(altitude, abs=0.02)
    assert elongation is None or found["elongation_deg"] == pytest.approx(elongation, abs=0.02)


@pytest.mark.parametrize(
    ("point", "zone", "month"),
    [
        (*SABANG, "1448-9"),
        ((51.5, -0.13), "Europe/London", "1455-3"),
        ((-33.9, 18.4), "Africa/Johannesburg", "1470-12"),
        ((1.87, -157.43), "Pacific/Kiritimati", "1449-10"),
        ((-6.2, 106.8), "WIB", "1413-10"),
    ],
)
def test_against_skyfield(report, de421, point, zone, month):
    first = report("hilal", point, zone, "--month", month)
    around = de421.at(first["conjunction"], np.array([-2, 2]))
    sun, moon = (
        de421.see(b, None, around).frame_latlon(ecliptic_frame)[1] for b in ("sun", "moon")
    )
    assert np.sign(moon.degrees - sun.degrees).tolist() == [-1, 1]
    for found in (first, first["next_evening"]):
        assert found["sunset"].startswith(found["date"])
        at = de421.at(found["sunset"])
        assert de421.see("sun", point, at).altaz()[0].degrees == pytest.approx(-5 / 6, abs=0.006)
        altitude, azimuth, _ = de421.see("moon", point, at).altaz()
        apart = de421.see("moon", None, at).separation_from(de421.see("sun", None, at))
        assert found["unrefracted_altitude_deg"] == pytest.approx(altitude.degrees, abs=0.003)
        assert found["azimuth_deg"] == pytest.approx(azimuth.degrees, abs=0.003)
        assert found["elongation_deg"] == pytest.approx(apart.degrees, abs=0.001)
        assert found["age_h"] == pytest.approx(24 * (at - around[0]), abs=0.002)
        setting = de421.at(found["moonset"])
        altitude, _, distance = de421.see("moon", point, setting).altaz()
        limb = altitude.degrees + np.degrees(1738 / distance.km)
        assert limb == pytest.approx(-34 / 60, abs=0.003)
        assert found["lag_min"] == pytest.approx(1440 * (setting - at), abs=0.02)


def test_the_years_in_which_the_criteria_parted(report):
    def verdicts(month):
        found = report("hilal", (-7.8, 110.36), "WIB", "--month", month)
        return found["date"], found["first_day"], *found["verdicts"].values()

    # Muhammadiyah kept Idulfitri a day before Kemenag in 2023, and began Ramadan so in 2026.
    assert verdicts("1444-10") == (
        *("2023-04-20", "2023-04-22"),
        *(False, False, True, True, "not-visible"),
    )
    assert verdicts("1447-9") == (
        *("2026-02-17", "2026-02-19"),
        *(False, False, True, False, "not-visible"),
    )
    # Only Aceh met MABIMS for Ramadan in 2025.
    assert verdicts("1446-9")[:4] == ("2025-02-28", "2025-03-01", False, True)


def test_odehs_value_is_skyfields_at_the_best_time(report, de421):
    found = report("hilal", *SABANG, "--month", "1444-9")
    at = de421.at(found["sunset"], found["lag_min"] * 60 * 4 / 9)
    sun, moon = (de421.see(body, SABANG[0], at) for body in ("sun", "moon"))
    width = 60 * np.degrees(1738 / moon.distance().km)
    width *= 1 - np.cos(moon.separation_from(sun).radians)
    least = 7.1651 - 6.3226 * width + 0.7319 * width**2 - 0.1018 * width**3
    arc = moon.altaz()[0].degrees - sun.altaz()[0].degrees
    assert found["odeh_v"] == pytest.approx(arc - least, abs=0.01)
    assert found["verdicts"]["odeh"] == "maybe-naked-eye"


def test_a_height_delays_sunset_and_a_date_picks_its_month(report, apart_s):
    low = report("hilal", *SABANG, "--date", "2024-07-07")
    high = report("hilal", *SABANG, "--date", "2024-07-07", "--elevation", "400")
    assert (low["year"], low["month"], low["date"]) == (1446, 1, "2024-07-07")
    assert apart_s(low["sunset"], high["sunset"]) == pytest.approx(154, abs=2)  # 35.2′ of dip
