import csv
import io
import json

import pytest

from istiwa import BadInput
from istiwa_tools.geo import places


def test_every_place_is_found_by_its_own_name_and_label():
    assert len(places.all_places()) == 517
    for place in places.all_places():
        assert places.find(place.name) == places.find(place.label) == place


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("bandung", "KOTA BANDUNG"),
        ("Kab Bogor", "KAB. BOGOR"),
        ("kabupaten bogor", "KAB. BOGOR"),
        ("  KAB.BOGOR ", "KAB. BOGOR"),
        ("kotamadya bogor", "KOTA BOGOR"),
        ("jakarta", "KOTA JAKARTA"),
        ("DKI Jakarta", "KOTA JAKARTA"),
        ("Kota Adm. Jakarta Selatan", "KOTA JAKARTA"),
        ("jogja", "KOTA YOGYAKARTA"),
        ("sleman", "KAB. SLEMAN"),
        ("tanjungpinang", "KOTA TANJUNG PINANG"),
        ("gunung kidul", "KAB. GUNUNGKIDUL"),
        ("kota baru", "KAB. KOTABARU"),
        ("kep. seribu", "KAB. KEPULAUAN SERIBU"),
        ("mentawai", "KAB. KEPULAUAN MENTAWAI"),
        ("banjar, jawa barat", "KOTA BANJAR"),
        ("kab banjar", "KAB. BANJAR"),
        ("Bireuën", "KAB. BIREUEN"),
    ],
)
def test_spelling_is_forgiven(typed, name):
    assert places.find(typed).name == name


def test_every_everyday_name_leads_to_a_place():
    for alias, name in places.RENAMED.items():
        assert places.find(alias) == places.find(name)


@pytest.mark.parametrize(
    ("typed", "told"),
    [
        ("banjar", "ambiguous: Kota Banjar (JAWA BARAT), Kab. Banjar (KALIMANTAN SELATAN)"),
        ("lombok", "Kab. Lombok Utara"),
        ("bali", "Kota Denpasar"),
        ("jawa", "more"),
        ("surabya", "did you mean Kota Surabaya"),
        ("mali", "unknown place"),
        ("london", "--lat"),
        ("kota", "unknown place"),
        ("", "unknown place"),
    ],
)
def test_a_name_that_picks_no_one_place_says_what_could(typed, told):
    with pytest.raises(BadInput) as caught:
        places.find(typed)
    assert told in str(caught.value)


def test_nearest_and_distance():
    assert places.nearest(-6.6, 106.79).name == "KOTA BOGOR"
    assert places.distance_km((0, 179.5), (0, -179.5)) == pytest.approx(111.2, abs=0.1)


def test_a_search_for_a_word_that_names_ignore_is_not_a_search_for_nothing():
    assert {place.province for place in places.search("DKI")} == {"DKI JAKARTA"}
    assert (len(places.search("")), places.search("?")) == (517, [])


def test_the_command_searches_and_says_that_points_are_fitted(cli):
    status, out, err = cli("places", "bogor")
    assert status == 0
    assert [line.split()[-1] for line in out.splitlines()] == ["lowland", "highland"]
    assert "fitted" in err
    assert "in doubt" in cli("places", "nias", "utara")[1]
    assert len(cli("places", "jawa", "barat")[1].splitlines()) == 27


def test_the_command_lists_everything_as_data(cli):
    rows = list(csv.DictReader(io.StringIO(cli("places", "--format", "csv")[1])))
    records = json.loads(cli("places", "--format", "json")[1])
    assert [{key: str(value) for key, value in record.items()} for record in records] == rows
    assert len(rows) == 517


def test_the_command_refuses_an_unknown_name(cli):
    status, out, err = cli("places", "bandunk")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "Kota Bandung" in err
