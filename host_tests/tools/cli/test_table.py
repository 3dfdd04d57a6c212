"""`--table`: the clock shows a mosque's own times, and refuses those that can't be."""

import datetime
import json

import pytest

from istiwa import BadInput, settings
from istiwa.hisab import TIMES, table_check
from istiwa.hisab.schedule import Timetable
from istiwa_tools.options.table_option import table_changes
from support import tables
from support.tables import IN_JAKARTA, IN_LONDON, LONDON, SIX

JAKARTA = ("--lat", "-6.17", "--lon", "106.83", "--tz", "WIB")


@pytest.fixture
def file(tmp_path):
    def write(rows, times=SIX):
        (tmp_path / "table.csv").write_text(tables.text(rows, times))
        return tmp_path / "table.csv"

    return write


@pytest.fixture
def shown(cli):
    def run(*words, first="2027-01-01", days=1):
        status, out, err = cli("times", *words, "--date", first, "--days", days, "--format", "json")
        assert status == 0, err
        return json.loads(out)["days"], err

    return run


def picked(days, times=SIX):
    return [[day["date"], *(day[time][:5] for time in times)] for day in days]


def test_a_year_is_shown_exactly_whatever_the_corrections(shown, file):
    rows = tables.rows(IN_LONDON, "2027-01-01", 365)
    days, err = shown(*LONDON, "--table", file(rows), "--correction", "5", days=365)
    assert picked(days) == picked(rows)
    assert {tuple(day["listed"]) for day in days} == {SIX}
    assert "2027-01-01 to 2027-12-31; no method, margin or correction moves its times" in err
    assert "the clock reckons imsak and dhuha" in err


def test_last_years_table_is_not_installed_in_silence(file, capsys):
    mosque = settings.updated(settings.defaults(), IN_JAKARTA)
    path = file(tables.rows(IN_JAKARTA, "2027-01-01", 31))
    table_changes(str(path), mosque, datetime.date(2028, 1, 2))
    assert "warning: the table doesn't cover 2028-01-02" in capsys.readouterr().err


def test_imsak_is_counted_back_from_the_tables_subuh_unless_the_table_has_it(shown, file):
    row = tables.rows(IN_JAKARTA, "2027-01-01", 1)[0] | {"subuh": "04:30", "imsak": "04:22"}
    flags = (*JAKARTA, "--imsak-before", 15)
    assert shown(*flags, "--table", file([row]))[0][0]["imsak"] == "04:15"
    assert shown(*flags, "--table", file([row], TIMES))[0][0]["imsak"] == "04:22"


@pytest.mark.parametrize(
    "changes",
    [
        IN_LONDON | {"method": "mwl"},  # isya after midnight
        IN_LONDON | {"method": "isna", "asar": "hanafi", "night_cap": "seventh"},
        IN_LONDON | {"method": "tehran"},
        IN_JAKARTA | {"place_class": "high-mountain"},
        {"latitude": 21.42, "longitude": 39.83, "zone_rule": "AST-3", "method": "umm-al-qura"},
        {"latitude": 69.65, "longitude": 18.96, "zone_rule": "CET-1", "method": "mwl"},
        {
            "latitude": 1.87,
            "longitude": -157.43,
            "zone": "Pacific/Kiritimati",
            "zone_rule": "LINT-14",
        },
    ],
    ids=str,
)
def test_any_methods_table_passes(shown, file, changes):
    rows = tables.rows(changes, "2027-01-01", 190)
    zone = changes.get("zone") or changes.get("zone_rule", "WIB-7")[-1]
    where = ("--lat", changes["latitude"], "--lon", changes["longitude"], "--tz", zone)
    assert picked(shown(*where, "--table", file(rows), days=190)[0]) == picked(rows)


def slipped(row):
    return dict(zip(SIX, [row[time] for time in ("imsak", *SIX)], strict=False))


@pytest.mark.parametrize(
    ("spoil", "says"),
    [
        (slipped, "zuhur on 2027-03-10 doesn't fit the sun"),
        (lambda row: {"subuh": row["terbit"]}, "subuh on 2027-03-10 doesn't fit the sun"),
        (lambda row: {"isya": row["maghrib"]}, "isya on 2027-03-10 doesn't fit the sun"),
        (lambda row: {"asar": row["maghrib"]}, "asar on 2027-03-10 doesn't fit the sun"),
        (lambda row: {"maghrib": "17:48"}, "maghrib on 2027-03-10 doesn't fit the sun"),
        (lambda row: {"subuh": "05:09"}, "subuh on 2027-03-10 is far from the days around it"),
        (lambda row: {"asar": ""}, "asar on 2027-03-10 is missing"),
    ],
)
def test_a_wrong_row_is_refused_by_its_number(cli, file, spoil, says):
    rows = tables.rows(IN_LONDON, "2027-03-01", 40)
    rows[9] |= spoil(rows[9])
    status, out, err = cli("times", *LONDON, "--table", file(rows))
    assert (status, out) == (2, "")
    assert f"table.csv: row 11: the table's {says}" in err


def test_a_missed_clock_change_is_refused_at_its_first_row(cli, file):
    rows = tables.rows(IN_LONDON | {"zone_rule": "GMT0"}, "2027-03-01", 40)
    err = cli("times", *LONDON, "--table", file(rows))[2]
    assert "row 29: the table's zuhur on 2027-03-28 is an hour from the sun's: is a clock" in err


