import argparse
import shlex

import pytest

from istiwa import BadInput, settings
from istiwa_tools import dates
from istiwa_tools.options import where


@pytest.fixture
def ask(capsys):
    def run(line, default=None):
        parser = argparse.ArgumentParser()
        parser.add_argument("--method")
        where.add_where(parser)
        changes = where.where_changes(parser.parse_args(shlex.split(line)), default)
        settings.updated(settings.defaults(), changes)
        return changes, capsys.readouterr().err

    return run


def test_a_place_brings_its_zone_and_class(ask):
    changes, said = ask("--place 'kota bogor'")
    assert (changes["zone_rule"], changes["place_class"], said) == ("WIB-7", "highland", "")


def test_a_bare_name_is_the_city_and_the_regency_is_mentioned(ask):
    changes, said = ask("--place bogor")
    assert changes["place"] == "Kota Bogor"
    assert "Kab. Bogor" in said


def test_a_place_found_by_another_name_is_named(ask):
    assert "Kota Surakarta" in ask("--place solo")[1]
    assert "Kab. Garut" in ask("--place 'kota garut'")[1]


def test_a_doubted_place_is_warned_of(ask):
    assert "warning: Kab. Nias Utara's point is in doubt" in ask("--place 'nias utara'")[1]


def test_defaults(ask):
    assert ask("") == ({}, "")
    changes, said = ask("--elevation 12,5m", "jakarta")
    assert (changes["place"], changes["elevation_m"], said) == ("Kota Jakarta", 12.5, "")


def test_own_coordinates_take_the_nearest_class_unless_told_otherwise(ask):
    bandung = "--lat=-6,92 --lon '107°36 BT' --tz wib"
    changes, said = ask(bandung)
    assert (changes["latitude"], changes["place_class"]) == (-6.92, "highland")
    assert "class highland, as at Kota Bandung" in said
    changes, said = ask(bandung + " --class lowland")
    assert (changes["place_class"], said) == ("lowland", "")
    assert ask(bandung + " --method mwl")[1] == ""


def test_lat_takes_a_pair(ask):
    changes, _ = ask("--lat='-6.2, 106.8' --tz 7")
    assert (changes["latitude"], changes["longitude"]) == (-6.2, 106.8)


@pytest.mark.parametrize(
    "line",
    [
        "--lat=-43.95 --lon=-176.55 --tz Pacific/Chatham",
        "--lat 1.87 --lon=-157.43 --tz Pacific/Kiritimati",
        "--lat 43.8 --lon 87.6 --tz Asia/Shanghai",
        "--lat 1.3 --lon 103.85 --tz Asia/Singapore",
        "--lat 90 --lon 0 --tz UTC",
        "--lat=-90 --lon 180 --tz 0",
    ],
)
def test_far_places_pass_in_silence(ask, line):
    changes, said = ask(line)
    assert (changes["place_class"], said) == ("lowland", "")


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("--lat 35.7 --lon 139.7 --tz UTC", "doesn't fit"),
        ("--lat 6.2 --lon 106.8 --tz 7", "-6.2, 106.8"),
        ("--lat 33.9 --lon 151.2 --tz Australia/Sydney", "sign"),
    ],
)
def test_a_likely_slip_is_a_warning(ask, line, told):
    said = ask(line)[1]
    assert said.startswith("istiwa: warning:")
    assert told in said


def test_a_zone_that_one_rule_cannot_hold_is_warned_of(ask, monkeypatch):
    monkeypatch.setattr(dates, "today", lambda _: dates.parse_date("2018-01-01"))
    assert "departs from its rule on 2018-03-22" in ask("--lat 35.7 --lon 51.4 --tz Iran")[1]


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("--lat 95 --lon 106 --tz 7", "latitude 95 is outside"),
        ("--lat 95", "latitude 95 is outside"),
        ("--lat 106.8 --lon=-6.2 --tz 7", "swapped"),
        ("--lat 6.2 --lon 106.8 --tz WIB", "-6.2, 106.8"),
        ("--lat=-6.2 --tz 7", "needs --lon"),
        ("--lon 106 --tz 7", "needs --lat"),
        ("--lat=-5.1 --lon 119.4", "WITA"),
        ("--lat=-6.2 --lon 106.8 --tz Mars/Olympus", "unknown zone"),
        ("--place bogor --lat 1 --lon 2", "not both"),
        ("--place bogor --elevation high", "elevation"),
        ("--place bogor --elevation 1.200", "1200"),
        ("--tz WIB", "needs --lat"),
        ("--elevation 5", "need a place"),
    ],
)
def test_bad_input_names_its_cause_and_says_nothing_else(ask, capsys, line, told):
    with pytest.raises(BadInput, match=told):
        ask(line)
    assert capsys.readouterr().err == ""
