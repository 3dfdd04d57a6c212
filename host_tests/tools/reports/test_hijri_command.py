import json

import pytest


def test_csv_as_scripts_expect_it(cli):
    assert cli("hijri", "--date", "2026-02-18", "--days", 2, "--format", "csv") == (
        0,
        "date,year,month,day\n2026-02-18,1447,8,30\n2026-02-19,1447,9,1\n",
        "",
    )


def test_table_and_json(cli):
    khgt = ("hijri", "--calendar", "khgt", "--date", "2026-02-18")
    assert cli(*khgt)[1].split() == "2026-02-18 Rabu Legi 1 Ramadan 1447 H".split()
    assert "Wednesday" in cli(*khgt, "--language", "en")[1]
    assert json.loads(cli(*khgt, "--format", "json")[1]) == [
        {"date": "2026-02-18", "year": 1447, "month": 9, "day": 1, "pasaran": "Legi"}
    ]


def test_moves_and_shifts_from_flags_or_a_settings_file(cli, tmp_path):
    file = tmp_path / "settings.json"
    file.write_text('{"format": 1, "hijri_moves": [{"year": 1447, "month": 9, "days": -1}]}')
    for flags in (("--hijri-move", "1447-9:-1"), ("--hijri-shift", "+1"), ("--settings", file)):
        assert "1 Ramadan" in cli("hijri", "--date", "2026-02-18", *flags)[1]


@pytest.mark.parametrize(
    ("calendar", "date", "told"),
    [
        ("mabims", "1945-08-17", "arithmetic"),
        ("khgt", "2200-01-01", "arithmetic"),
        ("mabims", "2020-01-01", "dates from 1443"),
        ("umm-al-qura", "2080-01-01", "published to 1500"),
    ],
)
def test_dates_beyond_a_calendars_authority_say_so(cli, calendar, date, told):
    status, out, err = cli("hijri", "--calendar", calendar, "--date", date)
    assert status == 0
    assert out.startswith(date)
    assert told in err


@pytest.mark.parametrize(
    "flags",
    [
        "--date 2026-02-30",
        "--date 0600-01-01",
        "--date 9999-12-31 --days 2",
        "--days 0",
        "--calendar julian",
        "--hijri-shift 3",
        "--hijri-move ramadan",
        "--hijri-move 1447-13:1",
        "--hijri-move 1447-9:-1 --hijri-move 1447-10:0",
    ],
)
def test_bad_input(cli, flags):
    status, out, err = cli("hijri", *flags.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
