import csv
import json
import math
import re
import subprocess
import sys

import pytest

from istiwa import settings
from istiwa.hisab import TIMES, methods
from istiwa.hisab.methods import NAMES
from istiwa_tools.reports.notation import clock, dms
from support.hisab import JAKARTA, mosque, seconds, wall

HERE = ("--lat", JAKARTA[0], "--lon", JAKARTA[1], "--tz", "WIB")
TROMSO = ("--lat", 69.65, "--lon", 18.96, "--tz", "Europe/Oslo", "--method", "mwl")
DATE = ("--date", "2026-08-17")


@pytest.fixture
def rows(cli):
    def run(*words):
        status, out, err = cli("times", *words, "--format", "csv")
        assert status == 0, err
        return list(csv.DictReader(out.splitlines()))

    return run


def test_csv_is_what_a_board_shows(rows):
    found = rows(*HERE, "--date", "2028-02-28", "--days", 3)
    assert [row["date"] for row in found] == ["2028-02-28", "2028-02-29", "2028-03-01"]
    assert ",".join(found[0]) == "date,imsak,subuh,terbit,dhuha,zuhur,asar,maghrib,isya"
    for row in found:
        assert row == {"date": row["date"]} | wall(mosque(*JAKARTA), row["date"])


def test_raw_is_before_margin_and_rounding(rows):
    [raw], [shown] = rows(*HERE, *DATE, "--raw"), rows(*HERE, *DATE)
    assert all(re.fullmatch(r"\d\d:\d\d:\d\d\.\d\d", raw[time]) for time in TIMES)
    assert 120 <= seconds(shown["maghrib"]) - seconds(raw["maghrib"]) < 180


def test_another_sun_gives_slightly_other_times(rows):
    lean, full, rough = (
        seconds(rows(*HERE, *DATE, "--raw", "--sun", sun)[0]["zuhur"])
        for sun in ("lean", "full", "duffett-smith-approx")
    )
    assert abs(lean - full) < 0.2 < 2 < abs(rough - full) < 15


@pytest.mark.parametrize(
    ("local_ms", "raw", "text"),
    [
        (86_400_000 + 27 * 60_000, False, "00:27+1"),
        (-60_000, False, "23:59-1"),
        (59_996, True, "00:01:00.00"),
        (86_399_996, True, "00:00:00.00+1"),
        (-10, True, "23:59:59.99-1"),
    ],
)
def test_neighbouring_dates_and_carries(local_ms, raw, text):
    assert clock(local_ms, raw) == text


def test_angles_carry_and_keep_their_sign():
    assert (dms(0.99999999), dms(-0.5), dms(-1e-9)) == ("1°00′00.0″", "−0°30′00.0″", "0°00′00.0″")


def test_estimates_are_marked_in_every_format(cli):
    words = ("times", *TROMSO, "--date", "2026-06-21")
    assert re.search(r"00:\d\d\+1\*.*\n\n\* estimated", cli(*words)[1])
    assert "estimated" in cli(*words, "--format", "csv")[2]
    assert "*" not in cli(*words, "--format", "csv")[1]
    [day] = json.loads(cli(*words, "--format", "json")[1])["days"]
    assert day["estimated"] == [time for time in TIMES if time != "zuhur"]
    assert "estimated" not in cli("times", *HERE, *DATE)[1]


def test_a_past_date_follows_the_zones_history(rows):
    tehran = ("--lat", 35.7, "--lon", 51.4, "--tz", "Asia/Tehran")
    then, now = (rows(*tehran, "--date", f"{year}-06-01")[0] for year in (2018, 2026))
    assert seconds(then["zuhur"]) - seconds(now["zuhur"]) == 3600


def test_a_date_before_a_zone_crossed_the_date_line(rows):
    [row] = rows("--lat", -13.83, "--lon", -171.76, "--tz", "Pacific/Apia", "--date", "2010-06-01")
    assert row["zuhur"] == "12:26"


