import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from istiwa import BadInput
from istiwa.settings.coordinates import parse_pair
from istiwa.settings.slips import check_location
from istiwa_tools.geo import places, zones
from istiwa_tools.geo.coordinates import parse_both, parse_latitude, parse_longitude

LATITUDES = {
    "-6.2": -6.2, "-6,2": -6.2, " −6,2° ": -6.2, "– 6.2": -6.2, "+6.2": 6.2, "-6.2,": -6.2,
    "0": 0, "90": 90, "-90": -90, "-0°30'": -0.5, "0°30'S": -0.5, "6°12'S": -6.2,
    "6° 12' LS": -6.2, "-6° 12' LS": -6.2, "6º12’ ls": -6.2, "S 6°12.0'": -6.2, "S6.2": -6.2,
    "6,2 LS": -6.2, "5°33′ LU": 5.55, "6 12 S": -6.2, "-6:12:36": -6.21, "6°12'36\"S": -6.21,
    "6°12'36''S": -6.21, "6°12′36,0″ Lintang Selatan": -6.21, "6d12m36s": 6.21, "6d12m36S": -6.21,
    "-06° 12’ 36”": -6.21, "6.2 south": -6.2, "\u200e-6.2\u00a0": -6.2,
}  # fmt: skip
LONGITUDES = {
    "106.8": 106.8, "106°48' BT": 106.8, "106°48'E": 106.8, "74 BB": -74, "74°30'W": -74.5,
    "180": 180, "-180": -180,
}  # fmt: skip
UNREADABLE = [
    "", " ", "abc", "nan", "inf", "1e1", "-", "6.2.1", "--6", "6-", "6°60'", "6°10'60\"", "6.5°10'",
    "10'", "6 1 2 3", "-6 LU", "+6 S", "N 6 S", "6,2,1", "-6.175.392", "٦", "6_0", "1" * 500,
]  # fmt: skip
PAIRS = [
    "-6.2, 106.8", "-6.2,106.8", "-6.2 106.8", "-6,2 106,8", "-6,2, 106,8", "-6,2,106,8",
    "-6,2; 106,8", "(-6.2, 106.8)", "-6.2\t106.8\n", "6°12'00.0\"S 106°48'00.0\"E",
    "6° 12' LS, 106° 48' BT", "106°48' BT 6°12' LS", "S 6.2 E 106.8", "6.2°S 106.8°E",
    "-6 12 106 48", "lat: -6.2, lng: 106.8", "Longitude 106.8, Latitude -6.2",
    "geo:-6.2,106.8;u=10", "https://maps.example/?q=-6.2%2C106.8",
    "https://maps.example/maps/@-6.2,106.8,17z", "maps.example/maps/@-6.2,106.8,17z",
    "6°12' LS dan 106°48' BT",
    "https://maps.example/maps/place/Masjid/@-6.5,106.5,17z/data=!8m2!3d-6.2!4d106.8!16s",
    "https://maps.example/?mlat=-6.2&mlon=106.8#map=17/-6.5/106.5",
]  # fmt: skip


def refusal(function, *given):
    with pytest.raises(BadInput) as caught:
        function(*given)
    return caught.value


@pytest.mark.parametrize("text", LATITUDES)
def test_latitudes(text):
    assert parse_latitude(text) == pytest.approx(LATITUDES[text])


@pytest.mark.parametrize("text", LONGITUDES)
def test_longitudes(text):
    assert parse_longitude(text) == pytest.approx(LONGITUDES[text])


@pytest.mark.parametrize("text", UNREADABLE, ids=lambda text: repr(text[:12]))
def test_what_is_not_a_latitude_is_not_guessed_at(text):
    assert refusal(parse_latitude, text).code == "coordinate"


@pytest.mark.parametrize("text", PAIRS)
def test_pairs(text):
    assert parse_pair(text) == pytest.approx((-6.2, 106.8))


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("-6,106", "coordinate_pair"),  # one number, or two?
        ("6 10 20 30", "coordinate_pair"),
        ("6 S 7 S", "coordinate_pair"),
        ("1.5, 2.5, 3.5", "coordinate_pair"),
        ("https://maps.example/a1B2c3", "link"),
        ("106.8, -6.2", "swapped"),
        ("95, 106", "range"),
        ("-6, 181", "range"),
    ],
)
def test_refused_pairs(text, code):
    assert refusal(parse_pair, text).code == code


def test_range_and_swaps_in_separate_fields():
    assert refusal(parse_latitude, "95").code == "range"
    assert refusal(parse_longitude, "6 LS").code == "swapped"
    assert refusal(parse_both, "106,8", "-6,2").values == (-6.2, 106.8)


@given(st.integers(-324000, 324000), st.integers(-648000, 648000), st.sampled_from(".,"))
def test_any_point_survives_being_written_down(latitude_arcsec, longitude_arcsec, mark):
    def dms(arcsec, letters):
        size = abs(arcsec)
        return f"{size // 3600}°{size // 60 % 60}'{size % 60}{mark}0\"{letters[arcsec < 0]}"

    point = (latitude_arcsec / 3600, longitude_arcsec / 3600)
    decimal = ", ".join(f"{value:.7f}".replace(".", mark) for value in point)
    for text in (decimal, f"{dms(latitude_arcsec, 'NS')} {dms(longitude_arcsec, ('BT', 'BB'))}"):
        assert parse_pair(text) == pytest.approx(point, abs=1e-6)


