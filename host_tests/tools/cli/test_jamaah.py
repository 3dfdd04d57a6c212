import datetime
import re

import pytest

from istiwa_tools.audit.jamaah import read_jamaah
from istiwa_tools.options.jamaah_option import following
from support.jamaah_tables import ENTRY, LAYOUTS

LONDON = ("--lat", "51.5175", "--lon", "-0.0653", "--tz", "Europe/London", "--date", "2027-01-07")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_only_the_jamaah_columns_are_read_and_a_blank_keeps_the_time_above(layout, tmp_path):
    (path := tmp_path / "jamaah.csv").write_text(LAYOUTS[layout], "utf-8")
    assert read_jamaah(path, 2027, True, lambda found: [0] * len(found)) == ([ENTRY], [])


def test_the_printed_timetable_has_the_jamaah_columns(cli, tmp_path):
    (path := tmp_path / "jamaah.csv").write_text(LAYOUTS["under"], "utf-8")
    status, page, notes = cli("times", *LONDON, "--days", 3, "--jamaah", path, "--format", "html")
    assert status == 0 and "jama'ah table from 2027-01 to 2027-01" in notes
    assert " ".join(re.findall('<td class="jamaah">(.*?)<', page)) == (
        "07:00 13:00 14:30 16:45 19:30 07:00 – 14:30 16:45 19:30 06:45 13:00 14:45 16:45 19:30"
    )
    assert 'class="jamaah"' not in cli("times", *LONDON, "--format", "html")[1]


def test_a_cell_that_is_no_time_is_refused_by_its_row(cli, tmp_path):
    (path := tmp_path / "jamaah.csv").write_text(LAYOUTS["named"].replace("6:45", "6:75"), "utf-8")
    status, _, error = cli("times", *LONDON, "--jamaah", path)
    assert status == 2 and "row 10: can't read subuh '6:75'" in error


def test_next_years_table_keeps_the_rest_of_this_years(capsys):
    old, new = ([f"{year}-{month:02} " for month in range(1, 13)] for year in (2027, 2028))
    assert following(old, new, datetime.date(2027, 11, 20)) == old[10:] + new
    assert following(old, new, datetime.date(2027, 10, 1)) == old[9:] + new[:11]
    assert capsys.readouterr().err.count("up to 2028-11") == 1
