"""`verify`, `ephemeris` and `compare`."""

import csv
import json
import re

import pytest
from PIL import Image

from istiwa.hisab import TIMES
from istiwa.hisab.schedule import Timetable
from istiwa_tools.engine import accuracy
from istiwa_tools.reports.comparison import Comparison
from support.hisab import PAPERS, minutes_between, mosque, read_rows

JAKARTA = ("--place", "jakarta")


@pytest.fixture
def two_years(monkeypatch):
    """Every year is swept by the firmware's own tests."""
    monkeypatch.setattr(accuracy, "DAYS", accuracy.DAYS[:731])


def test_verify_passes_the_firmware_in_a_survey(cli, two_years):
    status, out, _ = cli("verify")
    assert status == 0
    assert "OK: all 5,145 times" in out
    assert len(re.findall(r"( +0\.\d\d){7} +(0\.50|1\.00)", out)) == 7


def test_verify_fails_a_rough_sun(cli, two_years):
    status, out, _ = cli("verify", *JAKARTA, "--sun", "anugraha")
    assert status == 1
    assert re.search(r"FAIL: [\d,]+ of 5,117 times", out)


def test_verify_says_what_it_leaves_out(cli, two_years):
    status, out, _ = cli("verify", "--lat", 70, "--lon", 19, "--tz", 1, "--method", "qatar")
    assert status == 0
    assert "come from a rule" in out


# To the precision at which JPL's DE421 is known to differ from the book; TT halves it.
@pytest.mark.parametrize(("scale", "ra_arcsec", "dec_arcsec"), [("ut", 4.7, 2.1), ("tt", 1.8, 1.0)])
def test_ephemeris_matches_the_book(cli, scale, ra_arcsec, dec_arcsec):
    book = read_rows(PAPERS / "ephemeris_hourly.csv")
    ours = []
    for date in dict.fromkeys(row["date"] for row in book):
        out = cli("ephemeris", "--date", date, "--format", "csv", "--time-scale", scale)[1]
        ours += csv.DictReader(out.splitlines())
    assert len(ours) == len(book) == 150

    def worst(column):
        return max(
            abs(float(a[column]) - float(b[column])) for a, b in zip(ours, book, strict=True)
        )

    assert round(worst("declination_deg") * 3600, 1) <= dec_arcsec
    assert round(worst("right_ascension_deg") * 3600, 1) <= ra_arcsec
    assert round(worst("ecliptic_longitude_deg") * 3600, 1) <= ra_arcsec
    assert round(worst("equation_of_time_s"), 1) <= (1.7 if scale == "ut" else 1.8)
    assert worst("obliquity_deg") * 3600 <= 0.5
    assert worst("distance_au") <= 2e-6
    assert worst("semidiameter_arcsec") <= 0.02


def test_ephemeris_as_a_table_and_as_json(cli):
    table = cli("ephemeris", "--date", "2022-03-30")[1]
    assert re.search(r"^ +5 +9°2\d′.* 3°45′1\d\.\d″ +0\.99\d+ +16′0.* −4m3\d\.\ds$", table, re.M)
    hours = json.loads(cli("ephemeris", "--date", "2022-03-30", "--format", "json")[1])["hours"]
    assert [hour["hour_ut"] for hour in hours] == list(range(25))
    assert hours[5]["declination_deg"] == pytest.approx(3 + 45 / 60 + 13 / 3600, abs=2.1 / 3600)


def test_compare_shows_each_methods_times_and_their_differences(cli):
    date = ("--date", "2026-08-17")
    out = cli("compare", *JAKARTA, *date, "--methods", "ephemeris,mwl")[1]
    base, other = (
        cli("times", *JAKARTA, *date, "--method", name, "--format", "csv")[1].split(",")[-8:]
        for name in ("ephemeris", "mwl")
    )
    cells = re.findall(r"(\d\d:\d\d)(?: ([-+]\d+))?", out.splitlines()[-1])
    assert "difference from ephemeris" in out
    assert [(time, int(difference or 0)) for time, difference in cells] == [
        (b.strip(), minutes_between(a.strip(), b.strip())) for a, b in zip(base, other, strict=True)
    ]


def test_compare_by_default_shows_methods_and_suns(cli):
    out = cli("compare", *JAKARTA)[1]
    assert {"hambali", "mwl", "full", "duffett-smith"} <= set(re.findall(r"^\S+", out, re.M))
    assert "jafari" in cli("compare", *JAKARTA, "--methods", "all")[1]


