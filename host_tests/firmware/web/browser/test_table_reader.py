"""The phone and the command line read the same timetables alike."""

import datetime
import io

import openpyxl
import pytest

from istiwa import settings
from istiwa.hisab import TIMES
from istiwa_tools.build.esbuild import bundle
from istiwa_tools.build.page import SOURCES
from istiwa_tools.options.table_option import table_changes
from support import tables
from support.jamaah_tables import ENTRY, LAYOUTS
from support.tables import IN_JAKARTA, IN_LONDON, SIX

SCRIPT = """
import {textSheets, workbookSheets} from './sheets.js';
import {carryOn, jamaahSheet} from './jamaah-reader.js';
import {entriesOf, readTable} from './table-reader.js';
window.readJamaah = text =>
  entriesOf(carryOn(readTable(textSheets(text).map(jamaahSheet), {zone_rule: ','}, 2027).days));
window.read = async ([file, mosque]) => {
  try {
    const sheets = file.split ? textSheets(file) : workbookSheets(new Uint8Array(file).buffer);
    return readTable(await sheets, mosque, 2027);
  } catch (error) {
    return error.error ? error : {error: String(error)};
  }
};
"""
TURKISH = "Ocak Şubat Mart Nisan Mayıs".split()
MALAY = "Jan Feb Mac Apr Mei".split()


@pytest.fixture(scope="module")
def phone(chromium, tmp_path_factory):
    entry = tmp_path_factory.mktemp("reader") / "entry.js"
    entry.write_text(SCRIPT.replace("./", (SOURCES / "script").as_posix() + "/"))
    page = chromium.new_page()
    page.add_script_tag(content=bundle(entry, {"TIMES": TIMES}))

    def read(content, changes=IN_LONDON):
        file = content if isinstance(content, str) else list(content)
        return page.evaluate("read", [file, settings.defaults() | changes])

    read.jamaah = lambda text: page.evaluate("readJamaah", text)
    yield read
    page.close()


@pytest.fixture
def alike(phone, tmp_path):
    """Both give for `content` what the command line gives for the plain form of `rows`."""

    def by_command(content, changes):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        mosque = settings.defaults() | changes
        return table_changes(str(path), mosque, datetime.date(2027, 1, 1))["timetable"]

    def check(content, rows, changes=IN_LONDON):
        expected, found = by_command(tables.text(rows), changes), phone(content, changes)
        assert by_command(content, changes) == expected
        assert found.get("entries", found) == expected
        return found

    return check


def spring():
    """With a month's turn and a clock change."""
    return tables.rows(IN_LONDON, "2027-03-20", 20)


def lines(rows, heading, date, time="{:%H:%M}", mark=","):
    def line(row):
        day = datetime.date.fromisoformat(row["date"])
        months = {"tr": TURKISH[day.month - 1 :][:1], "ms": MALAY[day.month - 1 :][:1]}
        times = (time.format(datetime.time.fromisoformat(row[name])) for name in SIX)
        return mark.join([date.format(day, **months), *times])

    return "\r\n".join([heading.replace(",", mark), *map(line, rows)])


ENGLISH = "Fajr,Sun Rise,Dhuhr,'Asr,Maghrib,Isha"
MALAY_HEADING = "Tarikh Miladi,Tarikh Hijri,Hari,Subuh,Syuruk,Zohor,Asar,Maghrib,Isyak"


@pytest.mark.parametrize(
    "form",
    [
        ("Date," + ENGLISH, "{}"),
        ("Timetable 2027\nEast Mosque\n\nDate," + ENGLISH, "{:%a %d %b}", "{:%I:%M}", "\t"),
        ("Date," + ENGLISH, "{:%y-%m-%d}", "{:%H:%M:%S}"),
        ("Date," + ENGLISH, "{:%m/%d/%Y}", "{:%I:%M %p}"),
        ("Date," + ENGLISH, '"{:%B %d, %Y}"', "{:%H %M}"),
        ("No,Year,Month,Day," + ENGLISH, "7,{0.year},{0.month},{0.day}", "{:%H%M}"),
        ("Tgl,Shubuh,Terbit,Dzuhur,Ashar,Maghrib,Isya", "{:%d/%m/%y}", "{:%H,%M}", ";"),
        (MALAY_HEADING, "{0:%d}-{ms[0]}-2027,19-Syw-1448,Isnin", "{:%I:%M %p}"),
        ("Miladi Tarih,İmsak,Güneş,Öğle,İkindi,Akşam,Yatsı", "{0:%d} {tr[0]} 2027 Salı"),
    ],
    ids=lambda form: form[1],
)
def test_forms(alike, form):
    alike(lines(spring(), *form), spring())


