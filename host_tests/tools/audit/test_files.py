"""Timetables as people keep them."""

import datetime
import zipfile

import openpyxl
import pytest

from istiwa import BadInput
from istiwa_tools.audit import cells
from istiwa_tools.audit.cells import DateParts
from istiwa_tools.audit.reader import read_file

THIS_YEAR = 2027


def all_right(readings):
    return [0] * len(readings)


@pytest.fixture
def read(tmp_path):
    def run(content, given=None, encoding="utf-8"):
        path = tmp_path / "jadwal"
        if isinstance(content, openpyxl.Workbook):
            content.save(path)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        readings = read_file(path, given or DateParts(), THIS_YEAR, None, all_right)[0]
        return [
            f"{r.date} {r.time} {r.shown.minute // 60}:{r.shown.minute % 60:02} {r.group}".strip()
            for r in readings
        ]

    return run


MAY = ["2021-05-22 subuh 4:30", "2021-05-22 asar 15:21"]


@pytest.mark.parametrize(
    "text",
    [
        "date,subuh,asar\n2021-05-22,04:30,15:21",
        "JADWAL SHOLAT\r\nAl-Hilal, Bone\r\n\r\nTanggal;Shubuh;Ashar\r\n22/05/2021;04.30;15.21",
        "sep=;\nTgl;SUBUH;'Ashr\n22-5-21;4,3;15,21\n\nBone, 1 Mei 2021;;Ketua Takmir",
        'No,Hari/Tanggal,Subuh (WITA),Iqomah Subuh,Asar\n1,"Sabtu, 22 Mei 2021",04:30,04:45,15:21',
        "Date\tFajr\tAsr\nMay 22nd, 2021\t4:30 AM\t3:21 p.m.",
        "Date,Fajr,Asr\n5/22/2021,04:30:00,15:21:00",
        "Jadwal Bulan Mei 2021\nHari,Tanggal,Subuh,Asar\nSabtu,22,0430,1521",
        "Tahun;Bulan;Tgl;Subuh;Asar\n2021;Mei;22;04.30 WITA;15.21 WITA",
        "Ramadhan,Masehi,Subuh,Asar\n10,22-Mei-2021,04:30,15:21",
        "Tanggal,Waktu Sholat,\n,Subuh,Asar\n44338,0.1875,0.639583",
        "| Tanggal | Subuh | Asar |\n|---|---|---|\n| 22.05.2021 | 04:30 | 15:21 |",
        "Tanggal      Subuh   Asar\n22 Mei 2021  04:30   15:21",
        "Jam masjid, 22 Mei 2021\nSubuh;04.30\nAshar;15.21",
        "Waktu,22/05/2021\nSubuh,04:30\nAshar,15:21",
        "date,prayer,time\n2021-05-22,subuh,04:30\n2021-05-22,asar,15:21",
        "Tanggal,Sholat,Adzan,Iqomah\n22/05/2021,Subuh,04:30,04:45\n,Asar,15:21,15:30",
        "Mei 2021\nWaktu,22,23\nSubuh,04:30\nAsar,15:21",
        "Mei 2021\nJl. 17 Agustus 5\nBerdiri 1985\nTgl,Subuh,Asar\n22,04:30,15:21",
        "Dihisab oleh KH. Ahmad, 12 Juni 1987\nM E I 2021\nTgl,S U B U H,Asar\n22,04:30,15:21",
        "Tanggal,Subuh,Asar\n10 Syawal 1442 H / 22 Mei 2021,04:30,15:21",
        "Mei 2021\nTanggal,,Subuh,Asar\nHijriyah,Masehi\n10,22,04:30,15:21",
        "Mei 2021\nTgl,Subuh,,Asar,\n,J,M,J,M\n22,4,30,15,21",
        "Mei 2021\nTgl,Imam Subuh,Subuh,Asar\n22,Ust. Ali,04:30,15:21",
        "Mei 2021\nTgl,Subuh,Asar,Isya\n1,2,3,4\n22,04:30,15:21,-\nKoreksi\nKudus,-2\nBatang,3",
    ],
)
def test_each_form_gives_the_same_times(read, text):
    assert read(text) == MAY


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_each_encoding(read, encoding):
    assert read("Tanggal;Subuh;‘Ashar\n22\xa0Mei 2021;04.30;15.21", encoding=encoding) == MAY