@pytest.mark.parametrize(
    ("words", "changes"),
    [
        ("--method Umm_Al_Qura --asar Hanafi", {"method": "umm-al-qura", "asar": "hanafi"}),
        ("--margin 0", {"margin_min": dict.fromkeys(TIMES[1:], 0)}),
        ("--margin Dzuhur=5,isha=0", {"margin_min": {"zuhur": 5, "isya": 0}}),
        (
            "--correction -1 --correction asar=+2",
            {"correction_min": dict.fromkeys(TIMES[1:], -1) | {"asar": 2}},
        ),
        (
            "--method ephemeris --sun-hour 23 --imsak-before 0",
            {"method": "ephemeris", "sun_hour_ut": 23, "imsak_before_min": 0},
        ),
        (
            "--method custom --subuh-angle -19,5 --isya-after 70",
            {"method": "custom", "subuh_angle_deg": 19.5, "isya_after_min": 70},
        ),
    ],
)
def test_flags_are_settings(rows, words, changes):
    [row] = rows(*HERE, *DATE, *words.split())
    assert row == {"date": DATE[1]} | wall(mosque(*JAKARTA, **changes), DATE[1])


def test_a_clocks_backup_gives_that_clocks_times_and_flags_override_it(rows, tmp_path):
    chosen = mosque(
        -7.8, 110.4, "WIB", method="hambali", elevation_m=300, correction_min={"isya": 4}
    )
    backup = tmp_path / "backup.json"
    backup.write_text(settings.export(chosen), encoding="utf-8")
    date = {"date": DATE[1]}
    assert rows("--settings", backup, *DATE) == [date | wall(chosen, DATE[1])]
    overridden = rows("--settings", backup, *DATE, "--method", "mwl")
    assert overridden == [date | wall(chosen | {"method": "mwl"}, DATE[1])]


def test_a_month_and_a_ramadan(rows):
    assert len(rows(*HERE, "--month", "2028-02")) == 29
    assert rows(*HERE, "--ramadan", 1447)[0]["date"] == "2026-02-19"


