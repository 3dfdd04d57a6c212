"""`audit --format html`."""

import base64
import datetime

from bs4 import BeautifulSoup

from istiwa_tools import dates
from istiwa_tools.audit import record

SLEMAN = ("--place", "sleman")
NAME = '<b>Al "Huda" {0} $x$'


def times(cli, date, days, *flags):
    out = cli("times", *SLEMAN, "--date", date, "--days", days, "--format", "csv", *flags)[1]
    return out.splitlines()


def sections(cli, tmp_path, lines, *flags):
    (tmp_path / "jadwal.csv").write_text("\n".join(lines))
    status, out, _ = cli("audit", tmp_path / "jadwal.csv", "--format", "html", *flags)
    return status, BeautifulSoup(out, "html.parser").select("section")


def cells(rows):
    return [[cell.text for cell in row.select("th, td")] for row in rows]


def test_one_mosque_gets_its_finding_chart_cause_lines_to_sign_and_the_right_table(cli, tmp_path):
    wrong = times(cli, "2027-01-10", 40, "--correction", "maghrib=-4")
    status, (page, attached) = sections(cli, tmp_path, wrong, *SLEMAN, "--name", NAME)
    assert status == 1 and page.h1.text.startswith("Berita Acara")
    assert NAME in page.text and NAME in attached.header.text and not page.select("b")
    assert "4 menit. Kekeliruan waktu Maghrib" in page.select_one("p.unsafe").text
    assert ["Maghrib", "TERLALU AWAL", "−4", "40 dari 40"] in [r[:4] for r in cells(page("tr"))]
    assert "Koreksi -4 menit pada Maghrib saja." in page.text
    assert b"<!-- Maghrib -->" in base64.b64decode(page.img["src"].split(",")[1])
    assert len(page.select(".signatures hr")) == 3
    right = [line.split(",")[1:] for line in times(cli, "2027-01-01", 59)[1:]]
    assert [row[1:] for row in cells(attached.select("tbody tr"))] == right
    assert [cell.text for cell in attached.select("td[class]")] == [day[6] for day in right[9:49]]


def test_a_district_gets_a_summary_and_then_each_mosques_own_record(cli, tmp_path):
    head, right = times(cli, "2027-03-01", 1)
    late = times(cli, "2027-03-01", 1, "--correction", 5)[1]
    lines = [f"Mosque,{head}", f"An-Nur,{right}", f"Al-Huda,{late}"]
    _, (summary, *rest) = sections(cli, tmp_path, lines, *SLEMAN, "--language", "en")
    assert summary.select_one("p.unsafe").text.startswith("1 of 2 are not accurate")
    assert [row[:4] for row in cells(summary.select("thead + tbody tr"))] == [
        ["1", "Al-Huda", "Imsak TOO LATE", "+5"],
        ["2", "An-Nur", "ok", "0"],
    ]
    assert [(s.h1.text.split()[0], "Al-Huda" in s.text, "An-Nur" in s.text) for s in rest] == [
        ("Record", True, False),
        ("Attachment:", True, False),
        ("Record", False, True),
    ]


def test_a_perpetual_tables_leap_day_brings_no_other_year(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(dates, "today", lambda _: datetime.date(2027, 6, 1))
    head, *days = times(cli, "2028-02-28", 3, "--correction", "isya=6")
    lines = [head, *(f"{day[8:10]}/{day[5:7]}{day[10:]}" for day in days)]
    _, (_, attached) = sections(cli, tmp_path, lines, *SLEMAN)
    assert [caption.text for caption in attached("caption")] == ["Februari 2027", "Maret 2027"]


def test_the_bend_of_the_seasons_between_monthly_rows_is_no_slip(cli, tmp_path):
    head, *days = times(cli, "2027-01-01", 365, "--asar", "hanafi")
    (tmp_path / "a.csv").write_text("\n".join([head, *days[::30]]))
    out = cli("audit", tmp_path / "a.csv", *SLEMAN)[1]
    assert "Hanafi" in out and "slip" not in out


def test_too_many_mosques_are_refused(cli, tmp_path):
    head, day = times(cli, "2027-03-01", 1)
    lines = [f"Masjid,{head}", *(f"RW {n},{day}" for n in range(record.MAX_MOSQUES + 1))]
    assert sections(cli, tmp_path, lines, *SLEMAN) == (2, [])