@given(st.text() | st.text("0169-+.,°'\" SELBT:/@"))
def test_any_text_is_refused_or_on_earth(text):
    try:
        latitude, longitude = parse_pair(text)
    except BadInput:
        return
    assert abs(latitude) <= 90
    assert abs(longitude) <= 180


CERTAIN = [
    (6.2, 106.8, "WIB", "lost_minus"),
    (5.14, 119.42, "Asia/Makassar", "lost_minus"),
    (5.14, 119.42, "WIB", "lost_minus"),
    (40.7, 74.0, "America/New_York", "lost_minus"),
    (106.8, -6.2, "WIB", "swapped"),
    (-56.2, -34.9, "5", "zone_misfit"),
    (72.9, 1.9, "5", "swapped"),
    (-6.2, 106.8, "-7", "zone_misfit"),
    (-6.2, 106.8, "WIT", "zone_misfit"),
    (51.5, -0.1, "WIB", "zone_misfit"),
]
LIKELY = [
    (-74.0, 40.7, "America/New_York", "swapped"),  # or a station in Antarctica
    (6.2, 106.8, "7", "lost_minus"),
    (6.2, 106.8, "Asia/Bangkok", "lost_minus"),
    (-6.2, 106.8, "WITA", "zone_misfit"),
    (3.6, 98.7, "8", "zone_misfit"),
    (-6.2, 106.8, "UTC", "zone_misfit"),
    (-17.5, -149.6, "UTC", "zone_misfit"),
    (72.9, 19.1, "Asia/Kolkata", "swapped"),
]


@pytest.mark.parametrize(("latitude", "longitude", "zone", "code"), CERTAIN)
def test_a_clear_slip_is_refused(latitude, longitude, zone, code):
    assert refusal(check_location, latitude, longitude, zones.posix_rule(zone)).code == code


@pytest.mark.parametrize(("latitude", "longitude", "zone", "code"), LIKELY)
def test_a_likely_slip_is_only_reported(latitude, longitude, zone, code):
    assert check_location(latitude, longitude, zones.posix_rule(zone)).code == code


@pytest.mark.parametrize(
    ("latitude", "longitude", "zone"),
    [
        (-43.8, -176.7, "13.75"),
        (1.87, -157.4, "14"),
        (39.47, 75.99, "Asia/Shanghai"),
        (90, 0, "UTC"),
        (-90, 0, "Pacific/Auckland"),
        (0, 0, "0"),
        (1.35, 103.8, "8"),
        (5.98, 116.07, "8"),
        (10.3, 123.9, "Asia/Manila"),
        (5.03, 119.77, "Asia/Manila"),
        (5.56, 126.58, "WITA"),  # Miangas, Indonesia's northernmost island
    ],
)
def test_far_places_raise_no_doubt(latitude, longitude, zone):
    assert check_location(latitude, longitude, zones.posix_rule(zone)) is None


def test_no_city_of_the_zone_database_is_doubted():
    cities = {name: zones.city_of(name) for name in zones.all_rules() if "/" in name}
    assert len(cities) > 400
    assert [
        name for name, at in cities.items() if check_location(*at, zones.posix_rule(name))
    ] == []


def test_no_kemenag_place_is_doubted_and_none_in_java_can_lose_its_minus():
    for place in places.all_places():
        rule = zones.posix_rule(place.zone)
        assert check_location(place.latitude, place.longitude, rule) is None, place
        assert refusal(check_location, place.longitude, place.latitude, rule).code == "swapped"
        if place.latitude < -5.7:
            slip = refusal(check_location, -place.latitude, place.longitude, rule)
            assert slip.values == (place.latitude, place.longitude)


def test_micropython_reads_and_refuses_alike(micropython, tmp_path):
    calls = [("parse_pair", [text + "; 106 BT"]) for text in (*LATITUDES, *UNREADABLE, "95")]
    calls += [("parse_pair", [text]) for text in (*PAIRS, *UNREADABLE, "106.8, -6.2")]
    calls += [("check_location", [*c[:2], zones.posix_rule(c[2])]) for c in CERTAIN + LIKELY]
    (tmp_path / "calls.json").write_text(json.dumps(calls, ensure_ascii=False), encoding="utf-8")
    script = """
import json
from istiwa import BadInput
from istiwa.settings.coordinates import parse_pair
from istiwa.settings.slips import check_location
def outcome(name, given):
    try:
        result = globals()[name](*given)
    except BadInput as error:
        return error.code + " " + str(error)
    forms = {tuple: "%.6f %.6f", float: "%.6f"}
    return forms.get(type(result), "%s") % result
"""
    here = {}
    exec(script, here)
    script += "print(json.dumps([outcome(*call) for call in json.load(open('calls.json'))]))"
    assert json.loads(micropython(script, cwd=tmp_path)) == [here["outcome"](*c) for c in calls]
