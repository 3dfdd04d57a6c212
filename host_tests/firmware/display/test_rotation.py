import itertools

import pytest

from istiwa.hisab.civil import day_number
from istiwa_tools.build.fonts import read_text
from istiwa_tools.sim.dark_panel import DARK_PHASES
from support.screens import SETUP, SIZES, announcement, case, play

WIDE = (192, 16)  # where short messages stand still
BARE = {"hijri": None, "minutes": None, "next_prayer": ""}


def story(seconds, settings=None, size=WIDE, **options):
    """What the changing part says, in turn, and for how many seconds."""
    (bitmaps,) = play([case(size, seconds, settings, **options)])
    texts = {bitmap: read_text(bitmap, *size).splitlines() for bitmap in set(bitmaps)}

    def saying(bitmap):
        rest = [text for text in texts[bitmap] if text[:3] not in ("16:", "16!", "--:")]
        return " / ".join(rest) or ("clock" if texts[bitmap] else "dark")

    return [(text, len(list(run))) for text, run in itertools.groupby(map(saying, bitmaps))]


def said(*args, **options):
    return [text for text, _ in story(*args, **options)]


def test_an_imsak_that_only_repeats_subuh_has_no_page():
    minutes = [281, 281, 355, 383, 730, 921, 1098, 1168]
    assert said(24, minutes=minutes)[3:] == [
        "SUBUH 04:41",
        "TERBIT 05:55",
    ]


def test_the_idle_round():
    settings = {"mosque_name": "Masjid Agung", "announcements": [announcement("Kerja bakti")]}
    assert story(56, settings) == [
        ("clock", 10),
        ("KAMIS LEGI / 18 FEBRUARI 2027", 4),
        ("11 RAMADHAN / 1448 H", 4),
        ("IMSAK 04:31", 3),
        ("SUBUH 04:41", 3),
        ("TERBIT 05:55", 3),
        ("DHUHA 06:23", 3),
        ("DZUHUR 12:10", 3),
        ("ASHAR 15:21", 3),
        ("MAGHRIB 18:18", 3),
        ("ISYA 19:28", 3),
        ("MAGHRIB / 1 jam 40 menit lagi", 4),
        ("Masjid Agung", 4),
        ("Kerja bakti", 4),
        ("clock", 2),
    ]


def test_pasaran_can_be_left_out():
    assert said(14, {"show_pasaran": False})[1] == "KAMIS / 18 FEBRUARI 2027"
    assert said(14, {"show_pasaran": False}, (64, 16))[1:] == ["KAMIS / 18 FEB"]


def test_only_the_estimated_times_are_marked():
    marked = [text for text in said(42, estimated=0b10000010) if "~" in text]
    assert marked == ["SUBUH ~04:41", "ISYA ~19:28"]


def test_times_on_a_neighbouring_date_read_as_on_a_clock():
    texts = said(42, minutes=[-6, 4, 100, 130, 730, 921, 1400, 1467])
    assert {"IMSAK 23:54", "ISYA 00:27"} <= set(texts)


@pytest.mark.parametrize(
    ("date", "shown"),
    [
        ((2027, 2, 17), ["Until", "Always"]),
        ((2027, 2, 18), ["From", "Until", "One day", "Always"]),
        ((2027, 2, 19), ["From", "Fridays", "Both", "Always"]),
        ((2027, 2, 26), ["From", "Fridays", "Always"]),
    ],
)
def test_announcements_keep_to_their_dates_and_weekdays(date, shown):
    announcements = [
        announcement("From", first="2027-02-18"),
        announcement("Until", last="2027-02-18"),
        announcement("One day", "2027-02-18", "2027-02-18"),
        announcement("Fridays", weekdays=[4]),
        announcement("Both", "2027-02-01", "2027-02-20", [4, 6]),
        announcement("Always"),
    ]
    texts = said(32, {"announcements": announcements}, day=day_number(*date), **BARE)
    assert texts[2 : texts.index("clock", 1)] == shown


def test_long_announcements_take_turns_between_rounds():
    padded = [announcement(name + "\u200b" * 110) for name in "ABCDE"]
    texts = said(85, {"announcements": padded}, **BARE)
    assert [text for text in texts if "KAMIS" not in text][:10] == [
        *("clock", "A", "B", "clock", "C", "D", "clock", "E", "clock", "A")
    ]


def test_what_phones_type_is_shown_and_what_cannot_be_is_skipped():
    announcements = [announcement(text) for text in ["🕌🤲", " ", "", "“Café” 🕌 ba’da"]]
    texts = said(24, {"mosque_name": "مسجد", "announcements": announcements}, **BARE)
    assert texts[2:] == ['"Cafe" ba\'da', "clock"]


@pytest.mark.parametrize("phase", ["sleep", "prayer", "tarawih"])
def test_the_panel_is_dark_while_they_pray_or_sleep(phase):
    assert phase in DARK_PHASES
    cases = [case(size, 14, later={11: {"phase": phase}}, frames=1) for size in SIZES]
    for bitmaps in play(cases):
        assert any(bitmaps[10])
        assert not any(b"".join(bitmaps[11:]))


