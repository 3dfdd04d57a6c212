import datetime
import re

import pytest

from istiwa.hisab.schedule import Timetable
from istiwa_tools.geo import zones
from istiwa_tools.reports import ics
from support.hisab import mosque

JAKARTA = ("times", "--place", "jakarta", "--date", "2027-01-01")


def events(text):
    blocks = re.findall(r"BEGIN:VEVENT\r\n(.*?)END:VEVENT", text.replace("\r\n ", ""), re.DOTALL)
    return [dict(line.split(":", 1) for line in block.splitlines()) for block in blocks]


@pytest.mark.parametrize(
    ("where", "zone"),
    [
        ("--place jakarta", "Asia/Jakarta"),
        ("--lat 43.3 --lon 5.4 --tz Europe/Paris --method mwl --imsak-before 5", "Europe/Paris"),
    ],
)
def test_events_are_the_schedule_across_a_change_of_clocks(cli, where, zone):
    command = ("times", *where.split(), "--date", "2021-10-30", "--days", 3, "--format")
    rows = [line.split(",") for line in cli(*command, "csv")[1].splitlines()[1:]]
    found = events(cli(*command, "ics")[1])
    starts = [datetime.datetime.fromisoformat(event["DTSTART"]) for event in found]
    local = [f"{start.astimezone(zones.zone_info(zone)):%F %R}" for start in starts]
    assert local == [f"{date} {time}" for date, *times in rows for time in times]
    assert len({event["UID"] for event in found}) == 24
    assert all(re.fullmatch(r"\d{8}T\d{6}Z", event["DTSTAMP"]) for event in found)


def test_lines_are_folded_at_75_octets_and_text_stays_text(cli):
    name = "مسجد النور🕌" * 3 + "; a,b\\n\nEND:VEVENT"
    out = cli(*JAKARTA, "--format", "ics", "--name", name)[1]
    lines = out.split("\r\n")
    assert lines[:2] == ["BEGIN:VCALENDAR", "VERSION:2.0"]
    assert lines[-2:] == ["END:VCALENDAR", ""]
    assert 70 < max(len(line.encode()) for line in lines) <= 75
    assert lines.count("END:VEVENT") == 8
    expected = "LOCATION:" + "مسجد النور🕌" * 3 + r"\; a\,b\\n END:VEVENT\, Kota Jakarta"
    assert expected in out.replace("\r\n ", "").split("\r\n")


def test_no_control_character_reaches_the_file():
    chosen = mosque(-6.17, 106.83, "WIB") | {"mosque_name": "a\rb\u2028c\x7fd;e"}
    lines = ics.render(chosen, {0: Timetable(chosen).day(0)}).split("\r\n")
    assert (
        sum(line.endswith(r"a b c d\;e") for line in lines) == 2 + 8
    )  # two titles, and each event


def test_a_corrected_timetable_keeps_its_identifiers(cli):
    first, second = (
        events(cli(*JAKARTA, "--format", "ics", *more)[1]) for more in ((), ("--method", "mwl"))
    )
    assert [event["UID"] for event in first] == [event["UID"] for event in second]
    assert first[1]["DTSTART"] != second[1]["DTSTART"]


def test_estimates_are_named(cli):
    north = "times --lat 69.6 --lon 19 --tz 2 --date 2027-06-21 --format ics --language en"
    summaries = [event["SUMMARY"] for event in events(cli(*north.split())[1])]
    assert {"Dhuhr", "Maghrib (estimated)"} <= set(summaries)
