"""Right timetables that are easily misread, and must not be blamed for it."""

import datetime
import re

import openpyxl
import pytest

SLEMAN = ("--place", "sleman")
TIMES = "Imsak;Subuh;Terbit;Dhuha;Dzuhur;Ashar;Maghrib;Isya"
MAY = "2026-05-01 to 2026-05-31"


@pytest.fixture
def table(cli):
    """Istiwa's own times as lines, each after `label` formatted with its date and number."""

    def run(first, days, label="{date.day}", heading="Tgl", flags=()):
        out = cli("times", *SLEMAN, *flags, "--date", first, "--days", days, "--format", "csv")[1]
        lines = [f"{heading};{TIMES}"]
        for number, line in enumerate(out.splitlines()[1:], 1):
            date, *times = line.split(",")
            start = label.format(date=datetime.date.fromisoformat(date), number=number)
            lines.append(";".join([start, *times]))
        return lines

    return run


@pytest.fixture
def audit(cli, tmp_path):
    def run(content, *flags):
        path = tmp_path / "jadwal"
        if isinstance(content, openpyxl.Workbook):
            content.save(path)
        else:
            path.write_text("\n".join(content))
        return cli("audit", path, *SLEMAN, *flags)

    return run


def equal_on(result):
    """The dates over which the audit found the file right."""
    status, out, err = result
    found = re.search(r"days, (.*)\): no fault, equal to the minute", out)
    assert status == 0 and found, out + err
    return found[1]


def refusal(result):
    assert result[0] == 2, result[1]
    return result[2]


