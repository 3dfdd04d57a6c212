"""The shapes in which ministries and mosques publish, each with made-up times."""

import datetime
import json
import re
import time

import openpyxl
import pytest

from istiwa import BadInput
from istiwa_tools.audit import cells
from istiwa_tools.audit.cells import DateParts
from istiwa_tools.audit.reader import read_file

LONDON = (
    "--lat",
    "51.5175",
    "--lon",
    "-0.0653",
    "--tz",
    "Europe/London",
    "--method",
    "moonsighting",
)


@pytest.fixture
def read(tmp_path):
    """The times as lines, and the notes as one text."""

    def run(content, encoding="utf-8", order=None, asar="syafii"):
        path = tmp_path / "table"
        if isinstance(content, openpyxl.Workbook):
            content.save(path)
        else:
            path.write_text(content, encoding)
        readings, notes = read_file(path, DateParts(), 2027, order, lambda r: [0] * len(r), asar)
        lines = [
            f"{r.date} {r.time} {r.shown.minute // 60}:{r.shown.minute % 60:02}" for r in readings
        ]
        return lines, "\n".join(notes)

    return run


@pytest.mark.parametrize(
    ("dates", "first", "second"),
    [
        (("26-01-01", "26-01-02"), "2026-01-01", "2026-01-02"),
        (("26/1/11", "26/1/16"), "2026-01-11", "2026-01-16"),
        (("26-Jan-01", "26-Jan-02"), "2026-01-01", "2026-01-02"),
        (("01-01-26", "02-01-26"), "2026-01-01", "2026-01-02"),
        (("31-12-25", "01-01-26"), "2025-12-31", "2026-01-01"),
        (("01/13/26", "01/14/26"), "2026-01-13", "2026-01-14"),
        (("01-Mac-2026", "1 Ogos 2026"), "2026-03-01", "2026-08-01"),
        (("Isnin, 6 Julai 2026", "01-Dis-2026"), "2026-07-06", "2026-12-01"),
        (("01 Şubat 2026 Pazar", "05 MAYIS 2026 SALI"), "2026-02-01", "2026-05-05"),
    ],
    ids=str,
)
def test_dates(read, dates, first, second):
    lines, _ = read("Date;Fajr\n{};5:44\n{};5:45".format(*dates))
    assert lines == [f"{first} subuh 5:44", f"{second} subuh 5:45"]


def test_a_lone_date_whose_year_could_be_at_either_end_is_queried(read):
    with pytest.raises(BadInput, match="row 2: the year could be 2001 or 2026"):
        read("Date,Fajr\n26-01-01,5:44")
    assert read("Date,Fajr\n26-01-01,5:44", order="year-first")[0] == ["2026-01-01 subuh 5:44"]


@pytest.mark.parametrize("heading", ["Sun Rise", "SUN-RISE", "sun_rise", "Syuruk", "Güneş"])
def test_spellings_of_terbit(heading):
    assert cells.time_named(heading) == "terbit"


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Date,Fajr,Zawal,Asr\n1/1/2026,5:44,11:58,15:00", "'Zawal'"),
        ("Date,Tahajjud,Fajr,Fajr Ends\n1/1/2026,03.10,5:44,7:01", "'Tahajjud', 'Fajr Ends'"),
        ("Date,Fajr,Asr\n1/1/2026,5:44,15:00,17:30", "column 4, which has no heading"),
        ("1 Januari 2026\nSubuh;04.30\nIstiwa;11.50", "'Istiwa'"),
    ],
)
def test_any_unread_column_of_times_is_named(read, text, named):
    assert f"passed over the times of {named}" in read(text)[1]


def test_dates_and_counts_are_no_unread_times(read):
    assert "passed" not in read("No,Tgl,Hijri,Tahun,Subuh,Kas\n101,01.05,13.11,2026,4:30,1500")[1]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1254"])
