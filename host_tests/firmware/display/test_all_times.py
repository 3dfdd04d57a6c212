"""The all-times layouts, read back from the pixels: the table, its mark and the running line."""

import functools
import re

import pytest

from istiwa.hisab import TIMES
from istiwa_tools.build.fonts.reading import read_runs
from support.screens import LAYOUTS, SETUP, announcement, case, places, play

ALL_TIMES = [layout for layout in LAYOUTS if "all-times" in layout]
NAMES = {
    "id": "IMSAK SUBUH TERBIT DHUHA DZUHUR ASHAR MAGHRIB ISYA JUM'AT".split(),
    "en": "IMSAK FAJR SUNRISE DUHA DHUHR ASR MAGHRIB ISHA JUMU'AH".split(),
}
CLOCKS = "04:31 04:41 05:55 06:23 12:10 15:21 18:18 19:28".split()
SIX = [(160, 32), (64, 48), (96, 48)]
THREE_LETTERS = [(128, 16), (64, 32), (96, 32), (64, 48)]
SYAWAL = [1448, 10, 2]
WIDE = (128, 32, "all-times")


@functools.cache
def read(bitmap, layout):
    return read_runs(bitmap, *layout[:2], places(layout))


def table(bitmap, layout):
    """Each time with the name above or before it, and the times that a mark is at."""
    runs = read(bitmap, layout)[0]
    times = [
        run
        for run in runs
        if run.font in ("narrow", "digits-3x7", "tiny") and re.fullmatch(r"\d\d[:.]\d\d", run.text)
    ]
    rows, marked = {}, []
    for time in times:
        left, right = time.left, time.left + len(time.columns)
        names = [run for run in runs if run.font in ("small", "tiny") and run.text[0].isalpha()]
        above = [
            n
            for n in names
            if n.top == time.top - 6 and abs(2 * n.left + len(n.columns) - left - right) <= 3
        ]
        before = [n for n in names if abs(n.top - time.top) <= 1 and n.left < left]
        name = (above or sorted(before, key=lambda run: run.left))[-1]
        rows[time.text] = name.text
        for mark in runs:
            beside = 0 <= mark.top - name.top <= 1
            if (
                (
                    mark.font in ("rule-17", "rule-21")
                    and mark.top == time.top + 8
                    and abs(mark.left - left) <= 1
                )
                or (
                    mark.font in ("rule-right", "rule-arrow")
                    and beside
                    and 0 < name.left - mark.left <= 5
                )
                or (mark.font == "rule-left" and beside and 0 < mark.left - right <= 2)
            ):
                marked.append(time.text)
    return rows, marked


def expected(layout, language, rows, jumat=False):
    names = [NAMES[language][8 if jumat and row == 4 else row] for row in rows]
    letters = 3 if layout[:2] in THREE_LETTERS else None
    return {CLOCKS[row]: name[:letters] for row, name in zip(rows, names, strict=True)}


def texts(bitmaps, layout):
    return {run.text for bitmap in bitmaps for run in read(bitmap, layout)[0]}


@pytest.mark.parametrize("layout", ALL_TIMES, ids="{0[0]}x{0[1]}".format)
def test_the_table_is_whole_and_marks_the_next_time(layout):
    six, wanted = layout[:2] in SIX, []
    for language in NAMES:
        for at, row in enumerate([1, 4, 5, 6, 7, 0, 1]):
            ramadan, jumat = at >= 5, at % 2 == 1
            rows = [1, 4, 5, 6, 7] + [0 if ramadan else 2] * six
            if row not in rows:
                rows[-1] = row
            view = {"marked": TIMES[row], "jumat": jumat} | ({} if ramadan else {"hijri": SYAWAL})
            shown = case(layout, 1, {"language": language}, frames=1, **view)
            wanted.append((shown, expected(layout, language, rows, jumat), [CLOCKS[row]]))
    for (_, rows, marked), (bitmap,) in zip(wanted, play(each[0] for each in wanted), strict=True):
        assert table(bitmap, layout) == (rows, marked)
        assert any(text.startswith("16:38") for text in texts([bitmap], layout))


