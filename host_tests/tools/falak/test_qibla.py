import numpy as np
import pytest

JAKARTA = (-6.2088, 106.8456), "WIB"
LONDON = (51.5074, -0.1278), "Europe/London"
NEW_YORK = (40.7128, -74.006), "America/New_York"
JAYAPURA = (-2.53, 140.72), "WIT"
KIRITIMATI = (1.87, -157.43), "Pacific/Kiritimati"


@pytest.mark.parametrize(
    ("where", "azimuth"), [(JAKARTA, 295.152), (LONDON, 118.987), (NEW_YORK, 58.482)]
)
def test_published_azimuths(report, where, azimuth):
    found = report("qibla", *where)
    assert found["azimuth_deg"] == pytest.approx(azimuth, abs=0.001)
    assert 0.05 < abs(found["ellipsoid_azimuth_deg"] - azimuth) < 0.2


@pytest.mark.parametrize("where", [JAKARTA, LONDON, KIRITIMATI])
@pytest.mark.parametrize("date", ["2027-01-04", "2027-06-21", "2027-10-20"])
def test_the_shadows_are_all_that_skyfield_finds(report, de421, where, date):
    found = report("qibla", *where, "--date", date)
    (day,) = found["days"]
    offset = day["rashdul"][0]["time"][-6:] if day["rashdul"] else found["yearly"][0]["time"][-6:]

    def across(time):
        altitude, azimuth, _ = de421.see("sun", where[0], time).altaz()
        return altitude.degrees, np.radians(azimuth.degrees - found["azimuth_deg"])

    altitude, turn = across(de421.at(f"{date}T00:00{offset}", np.arange(0, 86401, 1200)))
    passes = (np.diff(np.sin(turn) > 0) & (altitude[1:] + altitude[:-1] > 0)).sum()
    assert len(day["rashdul"]) == passes
    for shadow in day["rashdul"]:
        assert shadow["time"].startswith(date)
        _, (before, after) = across(de421.at(shadow["time"], np.array([-1, 1])))
        assert np.sin(before) * np.sin(after) < 0
        assert shadow["shadow"] == ("away" if np.cos(before) > 0 else "toward")


@pytest.mark.parametrize(("year", "days"), [(2020, (27, 15)), (2027, (28, 16))])
def test_the_yearly_moments_are_bmkgs(report, apart_s, year, days):
    found = report("qibla", *JAKARTA, "--date", f"{year}-01-01")
    may, july = found["yearly"]
    assert apart_s(may["time"], f"{year}-05-{days[0]}T16:18+07:00") < 30
    assert apart_s(july["time"], f"{year}-07-{days[1]}T16:27+07:00") < 30
    assert may["shadow"] == "away" and found["yearly_antipode"] == []


def test_where_the_sun_has_set_by_then_the_antipode_serves(report, de421):
    found = report("qibla", *JAYAPURA, "--date", "2027-01-01")
    assert all(moment["sun_altitude_deg"] < 0 for moment in found["yearly"])
    assert [moment["time"][:7] for moment in found["yearly_antipode"]] == ["2027-01", "2027-11"]
    for moment in found["yearly_antipode"]:
        azimuth = de421.see("sun", JAYAPURA[0], de421.at(moment["time"])).altaz()[1].degrees
        assert azimuth + 180 == pytest.approx(found["azimuth_deg"], abs=0.1)
        assert moment["shadow"] == "toward"


@pytest.mark.parametrize("typed", ["287.5", "287,5", "287°30'", "287 30 0", "287.5°", "287:30"])
def test_a_mosque_that_faces_left_of_the_kiblat_turns_right(report, typed):
    assert report("qibla", *JAKARTA, "--measured", typed)["measured"] == {
        "azimuth_deg": 287.5,
        "off_deg": pytest.approx(-7.652, abs=0.001),
        "turn": "right",
        "miss_km": 805,
        "cm_per_10_m": pytest.approx(1000 * np.tan(np.radians(7.652)), abs=0.1),
    }


@pytest.mark.parametrize(
    ("measured", "words"),
    [
        ("287.5", "Keep its right end, and move its left end straight forward by 134 cm"),
        ("300", "Keep its left end, and move its right end straight forward by 85 cm"),
        ("295.15", "need no change"),
        ("25", "mark the rows afresh"),
    ],
)
def test_the_advice(cli, measured, words):
    where = ("--lat", "-6.2088", "--lon", "106.8456", "--tz", "WIB")
    status, out, err = cli("qibla", *where, "--language", "en", "--measured", measured)
    assert (status, err) == (0, "") and words in " ".join(out.split())