@pytest.mark.parametrize("name", ["Dzuhur", "Zuhur", "Dhuhur", "Lohor", "DUHUR", "Dhuhr", "Zohor"])
def test_spellings_of_zuhur(name):
    assert cells.time_named(name) == "zuhur"


def test_a_perpetual_table_with_a_row_every_five_days(read):
    table = "Bulan;Tgl;Subuh\nJanuari;1-5;04.20\n;6 s/d 10;04.22\nPebruari;29;04.41\nNop;1;04.05"
    assert read(table) == [
        "2027-01-03 subuh 4:20",
        "2027-01-08 subuh 4:22",
        "2024-02-29 subuh 4:41",
        "2027-11-01 subuh 4:05",
    ]


def test_months_under_one_another_and_side_by_side(read):
    both = ["2027-01-01 subuh 4:20", "2027-01-01 isya 7:28", "2027-02-01 subuh 4:35"]
    for table in (
        "Tgl,Subuh,Isya\nJANUARI\n1,4:20,7:28\nFEBRUARI,,\n1,4:35,-",
        "Januari\nTgl,Subuh,Isya\n1,4:20,7:28\n\nFebruari\nTgl,Subuh,Isya\n1,4:35,",
        "Januari,,,,Februari\nTgl,Subuh,Isya,,Tgl,Subuh,Isya\n1,4:20,7:28,,1,4:35,",
        "Tgl,Januari,,Februari\n,Subuh,Isya,Subuh,Isya\n1,4:20,7:28,4:35,",
    ):
        assert read(table) == both


def test_day_numbers_run_on_into_the_next_month(read):
    turn = ["2026-12-31 subuh 4:20", "2027-01-01 subuh 4:21"]
    assert read("Desember 2026\nTgl,Subuh\n31,4:20\n1,4:21") == turn
    assert read("Tgl,Subuh\n31 Des 2026,4:20\n1,4:21") == turn
    assert read("Des - Jan\nTgl,Subuh\n31,4:20\n1,4:21", DateParts(None, 12, 2026)) == turn


def test_each_mosque_starts_the_month_again(read):
    both = ["2027-05-31 subuh 4:20 Al-Huda", "2027-05-01 subuh 4:21 An-Nur"]
    assert read("Mei\nMasjid,Tgl,Subuh\nAl-Huda,31,4:20\nAn-Nur,1,4:21") == both
    assert read("Masjid,Tgl,Sholat,Jam\nAl-Huda,31/5,Subuh,4:20\nAn-Nur,1/5,Subuh,4:21") == both


def test_a_ditto_repeats_the_time_above(read):
    assert read("Tgl;Subuh\n1/1;4:20\n2/1;sda\n3/1;”") == [
        f"2027-01-0{day} subuh 4:20" for day in (1, 2, 3)
    ]


def test_a_prayer_whose_column_is_not_found_is_named(cli, tmp_path):
    (tmp_path / "a.csv").write_text("Tgl,Sbh,Lohor,Asar,Isya\n17/8/2023,4.43,12.00,3.21,07.08")
    err = cli("audit", tmp_path / "a.csv", "--place", "kota jakarta")[2]
    assert err.splitlines() == [
        "istiwa: note: found no times for subuh, maghrib",
        "istiwa: note: passed over the times of 'Sbh'",
    ]


def test_the_command_line_supplies_what_the_file_leaves_unsaid(read):
    assert read("Tgl,Subuh,Asar\n22,4:30,15:21", DateParts(None, 5, 2021)) == MAY
    assert read("Subuh,Asar\n4:30,15:21", DateParts(22, 5, 2021)) == MAY


def test_a_workbook_with_real_times_numbers_merged_titles_and_a_sheet_a_month(read):
    book = openpyxl.Workbook()
    book.active.title = "Mei 2021"
    for row in (["JADWAL"], [], ["Tgl", "Subuh", "Asar"], [22, 4.3, datetime.time(15, 21)]):
        book.active.append(row)
    book.active.merge_cells("A1:C1")
    june = book.create_sheet("Sheet2")
    june.append(["Tanggal", "Subuh", "Zuhur"])
    june.append([datetime.date(2021, 6, 1), datetime.timedelta(hours=4, minutes=39), 12])
    assert read(book) == [*MAY, "2021-06-01 subuh 4:39", "2021-06-01 zuhur 12:00"]