def test_nothing_moves_during_the_khutbah():
    cases = [case(size, 20, every_frame=True, phase="khutbah", prayer="jumat") for size in SIZES]
    assert [len(set(frames)) for frames in play(cases)] == [1] * len(SIZES)


def test_the_adzan_cuts_into_a_message_at_once_and_blinks():
    settings = {"mosque_name": "Masjid Raya Baiturrahman " * 2}
    later = {16: {"phase": "adzan", "prayer": "asar"}}
    assert story(36, settings, later=later, **BARE)[-20:] == [
        ("ADZAN / ASHAR", 1),
        ("ASHAR", 1),
    ] * 10  # fmt: skip


def test_the_iqomah_counts_every_second_and_stops_at_zero():
    texts = said(66, phase="iqomah", prayer="isya", remaining_s=62)
    assert texts == [f"IQOMAH {s // 60}m{s % 60:02}d" for s in range(62, -1, -1)]


@pytest.mark.parametrize("phase", ["iftar", "tartil", "tarhim", "iqomah"])
def test_announcements_take_turns_with_a_countdown_until_its_last_minute(phase):
    settings = {"announcements": [announcement("Kerja bakti"), announcement("Kajian")]}
    view = {"phase": phase, "prayer": "maghrib", "ramadan": phase == "iftar"}
    texts = said(45, settings, **view)
    first, second = texts.index("Kerja bakti"), texts.index("Kajian")
    assert any("9m" in text for text in texts[first:second])
    assert not {"Kerja bakti", "Kajian"} & set(said(60, settings, remaining_s=60, **view))


def test_a_countdowns_last_minute_cuts_into_a_message():
    settings = {"announcements": [announcement("Kajian tafsir " * 14)]}
    texts = story(20, settings, phase="iqomah", prayer="isya", remaining_s=75)
    assert texts[-5:] == [(f"IQOMAH {s // 60}m{s % 60:02}d", 1) for s in range(60, 55, -1)]
    assert "IQOMAH" not in texts[-6][0]


@pytest.mark.parametrize("view", [{"trusted": False}, {"placed": False}])
def test_no_time_is_shown_unless_it_is_known(view):
    cases = [case(size, 30, setup=["A", "B", "C"], phase="adzan", **view) for size in SIZES]
    for size, bitmaps in zip(SIZES, play(cases), strict=True):
        text = " ".join(read_text(bitmap, *size) for bitmap in set(bitmaps))
        assert "ATUR" in text
        assert "ADZAN" not in text
        assert not any(character.isdigit() for character in text)


def test_pages_turn_while_the_second_stands_still():
    later = {second: {"second": 0} for second in range(1, 20)}
    assert story(20, trusted=False, setup=SETUP, second=0, later=later) == [
        ("WI-FI Istiwa-1A2B", 4),
        ("SANDI 80539617", 8),
        ("ALAMAT 192.168.4.1", 4),
        ("ATUR JAM", 4),
    ]


def test_a_doubtful_clock_blinks_a_mark_and_asks_to_be_checked():
    (bitmaps,) = play([case((64, 16), 2, doubtful=True)])
    assert [read_text(bitmap, 64, 16) for bitmap in bitmaps] == ["16:38", "16!38"]
    assert said(14, doubtful=True) == ["clock", "CEK JAM"]


@pytest.mark.parametrize(
    ("phase", "shown"),
    [("idle", True), ("sleep", True), ("iqomah", True), ("adzan", False), ("prayer", False)],
)
def test_set_up_gives_way_to_the_adzan_and_the_prayer(phase, shown):
    texts = said(20, setup=SETUP, phase=phase, prayer="isya")
    assert ("SANDI 80539617" in texts) == shown
    assert any("IQOMAH" in text for text in texts) == (phase == "iqomah")


@pytest.mark.parametrize(
    ("notice", "indonesian", "english"),
    [
        ("settings_restored", "dipulihkan", "restored"),
        ("settings_lost", "hilang", "lost"),
        ("password_reset", "dihapus", "cleared"),
    ],
)
@pytest.mark.parametrize("view", [{}, {"placed": False}, {"setup": SETUP}], ids=str)
def test_notices_are_shown(notice, indonesian, english, view):
    assert indonesian in " ".join(said(18, notice=notice, **view))
    assert english in " ".join(said(18, {"language": "en"}, notice=notice, **view))


def test_new_settings_apply_at_once():
    later = {1: {"settings": {"language": "en"}}}
    assert said(2, trusted=False, later=later) == ["ATUR JAM", "SET TIME"]


def test_the_round_goes_on_when_frames_are_a_minute_apart():
    settings = {"announcements": [announcement("Kajian tafsir " * 14)]}
    later = {minute: {"second": 16 * 3600 + minute * 60} for minute in range(1, 40)}
    assert said(40, settings, later=later, frames=1).count("ISYA 19:28") == 2
