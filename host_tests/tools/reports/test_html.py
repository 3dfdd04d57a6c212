import html
import json
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from playwright.sync_api import sync_playwright

from istiwa.hisab.methods import NAMES
from istiwa_tools.words import LANGUAGES
from support.chromium import CHROMIUM, LEAN

INDONESIAN, ENGLISH = LANGUAGES["id"], LANGUAGES["en"]
BANDUNG = ("times", "--place", "kota bandung", "--format", "html")
TRONDHEIM = "times --lat 63.43 --lon 10.39 --tz Europe/Oslo --method mwl --language en".split()
TRONDHEIM += ["--imsak-before", "10"]


def text_of(markup):
    return html.unescape(re.sub(r"<[^>]*>", "", markup)).replace("\N{NO-BREAK SPACE}", " ")


def rows(page):
    found = re.findall(r'<tr data-date="(.*?)".*?>(.*?)</tr>', page)
    return {date: [text_of(cell) for cell in re.split("</t[dh]>", row)[:-1]] for date, row in found}


def test_a_sheet_is_the_month_of_the_date(cli):
    page = cli(*BANDUNG, "--date", "2028-02-10", "--name", "Masjid Al-Ikhlas")[1]
    assert list(rows(page)) == [f"2028-02-{day:02}" for day in range(1, 30)]
    assert rows(page)["2028-02-01"][:3] == ["1", "Selasa Wage", "5 Ramadan"]
    for words in (
        "Masjid Al-Ikhlas",
        "Februari 2028 Ramadan – Syawal 1449 H",
        "6°55′15″ LS, 107°36′25″ BT · WIB (UTC+7)",
        "Kementerian Agama RI: Subuh −20°, Isya −18°, ufuk −2°",
        "Terbit −2, Dzuhur +3, lainnya +2",
        INDONESIAN.say("fitted"),
    ):
        assert words in text_of(page)


def test_only_a_number_gets_a_true_minus_sign(cli):
    page = text_of(cli(*BANDUNG, "--date", "2028-02-10", "--language", "ms")[1])
    assert " −2, " in page and "lain-lain +2" in page


@pytest.mark.parametrize("month", ["2027-03", "2027-05"])
def test_times_equal_the_schedule_through_a_change_of_clocks_and_past_midnight(cli, month):
    table = cli(*TRONDHEIM, "--month", month, "--format", "csv")[1].splitlines()[1:]
    page = cli(*TRONDHEIM, "--month", month, "--format", "html")[1]
    printed = [",".join([date, *cells[3:]]).replace("*", "") for date, cells in rows(page).items()]
    assert printed == table
    note = "change on 28 March, to UTC+2" if month == "2027-03" else ENGLISH.say("other_day")
    assert note in text_of(page)
    assert ENGLISH.say("fitted") not in text_of(page)


def test_a_sheet_follows_a_clocks_settings(cli, tmp_path):
    saved = {"format": 1, "place": "Kota Bandung", "mosque_name": "An-Nur", "jumat_at": "12:30"}
    saved |= {"correction_min": {"isya": 5}, "hijri_shift_days": 1}
    (tmp_path / "saved.json").write_text(json.dumps(saved))
    page = cli(
        "times", "--settings", tmp_path / "saved.json", "--format", "html", "--ramadan", 1448
    )[1]
    plain = rows(cli(*BANDUNG, "--month", "2027-02")[1])["2027-02-07"]
    first = rows(page)["2027-02-07"]
    assert (first[0], first[3:-1]) == ("1", plain[3:-1])
    assert int(first[-1][3:]) == int(plain[-1][3:]) + 5
    for words in ("An-Nur", "Koreksi (menit): Isya +5", "Jumat pukul 12:30", "disesuaikan"):
        assert words in text_of(page)


@pytest.mark.parametrize(
    "period",
    [
        "--ramadan 1448",
        "--ramadan 2027",
        "--ramadan --date 2026-12-01",
        "--ramadan --date 2027-03-09",
        "--date 2027-02-08 --days 30",
    ],
)
def test_ramadan_is_one_imsakiyah(cli, period):
    page = cli(*BANDUNG, *period.split())[1]
    assert page.count("<section>") == 1
    assert "Jadwal Imsakiyah" in page
    assert "Ramadan 1448 H 8 Februari – 9 Maret 2027" in text_of(page)
    assert [cells[0] for cells in rows(page).values()] == [str(day) for day in range(1, 31)]


def test_users_text_stays_text(cli):
    name = '</title><script>alert("x")</script> & {0}'
    page = cli(*BANDUNG, "--name", name)[1]
    assert "<script" not in page
    assert text_of(page).count(name) == 2


@pytest.mark.parametrize("method", [name for name in NAMES if name != "custom"])
def test_every_method_is_described(cli, method):
    page = cli(*BANDUNG, "--method", method, "--days", 1, "--language", "en")[1]
    assert re.search(r"Method[A-Z].*: Fajr −[12]\d.*°, Isha (−1\d|90 minutes)", text_of(page))


@pytest.mark.parametrize(
    ("flags", "told"),
    [
        ("--month 2027-13", "YYYY-MM"),
        ("--month 2027-01 --days 3", "leave out"),
        ("--month 2027-01 --date 2027-01-01", "leave out"),
        ("--ramadan 1200", "1420"),
        ("--ramadan 2030", "1451 or 1452"),
    ],
)
def test_bad_periods(cli, flags, told):
    status, out, err = cli(*BANDUNG, *flags.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert told in err


def print_in_chromium(documents, font):
    """For each: how many boxes overflow, and the size in points of each page of its PDF."""
    spilling = """[...document.querySelectorAll("section, .times")].filter(box =>
        box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 6).length"""
    results = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM, args=LEAN).new_page()
        page.emulate_media(media="print")
        for document in documents:
            page.set_content(document)
            if font:
                page.add_style_tag(content=f"* {{ font-family: {font} !important }}")
            sizes = re.findall(
                rb"/MediaBox \[0 0 (\d+)\S* (\d+)", page.pdf(prefer_css_page_size=True)
            )
            results.append((page.evaluate(spilling), sizes))
    return results


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
@pytest.mark.parametrize("font", [None, '"DejaVu Sans", Verdana'], ids=["own font", "wide font"])
def test_a_year_prints_as_twelve_a4_pages_with_nothing_spilling(cli, font):
    crowded = (*TRONDHEIM, "--name", "W" * 60, "--asar", "hanafi", "--elevation", 1200)
    crowded += ("--method", "hambali", "--authority", "kemenag")
    year = ("--format", "html", "--date", "2027-01-01", "--days", 365)
    documents = [cli(*command, *year)[1] for command in (crowded, BANDUNG[:3])]
    with ThreadPoolExecutor(1) as thread:  # another test's Playwright may hold this thread's loop
        results = thread.submit(print_in_chromium, documents, font).result()
    assert results == [(0, [(b"594", b"841")] * 12)] * 2
