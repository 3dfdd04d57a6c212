import datetime

import pytest

from istiwa import BadInput
from istiwa.hisab.civil import day_number
from istiwa.hisab.zone import Zone
from istiwa_tools import dates
from istiwa_tools.geo import zones


def named(name):
    return {"zone": zones.canonical_name(name), "zone_rule": zones.posix_rule(name)}


@pytest.mark.parametrize(
    ("typed", "label", "hours"),
    [
        ("wita", "WITA", 8),
        ("7", "UTC+7", 7),
        ("+07:00", "UTC+7", 7),
        ("GMT+7", "UTC+7", 7),
        ("-3.5", "UTC-3:30", -3.5),
        ("−3,5", "UTC-3:30", -3.5),
        ("-0:30", "UTC-0:30", -0.5),
        ("+0545", "UTC+5:45", 5.75),
        ("13.75", "UTC+13:45", 13.75),
        ("0", "UTC", 0),
        ("utc", "UTC", 0),
        ("asia/jayapura", "Asia/Jayapura", 9),
        ("Asia/Kuala Lumpur", "Asia/Kuala_Lumpur", 8),
    ],
)
def test_names_and_hours(typed, label, hours):
    assert zones.canonical_name(typed) == zones.canonical_name(label) == label
    assert Zone(zones.posix_rule(typed)).offset_s(0) == hours * 3600


@pytest.mark.parametrize(
    ("typed", "told"),
    [
        ("Asia/Jakarata", "Asia/Jakarta"),
        ("jakarta", "Asia/Jakarta"),
        ("Asia", "unknown zone"),
        ("../zones", "unknown zone"),
        ("", "unknown zone"),
        ("nan", "unknown zone"),
        ("15", "outside"),
        ("-13", "outside"),
        ("5.30", "5:30"),
    ],
)
def test_bad_zones(typed, told):
    with pytest.raises(BadInput, match=told):
        zones.posix_rule(typed)


@pytest.mark.parametrize(
    ("name", "date", "then", "now"),
    [("Asia/Tehran", (2018, 7, 1), 4.5, 3.5), ("Europe/Istanbul", (2015, 1, 1), 2, 3)],
)
def test_the_host_knows_rules_that_have_since_changed(name, date, then, now):
    day, settings = day_number(*date), named(name)
    assert zones.zone_of(settings).to_utc_s(day, 0) == day * 86400 - then * 3600
    assert Zone(settings["zone_rule"]).offset_s(day * 86400) == now * 3600
    assert zones.first_departure(name, day, 10) == day
    assert zones.first_departure(name, day_number(2024, 1, 1), 366) is None


def test_a_rule_of_ones_own_beats_the_name():
    assert zones.zone_of({"zone": "Asia/Tehran", "zone_rule": "AAA-4"}).offset_s(0) == 4 * 3600


def test_today_is_the_mosques_own():
    west = dates.today(named("-12"))
    assert (dates.today(named("14")) - west).days in (1, 2)


def test_dates():
    assert dates.parse_date("2024-2-29") == datetime.date(2024, 2, 29)
    assert dates.to_day(dates.from_day(9000)) == day_number(2024, 8, 22)
    for text in ("2026-02-30", "2026-13-01", "0000-01-01", "17-08-2026", "20260817", ""):
        with pytest.raises(BadInput, match="date"):
            dates.parse_date(text)