def test_diyanets_imsak_is_subuh(read, encoding):
    lines, notes = read(
        "Miladi Tarih;Hicri Tarih;İmsak;Güneş;Öğle;İkindi;Akşam;Yatsı\n"
        "01 Ağustos 2026 Cumartesi;18 Safer 1448;04:10;05:53;13:16;17:09;20:28;22:04",
        encoding,
    )
    assert [line[11:] for line in lines] == [
        "subuh 4:10", "terbit 5:53", "zuhur 13:16", "asar 17:09", "maghrib 20:28", "isya 22:04",
    ]  # fmt: skip
    assert lines[0].startswith("2026-08-01")
    assert notes == "read İmsak as subuh, which it is in a Turkish timetable"


def test_imsak_stays_imsak_elsewhere(read):
    assert read("Tgl,Imsak,Terbit\n1/1/2026,4:10,5:40")[0][0] == "2026-01-01 imsak 4:10"


def test_jakims_download(read):
    lines, notes = read(
        "Tarikh Miladi,Tarikh Hijri,Hari,Imsak,Subuh,Syuruk,Zohor,Asar,Maghrib,Isyak\n"
        "01-Mac-2026,11-Ram-1447,Ahad,6:07 am,6:17 am,7:23 am,1:28 pm,4:41 pm,7:29 pm,8:38 pm"
    )
    assert (len(lines), lines[-1], notes) == (7, "2026-03-01 isya 20:38", "")


@pytest.mark.parametrize(
    "headings",
    [
        "d_date,fajr_begins,fajr_jamah,asr_mithl_1,asr_mithl_2,asr_jamah",
        "Date,Fajr Start,Fajr Iqamah,Asr,Asr (Hanafi),Asr Jama'at",
        "Date,Fajr,,Asr,,\n,Begins,Jamā‘ah,1 Mithl,2 Mithl,Jamā‘ah",
    ],
)
@pytest.mark.parametrize(("asar", "shown"), [("syafii", "13:45"), ("hanafi", "14:16")])
def test_start_times_are_told_from_jamaah_and_asar_is_the_mosques_own(read, headings, asar, shown):
    lines, notes = read(headings + "\n2026-01-01,06:26,06:46,13:45,14:16,14:45", asar=asar)
    assert lines == ["2026-01-01 subuh 6:26", f"2026-01-01 asar {shown}"]
    assert re.search("jama'ah times under '[Ff]ajr.*', .[Aa]sr", notes)
    assert "--asar chooses" in notes


def test_jamaah_times_under_a_heading_of_their_own(read):
    text = ",Beginning,,Jamaat Times,\nDate,Fajr,Isha,Fajr,Isha\n1/1/2026,6:26,17:42,6:46,19:30"
    assert read(text)[0] == ["2026-01-01 subuh 6:26", "2026-01-01 isya 17:42"]


@pytest.mark.parametrize(
    "rows",
    [
        "No,Day,Fajr\n2,Fri,5 44",
        "No.,Day,Date,Fajr\n9,Fri,2,05 44",
        "No,Day,Fajr\n9,2,5 44 am",
        "No,Hari,Subuh\n2,Jumat Wage,5.44",
    ],
)
def test_no_and_day_together(read, rows):
    assert read("January 2026\n" + rows)[0] == ["2026-01-02 subuh 5:44"]


def test_no_is_not_taken_for_a_date_left_out(read):
    with pytest.raises(BadInput, match="row 4: can't read the date"):
        read("January 2026\nNo,Day,Date,Fajr\n1,Fri,9,5:44\n2,Sat,,5:44")


@pytest.mark.parametrize(
    "date", ["12 Rejab 1447", "12-Rej-1447", "12 Recep", "12 Rabi' al-Awwal", "12 Zulkaedah"]
)
def test_hijri_dates(date):
    assert cells.is_hijri(date)
    assert cells.parse_date(f"1 Jan 2026 / {date}") == DateParts(1, 1, 2026)