def workbook(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for line in lines:
            sheet.append(line.split(";"))
    return book


@pytest.mark.parametrize(
    "heading", ["Imsak (Batas Sahur)", "Imsak/Akhir Sahur", "Imsak (10 menit sebelum Subuh)"]
)
def test_a_late_imsak_is_found_under_a_heading_that_explains_it(audit, heading):
    status, out, _ = audit(
        [f"Tgl;{heading};Subuh;Terbit (Akhir Subuh)", "19/2/2026;4:26;4:26;5:40"]
    )
    assert status == 1
    assert re.search(r"TOO LATE +imsak +\+10 min", out)
    assert re.search(r"ok +terbit", out)


@pytest.mark.parametrize(
    ("heading", "lost"),
    [
        ("Imsak/Subuh", "imsak"),
        ("Waktu imsak untuk wilayah Sleman", "imsak"),
        ("Batas Sahur", "imsak"),
        ("Akhir Dhuha", "dhuha"),
        ("Batas Subuh", None),
        ("Jamaah Dhuha", None),
    ],
)
def test_a_column_passed_over_is_noted_if_its_time_is_nowhere_else(audit, heading, lost):
    err = audit(["Jadwal Imsak", f"Tgl;{heading};Subuh", "19/2/2026;4:16;4:26"])[2]
    notes = re.findall(r"(row \d+): '(.*)' is not checked as (\w+)", err)
    assert notes == ([("row 2", heading, lost)] if lost else [])


def test_a_row_passed_over_and_an_empty_column_are_noted(audit):
    err = audit(["19 Februari 2026", "Batas Subuh;5:40", "Maghrib;18:05"])[2]
    assert "row 2: 'Batas Subuh' is not checked as subuh" in err
    assert "it has no times" in audit(["Tgl;Imsak;Subuh", "19/2/2026;;4:26"])[2]


@pytest.mark.parametrize(
    "titles",
    [
        ["JADWAL SHOLAT BULAN MEI 2026", "Masjid H. Agus Salim"],
        ["JADWAL SHOLAT BULAN MEI 2026", "Sleman, 25 April 2026"],
        ["Sleman, 25 Desember 2025", "MEI 2026", "H. Agus"],
        ["Jadwal Masjid H. Agus Salim Mei 2026"],
        ["Jadwal Sholat Mei Kabupaten Sleman", "Tahun 2026"],
        ["Bulan Mei 2026;;Sleman, 25 April 2026"],
        ["Bulan;Mei;Tahun;2026", "Masjid diresmikan Agustus 2019"],
        ["Masjid Al-Huda, Mei 2026", "SMA 17 Agustus", "SK No. 12/2019"],
        ["Jadwal Januari - Desember 2026", "MEI"],
        ["1 s/d 31 Mei 2026", "Sleman, 25 April 2026"],
    ],
    ids=str,
)
def test_the_tables_own_month_outranks_an_incidental_one(audit, table, titles):
    assert equal_on(audit([*titles, *table("2026-05-01", 31)])) == MAY


def test_a_sheets_name_outranks_an_incidental_month(audit, table):
    titles = ["Masjid Jami' H. Agus Salim", "Sleman, 20 Maret 2026"]
    sheets = {"Apr": table("2026-04-01", 30), "05 Mei": table("2026-05-01", 31)}
    book = workbook({name: titles + lines for name, lines in sheets.items()})
    assert equal_on(audit(book, "--date", "2026")) == "2026-04-01 to 2026-05-31"


def test_a_name_alone_gives_no_month(audit, table):
    assert "day 1 has no month" in refusal(audit(["Masjid Agus Salim", *table("2026-05-01", 31)]))


def test_a_passing_date_gives_the_month_with_a_note_unless_the_command_line_does(audit, table):
    result = audit(["Sleman, 1 Mei 2026", *table("2026-05-01", 31)])
    assert (equal_on(result), "from the date in row 1" in result[2]) == (MAY, True)
    signed = ["Sleman, 25 April 2026", *table("2026-05-01", 31)]
    assert equal_on(audit(signed, "--date", "2026-05")) == MAY


def test_titles_that_disagree_are_named_where_the_days_need_them(audit, table):
    titles, may = ["BULAN MEI 2026", "Juni 2026"], table("2026-05-01", 30)
    assert "row 1 and row 2 name different months" in refusal(audit(titles + may))
    assert "different years" in refusal(audit(["Mei 2026", "Bulan Mei 2025", *may]))
    book = workbook({"Mei": ["Bulan Juni", *may]})
    assert "the name of sheet Mei and sheet Mei, row 1 name" in refusal(audit(book))
    assert equal_on(audit(titles + table("2026-05-01", 31, "{date}"))) == MAY


@pytest.mark.parametrize("title", ["BULAN MEI 2026", "MEI", "Al-Huda, Mei 2026", "1 - 31 Mei 2026"])
@pytest.mark.parametrize("skipped_rows", [0, 1], ids=["heading again", "one heading"])
def test_stacked_months_with_a_signature_between(audit, table, title, skipped_rows):
    april = ["BULAN APRIL 2026", *table("2026-04-01", 30), "Sleman, 25 Maret 2026", "H. Agus"]
    may = [title, "Masjid H. Agus Salim", *table("2026-05-01", 31)[skipped_rows:]]
    assert equal_on(audit(april + may)) == "2026-04-01 to 2026-05-31"


@pytest.mark.parametrize("heading", ["Tanggal", "Ramadhan"])
@pytest.mark.parametrize(
    "titles",
    [
        ["IMSAKIYAH RAMADHAN 1445 H", "1 Ramadhan = 12 Maret 2024"],
        ["Maret 2024", "1 Ramadhan 1445 H jatuh pada hari Selasa, 12 Maret 2024"],
        ["12/03/2024 (1 Ramadan 1445)", "1 Syawal = 10 April 2024"],
    ],
    ids=str,
)
def test_hijri_days_count_from_the_date_in_a_title(audit, table, titles, heading):
    result = audit(titles + table("2024-03-12", 29, "{number}", heading))
    assert equal_on(result) == "2024-03-12 to 2024-04-09"
    assert "read the days as Hijri" in result[2]


@pytest.mark.parametrize(
    ("titles", "first"),
    [
        (["JADWAL IMSAKIYAH RAMADHAN 1447 H / MARET 2026"], "2026-02-19"),
        (["Imsakiyah 1447 H", "Februari 2026"], "2026-02-19"),
        (["Ramadhan 1447", "Sleman, 20 Januari 2026"], "2026-02-19"),
        (["Ramadhan 1443 / Mei"], "2022-04-03"),
        (["Rabiul Awal 1448 / Agustus 2026"], "2026-08-14"),
    ],
    ids=str,
)
@pytest.mark.parametrize("flags", [(), ("--method", "mwl")], ids=["right", "faulty"])
def test_hijri_days_that_no_title_dates_are_refused(audit, table, titles, first, flags):
    err = refusal(audit(titles + table(first, 30, "{number}", flags=flags)))
    assert f"row {len(titles) + 2}: the days fit the Hijri month in row 1" in err


@pytest.mark.parametrize(
    ("titles", "first", "days", "last"),
    [
        (["Maret 2026 / Ramadhan - Syawal 1447"], "2026-03-01", 31, "2026-03-31"),
        (["Februari 2026 / Ramadhan 1447"], "2026-02-01", 28, "2026-02-28"),
        (["Imsakiyah April 2026"], "2026-04-01", 30, "2026-04-30"),
        (["Ramadhan 1446 / Maret 2025"], "2025-03-01", 30, "2025-03-30"),
        (["Februari 2026", "1 Ramadhan = 19 Februari 2026"], "2026-02-01", 28, "2026-02-28"),
        (["1 Ramadhan = 19 Februari 2026"], "2026-02-19", 30, "2026-03-20"),
    ],
    ids=str,
)
def test_gregorian_days_stay_so_under_a_hijri_title(audit, table, titles, first, days, last):
    assert equal_on(audit(titles + table(first, days))) == f"{first} to {last}"


def typed_in_america(lines):
    book = workbook({"Jadwal": lines})
    for (cell,) in book.active.iter_rows(min_row=2, max_col=1):
        if int(cell.value[:2]) <= 12:
            cell.value = datetime.datetime.strptime(cell.value, "%m/%d/%Y")
    return book


@pytest.mark.parametrize("days", [12, 31, 70])
def test_dates_that_a_spreadsheet_swapped_are_mended(audit, table, days):
    result = audit(typed_in_america(table("2026-05-01", days, "{date:%d/%m/%Y}")))
    last = datetime.date(2026, 5, 1) + datetime.timedelta(days - 1)
    assert equal_on(result) == f"2026-05-01 to {last}"
    assert "row 2: the spreadsheet has swapped day and month" in result[2]


def test_stored_dates_that_are_right_are_left_alone(audit, table):
    year = table("2026-01-01", 365, "{date}")
    fifths = [year[0], *(line for line in year if "-05;" in line)]
    assert equal_on(audit(fifths)) == "2026-01-05 to 2026-12-05"
    mixed = table("2026-05-01", 12, "{date}") + table("2026-05-13", 19, "{date:%d/%m/%Y}")[1:]
    assert equal_on(audit(mixed)) == MAY


@pytest.mark.parametrize("label", ["{date:%d-%m}", "{date.day}-{date.month}", "{date:%m-%d}"])
def test_hyphenated_dates_under_a_month_are_not_ranges(audit, table, label):
    assert equal_on(audit(["MEI 2026", *table("2026-05-01", 31, label)])) == MAY


def test_ranges_under_a_month_are_not_dates(audit, table):
    heading, *days = table("2026-05-01", 10, "")
    lines = ["MEI 2026", heading, "01-05" + days[2], "06-10" + days[7]]
    assert equal_on(audit(lines)) == "2026-05-03 to 2026-05-08"


@pytest.mark.parametrize("heading", ["Tanggal (Masehi/Hijriah)", "Hari/Tanggal (M/H)"])
def test_one_column_for_both_calendars(audit, table, heading):
    lines = table("2026-02-19", 30, "{date:%d %b %Y} / {number} Ramadhan 1447", heading)
    assert equal_on(audit(lines)) == "2026-02-19 to 2026-03-20"
    two_numbers = table("2026-02-19", 3, "{date.day}/{number}", heading)
    assert "row 2: can't read the date in '19/1'" in refusal(audit(two_numbers))


@pytest.mark.parametrize(
    "notes",
    [
        ["Keterangan:", "1;Sudah termasuk ihtiyat 2 menit", "2;Cocokkan jam dengan BMKG"],
        ["1;2 menit ihtiyat sudah termasuk", "2;Ihtiyat;2 menit"],
    ],
    ids=str,
)
def test_numbered_footnotes_are_passed_over(audit, table, notes):
    assert equal_on(audit(["MEI 2026", *table("2026-05-01", 31), *notes])) == MAY


@pytest.mark.parametrize(
    "row", ["4;jam 4 lewat", "4;O4.13;04.23", "1;O4.13", "1;jam 4 lewat;04.23"]
)
def test_a_days_unreadable_time_is_no_footnote(audit, table, row):
    err = refusal(audit(["MEI 2026", *table("2026-05-01", 3), row]))
    assert "row 6: can't read imsak" in err