def test_a_name_stays_text(cli):
    name = 'Al-"Falah", <b>'
    assert (
        json.loads(cli("times", *HERE, "--name", name, "--format", "json")[1])["mosque_name"]
        == name
    )
    assert cli("times", *HERE, "--name", name)[1].startswith(name)
    assert (
        "<b>" not in cli("times", *HERE, "--name", name, "--format", "html")[1].split("<h1")[1][:80]
    )
    assert "\r\n" in cli("times", *HERE, "--name", name, "--format", "ics")[1]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "--place"),
        ("--lat 95 --lon 106 --tz WIB", "latitude"),
        ("--lat -6 --lon 106 --tz Mars/Olympus", "Mars/Olympus"),
        ("--place atlantis", "atlantis"),
        ("@ --date 2026-02-30", "2026-02-30"),
        ("@ --date 1899-12-31", "1900"),
        ("@ --date 2199-12-31 --days 2", "2199"),
        ("@ --month 9999-12", "2199"),
        ("@ --days 0", "--days"),
        ("@ --days 99999999999", "2199"),
        ("@ --method kemenang", "did you mean kemenag"),
        ("@ --sun vsop", "unknown sun model"),
        ("@ --method custom", "subuh angle"),
        ("@ --method custom --subuh-angle 18", "isya angle"),
        ("@ --method custom --subuh-angle nan", "--subuh-angle"),
        ("@ --method custom --subuh-angle 90 --isya-angle 18", "subuh_angle"),
        ("@ --subuh-angle 18", "--method custom"),
        ("@ --margin imsak=1", "--imsak-before"),
        ("@ --margin maghrib=1.5", "whole minutes"),
        ("@ --correction tea=1", "unknown time"),
        ("@ --correction isya=99", "isya"),
        ("@ --raw --format html", "--raw"),
        ("@ --explain --days 2", "--explain"),
        ("--settings no-such-file.json", "no-such-file.json"),
    ],
)
def test_bad_input_gets_one_line(cli, words, cause):
    status, out, err = cli("times", *words.replace("@", "--place Jakarta").split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_a_plain_table_waits_for_no_large_library():
    script = (
        "import sys; from istiwa_tools.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    )
    command = [sys.executable, "-c", script, "times", "--place", "jakarta"]
    loaded = subprocess.run(
        command, capture_output=True, check=True, encoding="utf-8"
    ).stdout.split()
    assert "istiwa.hisab.schedule" in loaded
    assert not {"numpy", "PIL", "erfa", "matplotlib", "icalendar", "rich"} & set(loaded)


def figure(text, name):
    """The last value on the line that gives `name`, in degrees or in seconds."""
    line = re.search(rf"  {name} = .*", text)[0]
    sign, whole, minutes, rest = re.findall(r"(−?)(?:(\d+)[°h])?(\d+)[′m]([\d.]+)[″s]", line)[-1]
    value = (int(whole or 0) * 3600 + int(minutes) * 60 + float(rest)) * (-1 if sign else 1)
    return value / 3600 if "″" in line[-1] else value


@pytest.mark.parametrize("method", NAMES[:-1])
@pytest.mark.parametrize("where", [HERE, ("--lat", -43.8, "--lon", -176.7, "--tz", "13.75")])
def test_a_student_can_redo_the_working_from_its_figures(cli, rows, where, method):
    words = (*where, *DATE, "--method", method, "--correction", "asar=1")
    words += ("--elevation", 300) * ("dip" in methods.row(method))
    [shown] = rows(*words)
    _, given, *sections = cli("times", *words, "--explain")[1].split("\n\n")
    latitude, redone = math.radians(figure(given, "φ")), 0
    for section in sections:
        time, result = section.split()[:2]
        assert result == shown[time.lower()] == re.findall(r"\d\d:\d\d$", section, re.M)[-1]
        if "t/15" in section:
            h, dec = (math.radians(figure(section, name)) for name in "hδ")
            cosine = (math.sin(h) - math.sin(latitude) * math.sin(dec)) / math.cos(latitude)
            side = -1 if "MP − t/15" in section else 1
            hour_angle_s = side * math.degrees(math.acos(cosine / math.cos(dec))) * 240
            expected_s = 43200 - figure(section, "e") + hour_angle_s + figure(given, "KWD")
            assert seconds(re.search(r"KWD = (\S+)", section)[1]) == pytest.approx(
                expected_s, abs=0.1
            )
            istiwa_s = seconds(re.search(r"WIS = 12h . t/15 = (\S+)", section)[1])
            assert istiwa_s == pytest.approx(43200 + hour_angle_s, abs=0.1)
            redone += 1
    assert len(sections) == 8
    assert redone >= 5


@pytest.mark.parametrize(
    ("words", "rule"),
    [
        ((*TROMSO, "--date", "2026-06-21"), "polar rule (nearest-latitude)"),
        ((*TROMSO, "--date", "2026-12-21", "--polar-rule", "nearest-day"), "(nearest-day)"),
        ((*TROMSO, "--date", "2026-04-21"), "capped at angle/60 of the night"),
        ((*TROMSO, "--date", "2026-04-21", "--night-cap", "seventh"), "a seventh"),
        ((*TROMSO, "--date", "2026-01-25"), "midway between transit and sunrise"),
        ((*TROMSO, *DATE, "--method", "moonsighting"), "longest twilight for this season"),
        ((*HERE, "--date", "2026-03-01", "--method", "umm-al-qura"), "maghrib + 120 min"),
        ((*HERE, *DATE, "--correction", "terbit=30,dhuha=-30"), "Kept in order"),
    ],
)
def test_the_working_names_the_rule_behind_a_time(cli, words, rule):
    assert rule in cli("times", *words, "--explain")[1]


@pytest.mark.parametrize(
    "flags", [("--class", "lowland"), ("--method", "hambali", "--elevation", 900)]
)
def test_class_and_elevation_override_a_settings_file(cli, tmp_path, flags):
    path = tmp_path / "backup.json"
    path.write_text('{"format": 1, "latitude": -7.2, "longitude": 109.9, "zone": "WIB"}')
    rest = ("--date", "2027-01-01", "--format", "csv")
    point = ("--lat", -7.2, "--lon", 109.9, "--tz", "WIB")
    from_file = cli("times", "--settings", path, *flags, *rest)[1]
    assert from_file == cli("times", *point, *flags, *rest)[1]
    assert from_file != cli("times", "--settings", path, *rest)[1]


def test_a_flag_changes_only_what_it_names_in_a_settings_file(cli, tmp_path):
    path = tmp_path / "backup.json"
    path.write_text("""{"format": 1, "place": "Sleman", "method": "custom", "subuh_angle_deg": 20,
        "isya_angle_deg": 18, "correction_min": {"subuh": 2}, "margin_min": {"asar": 5}}""")
    flags = "--correction maghrib=3 --margin isya=4 --subuh-angle 19 --date 2027-01-01".split()
    rest = "--place sleman --method custom --isya-angle 18 --correction subuh=2 --margin asar=5"
    from_file = cli("times", "--settings", path, *flags)
    assert from_file[:2] == (0, cli("times", *rest.split(), *flags)[1])


@pytest.mark.parametrize("form", ["html", "ics"])
def test_what_is_handed_out_takes_no_other_sun_than_the_clocks(cli, form):
    status, _, err = cli("times", "--place", "sleman", "--sun", "anugraha", "--format", form)
    assert status == 2 and "--sun is for table" in err
