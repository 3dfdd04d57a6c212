"""Every screen, on every size, in both languages, with every word: read back from the pixels.

A text that is clipped or overlaps another no longer matches its font, so it leaves stray LEDs or
goes missing. The words expected are spelled out here, not taken from assets/lang.
"""

import datetime
import functools
import re
from unittest.mock import patch

import pytest

from istiwa.hisab import TIMES
from istiwa.hisab.civil import day_number
from istiwa_tools.boards.sizes import MOST_PANELS, led_sizes
from istiwa_tools.build import fonts
from istiwa_tools.build.fonts.layouts import all_layouts
from istiwa_tools.build.fonts.reading import read_runs
from support.screens import SETUP, SIZES, WORDS, case, places, play

NAMES = {
    "id": "IMSAK SUBUH TERBIT DHUHA DZUHUR ASHAR MAGHRIB ISYA JUM'AT",
    "en": "IMSAK FAJR SUNRISE DUHA DHUHR ASR MAGHRIB ISHA JUMU'AH",
}
WEEKDAYS = {
    "id": "SENIN SELASA RABU KAMIS JUM'AT SABTU AHAD",
    "en": "MON(DAY)? TUE(SDAY)? WED(NESDAY)? THU(RSDAY)? FRI(DAY)? SAT(URDAY)? SUN(DAY)?",
}
MONTHS = {
    "id": "JANUARI FEBRUARI MARET APRIL MEI JUNI JULI AGUSTUS SEPTEMBER OKTOBER NOVEMBER DESEMBER",
    "en": "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER",
}
HIJRI_MONTHS = {
    "id": r"MUHARRAM,SAFAR,RAB(IUL|\.) AWAL,RAB(IUL|\.) AKHIR,JUM(ADIL|\.) AWAL,"
    r"JUM(ADIL|\.) AKHIR,RAJAB,SYA'BAN,RAMADHAN,SYAWAL,DZULQA'DAH,DZULHIJJAH",
    "en": "MUHARRAM,SAFAR,RABI (AL-AWWAL|I),RABI (AL-THANI|II),JUMADA (AL-ULA|I),"
    "JUMADA (AL-AKHIRAH|II),RAJAB,SHA'BAN,RAMADAN,SHAWWAL,DHUL-QA'DAH,DHUL-HIJJAH",
}
PASARAN = ["LEGI", "PAHING", "PON", "WAGE", "KLIWON"]
A_LEGI = datetime.date(1945, 8, 17)
PRAYERS = ["subuh", "zuhur", "asar", "maghrib", "isya", "jumat"]
BARE = {"hijri": None, "minutes": None, "next_prayer": ""}


def screens(size, language):
    """Each screen: its view, the seconds it is on show, and patterns for all that it must say."""
    width, height = size
    glance_s = 3 * (width * height <= 512)
    name = dict(zip([*TIMES, "jumat"], NAMES[language].split(), strict=True))

    def word(indonesian, english):
        return indonesian if language == "id" else english

    unit = word("d", "s")
    yield {}, range(2), ["16:38"]

    # Every weekday with every pasaran, through all the months, on days of two digits.
    dates = {}
    for at in range(3000):
        date = datetime.date(2028, 1, 1) + datetime.timedelta(at)
        if date.day >= 20 and date.month == len(dates) % 12 + 1:
            dates.setdefault(at % 35, date)
    assert len(dates) == 35
    for date in dates.values():
        month = MONTHS[language].split()[date.month - 1]
        says = [WEEKDAYS[language].split()[date.weekday()], PASARAN[(date - A_LEGI).days % 5]]
        says.append(f"{date.day} {month[:3]}({month[3:]})?( {date.year})?")
        yield {"day": day_number(*date.timetuple()[:3])}, range(10, 14), says

    if width > 32:  # the rest scroll it: see test_scrolling
        for month, pattern in enumerate(HIJRI_MONTHS[language].split(","), 1):
            says = [f"30 {pattern}", word("1448 H", "1448 AH" if size != (64, 16) else "1448 H")]
            yield {"hijri": [1448, month, 30]}, range(14, 18), says

    each_s = 4 if height == 8 else 3
    for jumat, estimated in [(False, 0), (True, 255)]:
        minutes = [1208] + [1200] * 7  # an imsak at subuh's own minute would be left out
        view = {"hijri": None, "minutes": minutes, "jumat": jumat, "estimated": estimated}
        for index, time in enumerate(TIMES):
            start = 14 + index * each_s + glance_s * (index > 3)
            label = name["jumat" if jumat and time == "zuhur" else time]
            shown = "~" * bool(estimated) + f"20:{minutes[index] % 60:02}"
            yield view, range(start, start + each_s), [label, shown]

    for prayer in PRAYERS:
        for next_in_s, left in [
            (
                20 * 3600 + 48 * 60,
                word("20 ?j(am)? 48 ?m(nt|enit)?( lagi)?", "(in )?20 ?h 48 ?m(in)?"),
            ),
            (48 * 60 - 30, word("48 (mnt|menit lagi)", "(in )?48 min")),
        ]:
            view = BARE | {"next_prayer": prayer, "next_in_s": next_in_s}
            yield view, range(14, 18), [name[prayer], left]
        view = {"prayer": prayer, "remaining_s": 3600}
        yield view | {"phase": "adzan"}, range(2), [word("ADZAN", "ADHAN"), name[prayer]]
        for phase, label in [("tartil", "TARTIL"), ("tarhim", "TARHIM")]:
            yield view | {"phase": phase}, range(4), [name[prayer], r"(60m00|59m5\d)" + unit]
            yield view | {"phase": phase}, range(8, 12), [label, name[prayer]]

    view = {"prayer": "maghrib", "remaining_s": 4500, "ramadan": True}  # the longest lead-in
    for phase in ["iftar", "tartil", "tarhim"]:
        says = [word("(BER)?BUKA", "IFTAR"), r"(75m00|74m5\d)" + unit]
        yield view | {"phase": phase}, range(4), says
    view = {"phase": "iqomah", "prayer": "isya", "remaining_s": 3600}
    yield view, range(4), [word("IQOMAH", "IQAMAH"), r"(60m00|59m5\d)" + unit]
    view = {"phase": "imsak", "prayer": "subuh"}
    yield view, range(4), [word("WAKTU", "NOW"), "IMSAK"]
    yield view, range(4, 8), [name["subuh"], r"9m5\d" + unit]
    if width > 32:
        says = word(["LURUSKAN DAN", "RAPATKAN SHAF"], ["STRAIGHTEN", "THE ROWS"])
        yield {"phase": "shaf", "prayer": "isya"}, range(4), says
    says = ["KHUTBAH"] if width > 32 and height > 8 else ["16:38"]
    yield {"phase": "khutbah", "prayer": "jumat"}, range(2), says
    yield {"doubtful": True}, range(10, 14), word(["CEK", "JAM"], ["CHECK", "TIME"])
    yield {"trusted": False}, range(4), word(["ATUR", "JAM"], ["SET", "TIME"])
    yield {"placed": False}, range(4), word(["ATUR", "LOKASI"], ["SET", "PLACE"])

    says = [word("SANDI", "(PASSWORD|PASS)"), SETUP[1]]
    yield {"setup": ["0", *SETUP[1:]]}, range(4, 12), says
    if width > 32:
        yield {"setup": ["Istiwa-D0BA", *SETUP[1:]]}, range(4), ["WI-FI", "Istiwa-D0BA"]
        for address in ["192.168.4.1", "192.168.200.200"]:
            says = [word("ALAMAT", "(ADDRESS|OPEN)"), re.escape(address)]
            yield {"address": address}, range(10, 14), says


