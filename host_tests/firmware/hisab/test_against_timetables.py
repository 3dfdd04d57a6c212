"""The firmware, in the boards' arithmetic, against official timetables."""

import datetime
import json
from collections import Counter
from itertools import groupby

import pytest

from istiwa.hisab import TIMES
from istiwa_tools.geo import places, zones
from istiwa_tools.reports.schedule import shown_times
from support.board_arithmetic import BOARD
from support.hisab import day_of, minutes_between, mosque, read_rows, seconds, wall

ENGLISH = {
    "subuh": "fajr",
    "terbit": "sunrise",
    "zuhur": "dhuhr",
    "asar": "asr",
    "maghrib": "maghrib",
    "isya": "isha",
}


@pytest.mark.parametrize(("name", "times"), [("published_points", 23_360), ("all_places", 148_584)])
def test_kemenag(official, name, times):
    known = {place.name: place.settings() for place in places.all_places()}
    differences = Counter()
    all_rows = read_rows(official / f"kemenag_2023_{name}.csv")
    for place_name, group in groupby(all_rows, lambda row: row["place"]):
        rows = list(group)
        place = known[place_name] | rows[0]  # with Kemenag's own point, where it gives one
        point = place["latitude"], place["longitude"], place["zone"]
        timetable = BOARD.timetable(mosque(*point, place_class=place["place_class"]))
        for row in rows:
            day = day_of(row["date"])
            midnight_min = day * 1440 - timetable.zone.standard_s // 60
            for time, minute in zip(TIMES, timetable.day(day).minutes, strict=True):
                differences[minute - midnight_min - int(seconds(row[time])) // 60] += 1
    print(f"{name}: {differences[0] / times:.2%} equal; minutes off: {dict(differences)}")
    assert differences.total() == times
    assert set(differences) <= {-1, 0, 1}
    assert differences[0] / times >= 0.992


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("Ankara-Turkey", "turkey"),
        ("Doha-Qatar", "qatar"),
        ("Dubai-Gulf", "dubai"),
        ("Kuwait City-Kuwait", "kuwait"),
        ("London-MoonsightingCommittee", "moonsighting"),
        ("Makkah-UmmAlQura", "umm-al-qura"),
        ("Singapore-Singapore", "singapore"),
        ("Tehran-Tehran", "tehran"),
    ],
)
def test_the_rest_of_the_world(official, name, method):
    table = json.loads((official / "world" / f"{name}.json").read_text(encoding="utf-8"))
    given = table["params"]
    point = given["latitude"], given["longitude"], given["timezone"]
    chosen = mosque(
        *point, method=method, asar="hanafi" if given["madhab"] == "Hanafi" else "syafii"
    )
    timetable = BOARD.timetable(chosen)
    timetable.zone = zones.zone_of(chosen)  # Tehran still changed its clocks in 2018
    differences = Counter()
    for row in table["times"]:
        day = day_of(row["date"])
        ours = shown_times(timetable, day, timetable.day(day), raw=False)
        for time, english in ENGLISH.items():
            theirs = f"{datetime.datetime.strptime(row[english], '%I:%M %p'):%H:%M}"
            differences[abs(minutes_between(theirs, ours[time]))] += 1
    print(f"{name}: {differences[0]} of {differences.total()} equal; worst {max(differences):g}")
    assert max(differences) <= table.get("variance", 1)


@pytest.mark.parametrize(
    ("name", "method", "share", "worst"),
    [
        ("jakim", "jakim", 0.95, 1),
        ("brunei", "brunei", 0.95, 1),
        ("diyanet", "diyanet", 0.95, 1),
        ("muis", "singapore", 0.7, 1),
        ("diyanet-europe", "diyanet", 0.6, 5),
    ],
)
def test_other_authorities(official, name, method, share, worst):
    differences = Counter()
    for row in read_rows(official / "authorities.csv"):
        if row["authority"] == name:
            ours = wall(mosque(row["lat"], row["lon"], row["tz"], method=method), row["date"])
            differences.update(abs(minutes_between(row[time], ours[time])) for time in ENGLISH)
    print(f"{name}: {differences[0] / differences.total():.1%} equal; worst {max(differences):g}")
    assert differences[0] / differences.total() >= share and max(differences) <= worst
