import numpy as np
import pytest
from skyfield import eclipselib

JAKARTA = (-6.2088, 106.8456), "WIB"


def test_bmkgs_total_lunar_eclipse(report, apart_s):
    (found,) = report("eclipses", *JAKARTA, "--year", 2026)
    assert (found["kind"], found["type"], found["prayer"]) == ("lunar", "total", True)
    times = found["contacts"] | {"maximum": found["maximum"]}
    for name, time in (
        ("partial_begins", "16:49:46"),
        ("total_begins", "18:03:56"),
        ("maximum", "18:33:39"),
        ("total_ends", "19:03:23"),
        ("partial_ends", "20:17:33"),
    ):
        assert apart_s(times[name], f"2026-03-03T{time}+07:00") <= 6
    assert found["visible_from"][11:16] == "18:06"  # it rises eclipsed


def test_only_what_the_place_sees_in_its_own_year(report):
    def listed(*where):
        return [(one["maximum"][:16], one["kind"]) for one in report("eclipses", *where)]

    assert listed(*JAKARTA, "--year", 2028) == [
        ("2028-07-07T01:19", "lunar"),
        ("2028-07-22T08:55", "solar"),
        ("2028-12-31T23:52", "lunar"),
    ]
    assert listed((-2.53, 140.72), "WIT", "--year", 2029)[0] == ("2029-01-01T01:52", "lunar")
    assert ("2027-08-02T18:34", "solar") in listed((5.89, 95.32), "WIB", "--year", 2027)
    assert {kind for _, kind in listed((-5.14, 119.42), "WITA", "--year", 2027)} == {"lunar"}


@pytest.mark.parametrize("year", [2027, 2032, 2046])
def test_two_antipodes_see_all_of_skyfields_lunar_eclipses(report, de421, year):
    found = {
        one["maximum"]: one
        for point in ((0, 10), (0, -170))
        for one in report("eclipses", point, "UTC", "--year", year)
        if one["kind"] == "lunar"
    }
    span = (de421.at(f"{at}-01-01T00:00Z") for at in (year, year + 1))
    times, kinds, details = eclipselib.lunar_eclipses(*span, de421.bodies)
    assert len(found) == len(times)
    for at, (maximum, one) in enumerate(sorted(found.items())):
        # Skyfield's search leaves out the Moon's light time, a second or two.
        assert abs(de421.at(maximum) - times[at]) * 86400 < 5
        assert one["type"] == eclipselib.LUNAR_ECLIPSES[kinds[at]].lower()
        assert one["prayer"] <= bool(kinds[at])
        if kinds[at]:
            assert one["magnitude"] == pytest.approx(details["umbral_magnitude"][at], abs=0.01)


@pytest.mark.parametrize(
    ("point", "year", "kind"),
    [
        ((-2.99, 104.76), 2016, "total"),  # Palembang
        ((0.8, 102.05), 2019, "annular"),  # Siak
        (JAKARTA[0], 2028, "partial"),
    ],
)
def test_solar_contacts_are_skyfields(report, de421, point, year, kind):
    (found,) = (e for e in report("eclipses", point, "WIB", "--year", year) if e["kind"] == "solar")
    assert found["type"] == kind

    def discs(time, later_s):
        sun, moon = (
            de421.see(b, point, de421.at(time, np.array(later_s))) for b in ("sun", "moon")
        )
        apart = sun.separation_from(moon).radians
        return apart, 696000 / sun.distance().km, 1737.5 / moon.distance().km

    for name, time in found["contacts"].items():
        apart, sun, moon = discs(time, [-5, 5])
        touching = sun + moon if name.startswith("partial") else abs(sun - moon)
        assert np.prod(apart - touching) < 0
    apart, sun, moon = discs(found["maximum"], [-4, 0, 4])
    assert apart.argmin() == 1
    assert found["magnitude"] == pytest.approx(((sun + moon - apart) / 2 / sun)[1], abs=0.001)
