import csv
import itertools
from itertools import pairwise

import pytest
from hijridate import Gregorian
from hypothesis import given
from hypothesis import strategies as st

from istiwa import BadInput
from istiwa.hisab.civil import civil_date, day_number, weekday
from istiwa.hisab.hijri import FIRST_YEAR, Hijri
from istiwa.hisab.isbat import check
from istiwa.planner.idle import pasaran
from istiwa_tools.dates import parse_date, to_day

CALENDARS = ("mabims", "khgt", "umm-al-qura")


def chosen(name="mabims", shift=0, moves=()):
    return {
        "hijri_calendar": name,
        "hijri_shift_days": shift,
        "hijri_moves": [{"year": y, "month": m, "days": days} for y, m, days in moves],
    }


def assert_unbroken(calendar, days):
    for (year, month, day), after in itertools.pairwise(map(calendar.date, days)):
        if after == (year, month, day + 1):
            assert day < 30
        else:
            assert day in (29, 30)
            assert after == (year + month // 12, month % 12 + 1, 1)


def test_every_published_month_start(official):
    with (official / "hijri_indonesia.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) >= 45
    for row in rows:
        calendar = Hijri(chosen("khgt" if "khgt" in row["authority"] else "mabims"))
        expected = (int(row["hijri_year"]), int(row["hijri_month"]), 1)
        assert calendar.date(to_day(parse_date(row["first_day"]))) == expected, row


@pytest.mark.parametrize(("name", "day"), [("khgt", 18), ("umm-al-qura", 18), ("mabims", 19)])
def test_ramadan_1447_begins_on_different_days(name, day):
    assert Hijri(chosen(name)).date(day_number(2026, 2, day)) == (1447, 9, 1)


def test_umm_al_qura_equals_the_published_table_to_its_last_day():
    calendar = Hijri(chosen("umm-al-qura"))
    for day in range(day_number(2077, 11, 17)):
        assert calendar.date(day) == Gregorian(*civil_date(day)).to_hijri().datetuple()


@pytest.mark.parametrize("name", CALENDARS)
def test_no_day_is_lost_or_doubled_in_the_table_or_where_it_ends(name):
    assert_unbroken(Hijri(chosen(name)), range(day_number(1990, 1, 1), day_number(2115, 1, 1)))


@pytest.mark.parametrize("name", CALENDARS)
def test_a_table_covers_the_century_in_under_a_kilobyte(name):
    calendar = Hijri(chosen(name))
    first, years = FIRST_YEAR, len(calendar.table) // 4
    assert first <= calendar.date(0)[0] < calendar.date(day_number(2100, 1, 1))[0] < first + years
    assert len(calendar.table) < 512


def test_the_arithmetic_calendar_starts_at_the_hijra():
    assert Hijri(chosen()).date(day_number(622, 7, 19)) == (1, 1, 1)


@pytest.mark.parametrize("shift", [-2, -1, 1, 2])
def test_a_shift_reads_the_date_of_another_day(shift):
    plain, shifted = Hijri(chosen()), Hijri(chosen(shift=shift))
    for day in range(9500, 9900):
        assert shifted.date(day) == plain.date(day + shift)


def test_a_move_changes_one_start():
    plain, moved = Hijri(chosen()), Hijri(chosen(moves=[(1447, 9, -1)]))
    ramadan = 12 * 1447 + 8
    # Ramadan had 30 days and can't have 31, so Syawal comes early too, and no more.
    changes = {at: moved.start(at) - plain.start(at) for at in range(ramadan - 24, ramadan + 24)}
    assert {at - ramadan: days for at, days in changes.items() if days} == {0: -1, 1: -1}


def test_a_late_isbat_completes_syaban():
    settings = chosen(moves=[(1446, 9, 1)])
    check(settings)
    days = [day_number(2025, 3, day) for day in (1, 2, 30, 31)]
    expected = [(1446, 8, 30), (1446, 9, 1), (1446, 9, 29), (1446, 10, 1)]
    assert list(map(Hijri(settings).date, days)) == expected


@pytest.mark.parametrize(
    ("moves", "message"),
    [
        ([(1447, 9, -1), (1447, 10, 0)], "month 9 of 1447 and month 10 of 1447 .* 31 days apart"),
        ([(1446, 9, 2), (1446, 11, -2)], "change or remove one"),
        ([(1446, 9, 1), (1446, 10, -1)], "28 days"),
        ([(1446, 9, 1), (1446, 9, 0)], "twice"),
    ],
)
def test_moves_that_contradict_are_refused(moves, message):
    with pytest.raises(BadInput, match=message):
        check(chosen(moves=moves))


@pytest.mark.parametrize("name", CALENDARS)
@pytest.mark.parametrize("days", [-2, -1, 1, 2])
def test_any_one_move_is_valid(name, days):
    plain = Hijri(chosen(name))
    for index in range(12 * 1447, 12 * 1452):
        settings = chosen(name, moves=[(index // 12, index % 12 + 1, days)])
        check(settings)
        starts = list(map(Hijri(settings).start, range(index - 12, index + 13)))
        assert starts[12] == plain.start(index) + days
        assert {later - earlier for earlier, later in pairwise(starts)} <= {29, 30}
        assert (starts[0], starts[-1]) == (plain.start(index - 12), plain.start(index + 12))


@pytest.mark.parametrize(("days", "first", "syawal"), [(-1, 7, 9), (1, 9, 10)])
def test_ramadan_1448_moves_either_way(days, first, syawal):
    calendar = Hijri(chosen(moves=[(1448, 9, days)]))
    assert calendar.date(day_number(2027, 2, first)) == (1448, 9, 1)
    assert calendar.date(day_number(2027, 3, syawal)) == (1448, 10, 1)


@given(
    st.sampled_from(CALENDARS),
    st.integers(-2, 2),
    st.integers(1441, 1523),
    st.dictionaries(st.integers(1, 12), st.integers(-2, 2), max_size=3),
)
def test_accepted_moves_are_honoured_with_no_day_lost_or_doubled(name, shift, year, moves):
    settings = chosen(name, shift, [(year, month, days) for month, days in moves.items()])
    try:
        check(settings)
    except BadInput:
        return
    unmoved, calendar = Hijri(chosen(name, shift)), Hijri(settings)
    for month, days in moves.items():
        assert calendar.date(unmoved.start(12 * year + month - 1) + days) == (year, month, 1)
    new_year = unmoved.start(12 * year)
    assert_unbroken(calendar, range(new_year - 400, new_year + 800))


def test_independence_day_was_jumat_legi():
    day = day_number(1945, 8, 17)
    assert weekday(day) == 4
    assert [pasaran(day + later) for later in range(6)] == [0, 1, 2, 3, 4, 0]


@pytest.mark.parametrize("name", CALENDARS)
def test_micropython_gives_the_same_dates(name, micropython):
    settings, days = chosen(name, 1, [(1500, 9, 0)]), range(0, 36525, 97)
    script = f"""
from istiwa.hisab.hijri import Hijri
calendar = Hijri({settings})
print([calendar.date(day) for day in {days}])
"""
    assert micropython(script).splitlines() == [str(list(map(Hijri(settings).date, days)))]