read = functools.cache(read_runs)


def faults(size, language, assets=None):
    width, height = size
    wanted, lines = list(screens(size, language)), places(size)
    cases = [case(size, at.stop, {"language": language}, frames=1, **v) for v, at, _ in wanted]
    for (view, seconds, says), bitmaps in zip(wanted, play(cases, assets), strict=True):
        time = r"16[:!]38(:\d\d)?" if view.get("trusted", view.get("placed", True)) else None
        said = set()
        for second in seconds:
            runs, stray = read(bitmaps[second], width, height, lines)
            texts = [run.text for run in runs if run.font != "rule"]
            if stray:
                yield f"{view}: {stray} stray LEDs beside {texts}"
            if time and width * height >= 1024 and not any(re.fullmatch(time, t) for t in texts):
                yield f"{view}: the time is out of view in {texts}"
            said.update(texts)
        if seconds.start == 0 and not view:
            says = [r"16:38(:0\d)?", r"16:38(:0\d)?|0\d"]
        for pattern in says:
            if not any(re.search(f"(^| )({pattern})($| )", text) for text in said):
                yield f"{view}: no {pattern} in {sorted(said)}"
        for text in said:
            if not re.fullmatch(f"(({'|'.join([*says, time or says[0]])}) ?)+", text):
                yield f"{view}: unexpected {text!r}"


@pytest.mark.parametrize("language", ["id", "en"])
@pytest.mark.parametrize("size", SIZES, ids="{0[0]}x{0[1]}".format)
def test_nothing_is_clipped_or_overlaps(size, language):
    assert list(faults(size, language)) == []


def altered(old, new):
    packed = fonts.assets()["screen.bin"]
    assert len(old) == len(new) and old in packed
    return {"screen.bin": packed.replace(old, new)}


def test_the_check_catches_a_word_that_is_too_wide():
    with patch.dict(WORDS, id=[b"".join(WORDS["id"]).replace(b"MAGHRIB", b"MAGHRWB")]):
        found = list(faults((32, 16), "id"))
    assert any("no MAGHRIB" in fault for fault in found)


@pytest.mark.parametrize(("x", "y"), [(24, 0), (32, 5), (32, 12)], ids=["clock", "below", "edge"])
def test_the_check_catches_a_box_moved_onto_something(x, y):
    layout = all_layouts()["64x16"].packed()
    at = layout.index(b"pai") + 5
    moved = layout[:at] + bytes((x, y)) + layout[at + 2 :]
    assert any("stray" in fault for fault in faults((64, 16), "id", altered(layout, moved)))


def test_every_panel_that_a_board_may_have_has_its_layout():
    allowed = {(64, 64)}  # in colour
    for kind in ("p10", "max7219"):
        allowed.update(led_sizes({"kind": kind, "most": MOST_PANELS}))
    assert allowed == set(SIZES)


@pytest.mark.parametrize("language", [code for code in WORDS if code not in NAMES])
@pytest.mark.parametrize("size", [(32, 16), (64, 16)], ids="{0[0]}x{0[1]}".format)
def test_every_other_language_fits_the_narrowest_boxes(size, language):
    wanted, lines = list(screens(size, "id")), places(size)
    cases = [case(size, at.stop, {"language": language}, frames=1, **v) for v, at, _ in wanted]
    for (view, seconds, says), bitmaps in zip(wanted, play(cases), strict=True):
        found = [read(bitmaps[second], *size, lines) for second in seconds]
        said = {word for runs, _ in found for run in runs for word in run.text.split()}
        assert not any(stray for _, stray in found), (view, said)
        assert all(runs for runs, _ in found) and len(said) >= len(says), (view, said)
