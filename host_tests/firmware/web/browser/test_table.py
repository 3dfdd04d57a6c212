"""Following a table from the phone."""

import io

import openpyxl

from istiwa_tools.sim import provisioned
from support import tables
from support.tables import IN_JAKARTA


def test_a_pasted_table_is_refused_by_its_row_then_followed_then_removed(clock, visit):
    takmir = visit(clock(settings=provisioned() | {"language": "en"}), "en").log_in("table")
    rows = tables.rows(IN_JAKARTA, "2027-01-01", 20)
    spoilt = [*rows[:8], rows[8] | {"asar": rows[8]["maghrib"]}, *rows[9:]]
    takmir.type(table=tables.text(spoilt).replace(",", "\t"))
    takmir.press("table_read")
    takmir.answer("table_follow")
    takmir.sees("Row 10: The table's Asr on Saturday, 9 January 2027 doesn't fit the sun")
    assert "2027-01-09" in takmir.field("table").input_value()

    takmir.type(table=tables.text(rows).replace(",", "\t"))
    takmir.press("table_read")
    takmir.sees("table_covers", "Friday, 1 January 2027", "Wednesday, 20 January 2027")
    takmir.sees("table_reckoned", "Imsak, Duha")
    takmir.answer("table_follow")
    takmir.sees("saved")
    assert takmir.cut_off() == []
    takmir.open()
    takmir.sees(rows[3]["isya"])
    takmir.sees("table_ending", "Thursday, 21 January 2027")

    takmir.open("table")
    takmir.press("table_remove")
    takmir.answer("table_remove")
    takmir.sees_no("timetable")
    assert takmir.stored("timetable") == []


def test_next_months_workbook_joins_this_months_file(clock, visit):
    takmir = visit(clock()).log_in()
    # The screen is a part. One that doesn't come, or is another release's, is fetched again.
    takmir.page.route("**/api/page/*", lambda route: route.abort())
    takmir.open("table")
    takmir.sees("part_failed")
    takmir.page.route("**/api/page/*", lambda route: route.fulfill(body="document.title = 'ran'"))
    takmir.press("try_again")
    takmir.sees("error_page_old")
    assert takmir.page.title() == "Istiwa"
    takmir.page.unroute("**/api/page/*")
    takmir.press("try_again")
    takmir.sees("table_new")
    book = openpyxl.Workbook()
    for line in tables.text(tables.rows(IN_JAKARTA, "2027-02-01", 28)).splitlines():
        book.active.append(line.split(","))
    book.save(february := io.BytesIO())
    january = tables.text(tables.rows(IN_JAKARTA, "2027-01-01", 3)).encode("utf-16")
    for content, last in ((january, "3 Januari 2027"), (february.getvalue(), "28 Februari 2027")):
        file = {"name": "jadwal", "mimeType": "text/csv", "buffer": content}
        takmir.page.set_input_files("input[type=file]", file)
        takmir.answer("table_follow")
        takmir.page.locator("main").get_by_text(last).wait_for()
    takmir.sees("table_ended")
    takmir.sees("table_gaps", 28)
    assert [entry[:7] for entry in takmir.stored("timetable")] == ["2027-01", "2027-02"]
