"""`--explain` with a student's own figures, against the studies' printed working."""

import re

import pytest

from istiwa_tools.reports.notation import dms
from support.hisab import PAPERS, read_rows, seconds

WORKED = [row for row in read_rows(PAPERS / "worked_examples.csv") if row["raw"]]
BOOK = {(r["date"], int(r["hour_ut"])): r for r in read_rows(PAPERS / "ephemeris_hourly.csv")}
KUDUS = ("--lat", -6.804136, "--lon", 110.832528, "--tz", 7, "--date", "2017-02-05")


def from_book(date, hour):
    row = BOOK[date, hour]
    return dms(float(row["declination_deg"]), 0), row["equation_of_time_s"] + " s"


# We lack the book's pages for Jakarta and Kudus. Their two figures are solved from the studies'
# seven times, all of which they then have to give.
FIGURES = {
    "Jakarta": ("13° 21' 24\"", "-4 m 06 s"),
    "Kudus": ("-15° 51' 52\"", "-14 m 01 s"),
    "Macanang": from_book("2021-05-22", 4),
    ("Surabaya", "subuh"): from_book("2022-03-29", 22),
    ("Surabaya", "zuhur"): from_book("2022-03-30", 5),
    ("Surabaya", "asar"): from_book("2022-03-30", 8),
    ("Surabaya", "maghrib"): from_book("2022-03-30", 11),
    ("Surabaya", "isya"): from_book("2022-03-30", 12),
}


@pytest.mark.parametrize("row", WORKED, ids=lambda row: f"{row['site']}-{row['prayer']}")
def test_the_studies_workings_come_out_to_their_hundredths(cli, row):
    declination, equation = FIGURES.get(row["site"]) or FIGURES[row["site"], row["prayer"]]
    _, out, err = cli(
        *("times", "--lat", row["latitude"], "--lon", row["longitude"], "--tz", row["utc_offset"]),
        *("--date", row["date"], "--method", row["method"], "--elevation", row["elevation_m"] or 0),
        *("--explain", "--declination", declination, "--equation-of-time", equation),
    )
    ours = re.search(rf"(?s)\n{row['prayer'].upper()} .*?KWD = (\S+)", out)[1]
    if mended := re.search(r"(\S+) is right", row["note"]):  # a figure that is not the study's
        assert seconds(ours) == pytest.approx(seconds(mended[1]), abs=3)
    else:
        assert seconds(ours) == pytest.approx(seconds(row["raw"]), abs=0.03)
    assert "warning" not in err and "solar data as given" in out


@pytest.mark.parametrize(
    ("declination", "equation"),
    [
        ("−15°51′52″", "−14m01s"),
        ("-15 51 52", "-0j 14m 01d"),
        ("-15:51:52", "-00:14:01"),
        ("-15,864444", "-14:01"),
        ("15° 51’ 52” LS", "-0° 14' 01\""),
        ("- 15o 51' 52''", "- 14 menit 1,0 detik"),
    ],
)
def test_the_figures_are_read_as_books_print_them(cli, declination, equation):
    given = ("--declination", declination, "--equation-of-time", equation)
    assert (
        "δ = −15°51′52.0″; e = −14m01.00s, as given" in cli("times", *KUDUS, "--explain", *given)[1]
    )


def test_one_figure_leaves_the_other_to_the_sun_and_a_lost_minus_is_warned_of(cli):
    _, out, err = cli("times", *KUDUS, "--explain", "--declination", "15 51 52")
    assert set(re.findall(r"δ = ([^\s;,]+)", out)) == {"15°51′52.0″"}
    assert len(set(re.findall(r"  e = (\S+)", out))) > 1
    assert "warning: δ is 15°51′52.0″, but that day's is about −15°" in err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--declination 3", "--explain"),
        ("--explain --declination 24", "beyond"),
        ("--explain --declination 3°61'", "can't read"),
        ("--explain --declination=", "can't read"),
        ("--explain --equation-of-time -14", "units"),
        ("--explain --equation-of-time=-", "units"),
        ("--explain --equation-of-time 3m61s", "60 seconds"),
        ("--explain --equation-of-time 3:20:00", "beyond"),
    ],
)
def test_bad_figures_get_one_line(cli, words, cause):
    status, out, err = cli("times", *KUDUS, *words.split())
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err