@pytest.fixture
def causes(cli, tmp_path):
    def run(made, right, first, days):
        path = tmp_path / "table.csv"
        path.write_text(cli("times", *made, "--date", first, "--days", days, "--format", "csv")[1])
        out = cli("audit", path, *right, "--format", "json")[1]
        return [cause["text"] for cause in json.loads(out)["audits"][0]["causes"]]

    return run


@pytest.mark.parametrize(
    ("hours", "first", "days", "says", "change"),
    [
        (
            0,
            "2026-03-01",
            40,
            "early on 12 days from 2026-03-29 (row 30) to 2026-04-09",
            "2026-03-29",
        ),
        (
            1,
            "2026-10-01",
            31,
            "late on 7 days from 2026-10-25 (row 26) to 2026-10-31",
            "2026-10-25",
        ),
        (0, "2026-05-01", 5, "early on 5 days from 2026-05-01 (row 2) to 2026-05-05", "2026-03-29"),
    ],
)
def test_a_missed_clock_change_is_named(causes, hours, first, days, says, change):
    found = causes((*LONDON, "--tz", hours), LONDON, first, days)
    off = f"every time is an hour {says}"
    assert found == [f"a missed clock change: {off}; the clocks change on {change}"]


def test_a_clock_change_too_many_is_named(causes):
    (found,) = causes(LONDON, (*LONDON, "--tz", 0), "2026-03-01", 60)
    assert found.startswith("a clock change that this zone doesn't make")


@pytest.mark.parametrize("where", [("--place", "kota jakarta"), ("--tz", "wib")], ids=str)
def test_each_mosque_is_judged_at_its_own_point(cli, tmp_path, where):
    lines = ["Masjid;Lintang;Bujur;Tanggal;Imsak;Subuh;Terbit;Dhuha;Zuhur;Asar;Maghrib;Isya"]
    for name, *point, zone in [
        ("Istiqlal", "-6,17", "106,83", "WIB"),
        ("Al-Akbar", "7°20'LS", "112°43'BT", "WIB"),
        ("Al-Markaz", "-5.13", "119.43", "WITA"),
    ]:
        flags = ("--lat", point[0], "--lon", point[1], "--tz", zone, "--date", "2026-05-01")
        first, second = cli("times", *flags, "--days", 2, "--format", "csv")[1].splitlines()[1:]
        lines += [";".join([name, *point, *first.split(",")]), ";;;" + second.replace(",", ";")]
    (tmp_path / "a.csv").write_text("\n".join(lines), "utf-8")
    status, out, _ = cli("audit", tmp_path / "a.csv", *where)
    assert (status, out.count("no fault, equal to the minute")) == (0, 3)
    assert "Al-Akbar at -7.3333, 112.7167 (2 days" in out


def test_half_a_point_is_refused(read):
    with pytest.raises(BadInput, match="row 2: it needs both"):
        read("Masjid,Lat,Long,Tgl,Subuh\nA,-6.2,,1/1/2026,4:20")


def one_day():
    book = openpyxl.Workbook()
    book.active.append(["Tanggal", "Subuh"])
    book.active.append([datetime.date(2026, 1, 20), "04:30"])
    return book


@pytest.mark.parametrize(("cell", "where"), [("B30000", "row 30000"), ("XFD2", "column 16384")])
def test_a_cell_past_the_limits_is_refused_not_skipped(read, cell, where):
    book = one_day()
    book.active[cell] = "04:00"
    with pytest.raises(BadInput, match=where):
        read(book)


def test_a_sheet_that_is_not_read_is_named(read):
    book = one_day()
    book.copy_worksheet(book.active).sheet_state = "hidden"
    book.create_sheet("Februari").append(["1", "04:31"])
    assert "sheet Sheet Copy is hidden" in read(book)[1]
    assert "sheet Februari has times" in read(book)[1]


def test_empty_cells_in_the_last_column_cost_nothing(read):
    book = one_day()
    for row in range(1, 5000):
        book.active.cell(row, 16384).number_format = "0.00"
    started = time.process_time()
    assert read(book)[0] == ["2026-01-20 subuh 4:30"]
    assert time.process_time() - started < 5