def test_compare_takes_several_dates_and_writes_them_as_csv(cli):
    both = ("compare", *JAKARTA, "--methods", "mwl", "--date", "2027-06-01,2027-01-01")
    both += ("--date", "2027-03-21")
    table, out = cli(*both)[1], cli(*both, "--format", "csv")[1]
    assert out == cli(*both, "--format", "csv", "--language", "id")[1]
    rows = list(csv.DictReader(out.splitlines()))
    assert [row["date"] for row in rows[::2]] == ["2027-06-01", "2027-01-01", "2027-03-21"]
    for base, row in zip(rows[::2], rows[1::2], strict=True):
        alone = cli("times", *JAKARTA, "--date", row["date"], "--method", "mwl", "--format", "csv")
        assert alone[1].split()[1] == ",".join(row[key] for key in ("date", *TIMES))
        assert (row["name"], row["base"], row["unit"]) == ("mwl", "kemenag", "min")
        assert all(int(row[f"{t}_diff"]) == minutes_between(base[t], row[t]) for t in TIMES)
        assert re.search(rf"{row['date']}  kemenag .*\n +mwl +{row['imsak']} \+", table)


@pytest.mark.parametrize(
    ("words", "count", "second"),
    [("--monthly", 12, "2028-02-15"), ("--monthly 31", 12, "2028-02-29"), ("", 366, "2028-01-02")],
)
def test_compare_takes_a_day_of_each_month_or_all_of_a_year(cli, words, count, second):
    year = ("--methods", "mwl", "--year", 2028, "--format", "csv")
    lines = cli("compare", *JAKARTA, *year, *words.split())[1].splitlines()[1::2]
    assert (len(lines), lines[1][:10]) == (count, second)


def test_compare_plots_a_year(cli, tmp_path):
    picture = tmp_path / "year.png"
    out = cli("compare", *JAKARTA, "--methods", "muhammadiyah", "--year", 2028, "--plot", picture)[
        1
    ]
    assert re.search(r"subuh +\+8  [▁-█]{53} +\+10", out)
    assert all(re.search(rf"{time} +0  ─{{53}} +0", out) for time in TIMES[2:])
    with Image.open(picture) as image:
        colours = {colour for _, colour in image.crop((0, 74, 300, 290)).getcolors(1 << 16)}
    assert (0x00, 0x72, 0xB2, 0xFF) in colours


def test_the_picture_keeps_margins_but_not_the_jitter_of_rounding():
    timetables = {
        name: Timetable(mosque(-6.17, 106.83, "WIB", method=name)) for name in ("kemenag", "mwl")
    }
    year = Comparison("", timetables, raw=False).differences(range(9497, 9862), smooth=True)
    # The same transit: up and +3 against nearest and +1.
    assert year["mwl"]["zuhur"] == pytest.approx([-2.5] * 365, abs=0.001)


def test_compare_reproduces_masruhans_elevations(cli):
    heights_m = re.findall(r"(\d+) m$", cli("compare", "--by-elevation")[1], re.M)
    assert heights_m == ["33", "201", "516", "976", "1581", "2332"]


def test_elevation_counts_for_more_away_from_the_equator(cli):
    out = cli(
        "compare", "--by-elevation", "--lat", 45, "--lon", 8, "--tz", 1, "--date", "2026-03-20"
    )
    assert re.search(r"over 1 min apart above +201 m +13\d m", out[1])


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("verify --every 0", "--every"),
        ("verify --sun moon", "moon"),
        ("verify --method nu", "unknown method"),
        ("ephemeris --date 2023-02-29", "2023-02-29"),
        ("ephemeris --date 0001-01-01", "1900"),
        ("compare", "--place"),
        ("compare @ --methods kemenag", "two different"),
        ("compare @ --methods ,", "two different"),
        ("compare @ --methods mwl,custom", "subuh angle"),
        ("compare @ --suns lean,fat", "fat"),
        ("compare @ --year 0", "--year"),
        ("compare @ --monthly 32", "--monthly"),
        ("compare @ --monthly --date 2027-01-01", "--year"),
        ("compare @ --date 2027-01-01,2027-02-30", "2027-02-30"),
        ("compare @ --date ,", "can't read date"),
        ("compare @ --by-elevation --monthly", "--by-elevation"),
        ("compare @ --methods mwl --plot year.svg", ".png"),
        ("compare @ --methods mwl --plot no/such/folder.png", "no/such/folder.png"),
        ("compare @ --by-elevation --year 2026", "--by-elevation"),
    ],
)
def test_bad_input_gets_one_line(cli, words, cause):
    status, out, err = cli(*words.replace("@", " ".join(JAKARTA)).split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err