@pytest.mark.parametrize("layout", ALL_TIMES, ids="{0[0]}x{0[1]}".format)
def test_what_must_stand_still_does_and_fits(layout):
    wanted = []
    for language, unit, iftar, adzan, iqomah, rows, password in (
        ("id", "d", "(BER)?BUKA", "ADZAN", "IQOMAH", "RAPATKAN SHAF", "SANDI"),
        ("en", "s", "IFTAR", "ADHAN", "IQAMAH", "STRAIGHTEN", "PASS(WORD)?"),
    ):
        maghrib, count = {"prayer": "maghrib", "remaining_s": 3597}, rf"59m5\d{unit}"
        for view, seconds, says in (
            (maghrib | {"phase": "tartil"}, range(3), ["MAGHRIB", count]),
            (maghrib | {"phase": "iftar", "ramadan": True}, range(3), [iftar, count]),
            (maghrib | {"phase": "adzan"}, range(2), [adzan, "MAGHRIB"]),
            (maghrib | {"phase": "iqomah"}, range(1), [iqomah, count]),
            (maghrib | {"phase": "shaf"}, (0, 2), [rows]),
            ({"phase": "khutbah", "prayer": "jumat"}, range(1), ["KHUTBAH"]),
            ({"setup": ["0", *SETUP[1:]]}, [4], [password, SETUP[1]]),
            ({"trusted": False}, range(1), ["ATUR|SET"]),
        ):
            shown = case(layout, seconds[-1] + 1, {"language": language}, frames=1, **view)
            wanted.append((shown, seconds, says))
    for (_, seconds, says), bitmaps in zip(wanted, play(each[0] for each in wanted), strict=True):
        bitmaps = [bitmaps[second] for second in seconds]
        assert [read(bitmap, layout)[1] for bitmap in bitmaps] == [0] * len(bitmaps), says
        for pattern in says:
            assert any(re.search(pattern, text) for text in texts(bitmaps, layout)), pattern


def test_the_line_says_what_the_table_does_not_and_never_disturbs_it():
    layout = (128, 48, "all-times")
    settings = {"mosque_name": "Al-Ikhlas", "announcements": [announcement("Kajian")]}
    (bitmaps,) = play([case(layout, 60, settings, estimated=128, doubtful=True)])
    rows = expected(layout, "id", [1, 4, 5, 6]) | {"19.28": "ISYA"}
    assert all(table(bitmap, layout) == (rows, ["18:18"]) for bitmap in bitmaps)
    said = [
        " ".join(run.text for run in read(b, layout)[0] if run.font == "large") for b in bitmaps
    ]
    assert any(text.startswith("16!38") for text in texts(bitmaps, layout))
    line, at = "\n".join(said), 0
    for words in (
        "CEK JAM", "KAMIS LEGI", "FEBRUARI 2027", "11 RAMADHAN", "IMSAK 04:31", "TERBIT 05:55",
        "DHUHA 06:23", "ISYA ~19:28", "MAGHRIB 1 jam", "Al-Ikhlas", "Kajian", "CEK JAM",
    ):  # fmt: skip
        at = line.index(words, at)
    assert not re.search("SUBUH|DZUHUR|ASHAR|18:18", line)


def test_on_one_short_row_of_panels_the_table_shows_for_most_of_the_round():
    layout = (128, 16, "all-times")
    (bitmaps,) = play([case(layout, 49, frames=1)])
    tables = [len(table(bitmap, layout)[0]) for bitmap in bitmaps]
    assert set(tables) == {0, 5} and tables.count(5) == 28
    assert {"TERBIT 05:55", "18 FEBRUARI 2027"} <= texts(bitmaps, layout)


def test_the_table_leaves_for_the_prayer_and_comes_back_with_its_mark_moved():
    later = {1: {"phase": "adzan", "prayer": "maghrib"}, 2: {"phase": "prayer"}}
    later[3] = {"phase": "idle", "prayer": "", "next_prayer": "isya"}
    ((before, adzan, dark, after),) = play([case(WIDE, 4, later=later, frames=1)])
    assert table(before, WIDE)[1] == ["18:18"] and table(after, WIDE)[1] == ["19:28"]
    assert texts([adzan], WIDE) == {"16:38", "|", "ADZAN", "MAGHRIB"} and not any(dark)


def test_while_the_clock_is_being_set_up_the_table_has_its_turn():
    (bitmaps,) = play([case(WIDE, 20, setup=["0", SETUP[1], "1"], frames=1)])
    assert [len(table(bitmap, WIDE)[0]) for bitmap in bitmaps] == [0] * 16 + [5] * 3 + [0]


@pytest.mark.parametrize("page", ["0 1440\tpair", "istiwa\tnext"])
def test_seconds_in_the_line_never_scroll_and_go_stale(page):
    shown = case(WIDE, 4)
    shown["records"].append(page + "\t4\tA LONG NAME\t12:34:56\n")
    shown["views"][0]["pages"] = [len(shown["records"])]
    (bitmaps,) = play([shown])
    assert all("12:34:56" in texts([bitmap], WIDE) for bitmap in bitmaps[2:])


def test_the_table_keeps_a_name_for_a_prayer_that_the_mosque_has_renamed():
    own = [{"name": "isya", "text": "Isya'"}, {"name": "zuhur", "text": "Dhuhur/Luhur"}]
    ((bitmap,),) = play([case(WIDE, 1, {"phrases": own}, frames=1)])
    names = table(bitmap, WIDE)[0]
    assert (names["19:28"], names["12:10"]) == ("ISYA'", "DHUHUR")


def test_a_still_text_that_has_to_scroll_stays_on_the_panel():
    """Its box may hang off the bottom, where writing would be into the heap."""
    shown = case((128, 32), 1, frames=80)
    shown["records"].append("\tcall\t4\tA\t" + "gy" * 20 + "\n")
    shown["views"][0]["pages"] = [len(shown["records"])]
    ((bitmap,),) = play([shown])
    assert any(bitmap[-8:])