def test_months_under_their_titles(alike):
    heading, rows = "No,Day," + ENGLISH, spring()
    march, april = (lines(part, heading, "{0.day},{0:%a}") for part in (rows[:12], rows[12:]))
    alike(f"March 2027\n{march}\nPrinted 1 May 2026\nAPRIL\nH. Agus Salim\n{april}", rows)


@pytest.mark.parametrize("asar", ["syafii", "hanafi"])
@pytest.mark.parametrize(
    "heading",
    [
        "d_date,fajr_begins,fajr_jamah,sunrise,zuhr_begins,asr_mithl_1,asr_mithl_2,maghrib,isha",
        "Date,Fajr,,Sunrise,Zuhr,Asr,,Maghrib,Isha\n,Begins,Jama'ah,,,1 Mithl,2 Mithl",
    ],
    ids=["one row", "two rows"],
)
def test_jamaah_and_two_asars(alike, heading, asar):
    rows, later = spring(), tables.rows(IN_LONDON | {"asar": "hanafi"}, "2027-03-20", 20)
    form = "{date},{subuh},06:00,{terbit},{zuhur},{asar},{0},{maghrib},{isya}"
    body = [form.format(other["asar"], **row) for row, other in zip(rows, later, strict=True)]
    mosque = IN_LONDON | {"asar": asar}
    found = alike("\n".join([heading, *body]), later if asar == "hanafi" else rows, mosque)
    assert len(found["unread"]) == 2


@pytest.mark.parametrize("stored", [True, False], ids=["dates and times", "numbers"])
def test_a_workbook(alike, stored):
    book = openpyxl.Workbook()
    book.active.sheet_state = "hidden"
    for name, rows in (("Maret 2027", spring()[:12]), ("April 2027", spring()[12:])):
        sheet = book.create_sheet(name)
        sheet.append(["Tanggal", *SIX])
        for row in rows:
            date = datetime.date.fromisoformat(row["date"])
            times = [datetime.time.fromisoformat(row[time]) for time in SIX]
            numbers = [time.hour + time.minute / 100 for time in times]
            sheet.append([date, *times] if stored else [date.day, *numbers])
    book.active = 1
    book.save(file := io.BytesIO())
    assert alike(file.getvalue(), spring())["unread"] == ["Sheet"]


def test_a_table_for_every_year(alike):
    rows = [row | {"date": row["date"][5:]} for row in tables.rows(IN_JAKARTA, "2027-01-01", 365)]
    assert alike(tables.text(rows), rows, IN_JAKARTA)["entries"][11].startswith("0000-12 ")


HEADING, TIMES_TEXT = "Date," + ENGLISH, ",6:26,8:03,12:09,13:46,16:05,17:42"


@pytest.mark.parametrize(
    ("text", "error", "values"),
    [
        ("", "table_layout", None),
        (f"{HEADING},{HEADING}", "table_layout", None),
        (f"{HEADING}\n1{TIMES_TEXT}", "table_date", ["2"]),
        (f"Ramadhan 1448 / Februari 2027\n{HEADING}\n1{TIMES_TEXT}", "table_date", ["3"]),
        (f"{HEADING}\n30/2/2027{TIMES_TEXT}", "table_date", ["2"]),
        (f"{HEADING}\n1/1/2027{TIMES_TEXT}\n1/1/2027{TIMES_TEXT}", "table_date", ["3"]),
        (f"Jan\n{HEADING}\n1-5{TIMES_TEXT}\n6-10{TIMES_TEXT}", "table_date", ["3"]),
        (f"{HEADING}\n1/1/2027{TIMES_TEXT}O", "table_cell", ["2", "17:42O"]),
    ],
)
def test_what_the_phone_cannot_be_sure_of_is_refused(phone, text, error, values):
    found = phone(text)
    assert (found.get("error"), found.get("values")) == (error, values)


def test_jamaah_columns_are_read_as_the_command_reads_them(phone):
    found = {layout: phone.jamaah(text) for layout, text in LAYOUTS.items()}
    assert found == {layout: [ENTRY] for layout in LAYOUTS}