@pytest.mark.parametrize(
    ("form", "says"),
    [
        ("table", "not in the table"),
        ("html", "Tabel jadwal masjid tidak memuat 31 Januari – 1 Februari"),
        ("csv", "2027-02-01"),
    ],
)
def test_past_its_end_the_clock_reckons_and_says_so(cli, shown, file, form, says):
    flags = (*JAKARTA, "--table", file(tables.rows(IN_JAKARTA, "2027-01-01", 30)))
    _, out, err = cli("times", *flags, "--date", "2027-01-30", "--days", 3, "--format", form)
    assert says in out
    assert "warning: the table doesn't cover 2027-01-31 to 2027-02-01" in err
    after = {"first": "2027-01-31", "days": 2}
    assert picked(shown(*flags, **after)[0], TIMES) == picked(shown(*JAKARTA, **after)[0], TIMES)


def test_a_table_without_years_is_for_every_year(shown, file):
    rows = tables.rows(IN_JAKARTA, "2027-01-01", 365)
    path = file([row | {"date": f"{row['date'][8:]}/{row['date'][5:7]}"} for row in rows])
    days, err = shown(*JAKARTA, "--table", path, first="2036-02-28", days=3)
    assert [day["isya"] for day in days] == [rows[at]["isya"] for at in (58, 58, 59)]
    assert "for every year" in err


def test_months_may_be_left_out(shown, file):
    rows = tables.rows(IN_JAKARTA, "2027-01-01", 190)[::70]
    days = shown(*JAKARTA, "--table", file(rows), days=190)[0]
    assert picked([day for day in days if day["listed"]]) == picked(rows)


def test_a_row_for_five_days_serves_all_five(shown, tmp_path):
    row = tables.rows(IN_JAKARTA, "2027-01-03", 1)[0] | {"date": "1-5"}
    (tmp_path / "a.csv").write_text("Januari 2027\n" + tables.text([row]))
    days, _ = shown(*JAKARTA, "--table", tmp_path / "a.csv", days=6)
    assert [bool(day["listed"]) for day in days] == [True] * 5 + [False]


def test_of_many_years_the_months_from_the_start_are_kept(shown, file):
    path = file(tables.rows(IN_JAKARTA, "2026-01-01", 1095)[::20])
    err = shown(*JAKARTA, "--table", path, first="2027-06-05")[1]
    assert "holds 14 months" in err and "for 2027-06-05, " in err and "2028-07-29; no" in err


@pytest.fixture
def backup(cli, file, tmp_path):
    """Of a clock built with a table for December 2090."""
    path = file(tables.rows(IN_JAKARTA, "2090-12-01", 31))
    flags = ("--board", "esp32-p10", "--out", tmp_path / "out", *JAKARTA, "--table", path)
    assert cli("build", *flags)[0] == 0
    stored = json.loads((tmp_path / "out" / "settings.json").read_bytes())
    (tmp_path / "backup.json").write_text(
        settings.export({k: stored[k] for k in settings.defaults()})
    )
    return "--settings", tmp_path / "backup.json"


def test_it_travels_in_a_backup_and_can_be_extended_or_removed(cli, shown, file, backup):
    eve = {"first": "2090-12-31", "days": 2}
    old, new = (tables.rows(IN_JAKARTA, first, 1) for first in ("2090-12-31", "2091-01-01"))
    assert picked(shown(*backup, **eve)[0][:1]) == picked(old)
    assert picked(shown(*backup, "--table", file(new), **eve)[0]) == picked(old + new)
    assert "listed" not in shown(*backup, "--table", "none", **eve)[0][0]

    status, _, err = cli("times", *backup, "--place", "kota surabaya")
    assert (status, "remove it with --table none" in err) == (2, True)
    assert cli("times", *backup, "--place", "kota surabaya", "--table", "none")[0] == 0


@pytest.mark.parametrize(
    ("flags", "says"),
    [(("times", *JAKARTA, "--raw"), "--raw"), (("sim", "--first-boot"), "--first-boot")],
)
def test_it_is_refused_where_it_could_not_count(cli, file, flags, says):
    status, _, err = cli(*flags, "--table", file(tables.rows(IN_JAKARTA, "2027-01-01", 1)))
    assert (status, says in err) == (2, True)


DAY = "- 0420 0540 - 1200 1525 1814 1929"


@pytest.mark.parametrize(
    "entries",
    [
        [""],
        ["2027-13 " + DAY],
        ["2027-01 " + DAY[2:]],
        ["2027-01 - m" + DAY[6:]],
        ["2027-01 é" + DAY[1:]],
        ["2027-01 " + DAY] * 2,
        ["0000-01 " + DAY, "2027-01 " + DAY],
    ],
    ids=str,
)
def test_a_damaged_entry_is_refused_and_never_stops_the_clock(entries):
    mosque = settings.defaults() | IN_JAKARTA | {"timetable": entries}
    with pytest.raises(BadInput, match="is damaged"):
        list(table_check.steps(mosque))
    assert Timetable(mosque).day(9862).minutes


def test_more_than_a_backup_could_carry_is_refused():
    entries = [f"2027-{month:02} - - - - - - - -".ljust(240, "-") for month in range(1, 13)]
    with pytest.raises(BadInput, match="too long"):
        list(table_check.steps(settings.defaults() | IN_JAKARTA | {"timetable": entries}))


def test_a_table_that_reached_the_clock_unchecked_is_not_followed_an_hour_wrong():
    mosque = settings.defaults() | IN_JAKARTA | {"timetable": ["2027-01 " + DAY]}
    assert Timetable(mosque).day(9862).listed
    assert not Timetable(mosque | {"zone_rule": "WITA-8"}).day(9862).listed
