"""The firmware, in the boards' arithmetic, against the studies' printed working."""

import re

import pytest

from support.hisab import PAPERS, mosque, read_rows, seconds, wall

WORKED = read_rows(PAPERS / "worked_examples.csv")
ELEVATIONS = read_rows(PAPERS / "elevation_tables.csv")


def ours(row, raw=False):
    method, hour = row["method"], row.get("sun_hour_ut", "5")
    if hour == "each event":
        # `kemenag` is `ephemeris` read at each event, except for asar, which is near 08 UT here.
        hour = "8"
        if method == "ephemeris" and row["prayer"] != "asar":
            method = "kemenag"
    point = row["latitude"], row["longitude"], row["utc_offset"]
    height_m = float(row["elevation_m"] or 0)
    chosen = mosque(*point, method=method, elevation_m=height_m, sun_hour_ut=int(hour))
    return wall(chosen, row["date"], raw)[row["prayer"]]


def check_printed_minute(row):
    """A note never excuses a row: it says what must hold instead."""
    note, printed = row["note"], row["printed"]
    if found := re.match(r"misprint for (\d\d:\d\d)", note):
        assert ours(row) == found[1]
    elif note == "seconds dropped then +2 min":
        assert seconds(ours(row, raw=True)) // 60 + 2 == seconds(printed) / 60
    elif note == "within 2 s of a minute boundary":
        if ours(row) != printed:
            assert abs(seconds(ours(row)) - seconds(printed)) == 60
            assert abs((seconds(ours(row, raw=True)) + 30) % 60 - 30) <= 2
    else:
        assert (ours(row), note) == (printed, "")


@pytest.mark.parametrize("row", WORKED, ids=lambda r: f"{r['site']}-{r['method']}-{r['prayer']}")
def test_worked_example(row):
    if found := re.match(r"wrong: .* (\d\d:\d\d:\d\d) is right", row["note"]):
        assert seconds(ours(row, raw=True)) == pytest.approx(seconds(found[1]), abs=3)
        return
    if row["raw"]:
        assert seconds(ours(row, raw=True)) == pytest.approx(seconds(row["raw"]), abs=3)
    check_printed_minute(row)


def test_elevation_tables():
    assert len(ELEVATIONS) == 288
    for row in ELEVATIONS:
        check_printed_minute(row)
    print(sum(ours(row) == row["printed"] for row in ELEVATIONS), "of 288 equal")