@pytest.mark.parametrize(
    ("content", "says"),
    [
        ("", "found no times"),
        ("nama,umur\nAli,40", "found no times"),
        (b"%PDF-1.7", "neither CSV nor xlsx"),
        (b"PK\x03\x04broken", "not a readable xlsx"),
        (b"x" * 5_000_001, "limit of 5,000 KB"),
        ("Tgl,Subuh\n" + "1/1,4:20\n" * 25_000, "more than 25,000 rows"),
        ("Tgl,Subuh,Asar\n1/1,4:20,15:20\n2/1,4:75,15:20", "row 3: can't read subuh '4:75'"),
        ("Tgl,Subuh,Asar\n1/1,4:2O,15:2O", "row 2: can't read subuh '4:2O'"),
        ("Tgl,Subuh\n30/02/2021,4:20", "row 2: 2021 has no day 30 in month 2"),
        ("Tgl,Subuh\n13/01/2021,4:20\n01/14/2021,4:21", "row 3: .*month first.* row 2"),
        ("Tgl,Subuh\n1,4:20", "row 2: day 1 has no month"),
        ("April - Mei 2021\nTgl,Subuh\n1,4:20", "row 3: day 1 has no month"),
        ("Tgl,Subuh\n1 Ramadhan 1442,4:20", "row 2: '1 Ramadhan 1442' is Hijri"),
        ("Ramadhan 1448\nDicetak 20 Januari 2027\nTgl,Subuh\n1,4:20", "row 4: .*Days of Ramadan"),
        ("Mei\nTgl,Tgl,Subuh\n24,1,4:20", "row 3: two columns could be the date"),
        ("Mei\nTgl,Subuh\n1,4:20\n31,4:25\nMusholla\n1,4:21", "row 6: subuh on 2027-05-01 differs"),
        ("Tgl,Subuh\n01/09/1442,4:20", "row 2: 1442 is no Gregorian year"),
        ("Mei\nTgl,Subuh\n1,4:20\n1,4:35", "row 4: subuh on 2027-05-01 differs from that in row 3"),
        ("Tgl,Subuh,Subuh\n1/1,4:20,4:35", "row 1: two columns are headed subuh"),
        ("Tgl,Subuh,Asar\n1/1,4,20,15,20", "row 2: .*more cells"),
        ("Subuh;04.30\nAsar;15.21", "row 1: subuh has no date"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_an_ambiguous_file_is_refused_with_its_row_and_cause(read, content, says):
    with pytest.raises(BadInput, match=says):
        read(content)


def test_a_workbook_that_unpacks_huge_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/sharedStrings.xml", bytes(40_000_001))
    with pytest.raises(BadInput, match="unpacks to more than 40 MB"):
        read_file(tmp_path / "a.xlsx", DateParts(), THIS_YEAR, None, all_right)


def test_twelve_hour_times_are_read_as_the_afternoon(cli, tmp_path):
    (tmp_path / "a.csv").write_text("Tgl,Subuh,Lohor,Asar,Isya\n17/8/2023,4.43,12.00,3.21,07.08")
    status, out, _ = cli("audit", tmp_path / "a.csv", "--place", "jakarta")
    assert (status, "equal to the minute" in out) == (0, True)


def test_dates_that_fit_only_month_first_are_queried(cli, tmp_path):
    path, where = tmp_path / "a.csv", ("--place", "jakarta")
    table = cli("times", *where, "--date", "2027-05-01", "--days", 12, "--format", "csv")[1]
    path.write_text(table.replace("2027-05-", "05/"))
    status, _, err = cli("audit", path, *where, "--date", "2027")
    assert (status, err.count("\n")) == (2, 1)
    assert "row 2: the date reads as 2027-01-05, but the times fit 2027-05-01" in err
    assert cli("audit", path, *where, "--date", "2027", "--date-order", "month-first")[0] == 0
