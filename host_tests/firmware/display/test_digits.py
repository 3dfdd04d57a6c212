"""A seven-segment board, from the settings to the bytes on the wire."""

from types import SimpleNamespace

import pytest

from istiwa.display.segments.digits import Digits
from istiwa.display.segments.notices import Notices
from istiwa_tools.boards import load_board
from istiwa_tools.segments import reading
from istiwa_tools.segments.table import compiled
from support.digits import CLOCK_ALONE, SOLD, read_setup, section
from support.mosque import jakarta, utc_s
from support.planning import Playing

FULL = load_board("esp32-segments")["segments"]
DAY = "2023-08-17 "  # its adzans are at 04:43, 12:00, 15:21, 17:58 and 19:08


class Wall:
    def __init__(self, playing, spec):
        self.playing, self.spec, self.view = playing, spec, playing.view
        chain = SimpleNamespace(write=lambda data: None, set_brightness=lambda percent: None)
        self.digits = Digits(chain, compiled(spec))
        self.digits.display = Notices()

    def seconds(self, when, count):
        seen = []
        for second in range(count):
            self.playing.at(utc_s(when) + second)
            self.digits.update(self.view)
            seen.append(reading.Digits(self.spec, bytes(self.digits.buffer), 100).text())
        return seen

    def of(self, name, when, count=4):
        return [texts[name] for texts in self.seconds(when, count)]


@pytest.fixture
def wall(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda spec=FULL, **settings: Wall(Playing(jakarta(**settings)), spec)


def with_groups(groups):
    return section(CLOCK_ALONE.replace('["clock"]', groups))


def test_a_board_that_is_sold_gets_its_36_bytes(wall):
    def byte(segments, bits):  # its maker's bits for a to g and the point; 0 lights
        return 255 - sum(1 << bits["abcdefgp".index(segment)] for segment in segments)

    shapes = "abcdef bc abdeg abcdg bcfg acdfg acdefg abc abcdefg abcdfg".split()
    shapes = dict(zip("0123456789-", [*shapes, "g"], strict=True))
    clock = [
        byte(shapes[c] + "p" * (at == 2), (5, 4, 0, 1, 2, 6, 7, 3)) for at, c in enumerate("0927")
    ]
    rest = "17-08-23" + "0433" + "0443" + "1200" + "1521" + "1758" + "1908"
    points = {9, 13, 17, 21, 25, 29, 19}  # each row's colon, and the mark on zuhur
    rest = [
        byte(shapes[c] + "p" * (at in points), (5, 4, 1, 2, 3, 6, 7, 0))
        for at, c in enumerate(rest)
    ]
    board = wall(section(SOLD))
    board.seconds(DAY + "09:27", 1)
    assert list(board.digits.buffer) == (clock + rest)[::-1]


def test_the_day_is_shown_with_the_next_row_marked_and_the_called_one_blinking(wall):
    board = wall()
    now = board.seconds(DAY + "13:05", 8)[-1]
    assert (now["clock"], now["date"], now["hijri"]) == ("13.05.07", "17.08.2023", "30.01.1445")
    assert board.of("asar", DAY + "13:06") == ["15.21.", "1521."] * 2
    assert board.of("maghrib", DAY + "13:07") == ["17.58"] * 4
    assert board.of("asar", DAY + "15:21") == ["15.21", "    "] * 2
    assert board.of("clock", DAY + "15:25", 2) == [" 6.00  ", " 5.59  "]
    assert board.of("hijri", DAY + "17:59", 1) == ["01.02.1445"]


def test_all_is_dark_in_prayer_and_sleep(wall):
    board = wall(sleep_from="22:00", sleep_until="03:00")
    for when in ("15:35", "23:00"):
        assert not "".join(board.seconds(DAY + when, 1)[0].values()).strip()


def test_an_untrusted_time_is_dashes_and_a_doubtful_one_winks(wall):
    board = wall()
    board.playing.clock.doubtful = True
    assert board.of("clock", DAY + "09:00")[2:] == ["09.00.02", " " * 6]
    board.playing.clock.trusted = False
    assert {*"".join(board.seconds(DAY + "09:01", 1)[0].values())} == {"-", "."}


@pytest.mark.parametrize(
    ("group", "when", "text"),
    [
        ('{shows = "date", format = "YYYY-MM-DD"}', "09:00", "2023-08-17"),
        ('{shows = "date", format = "dd mm yy", reversed = true}', "09:00", "17 08 23"),
        (
            '{shows = "hijri", format = "DD"}, {shows = "hijri", format = "YYYY"}',
            "09:00",
            "30 1445",
        ),
        ('{shows = "unused", count = 3}, {shows = "Ashar", format = "HH-MM"}', "18:30", "15-21."),
        ('"iqomah"', "15:25", " 6.00"),
        ('"iqomah"', "15:00", "    "),
        ('{shows = "iqomah", format = "MM"}', "15:25", " 6"),
    ],
)
def test_each_spelling_of_a_group(wall, group, when, text):
    clock, other = wall(with_groups(f'["clock", {group}]')).seconds(DAY + when, 1)[0].values()
    assert (clock, other) == (when.replace(":", "."), text)


def test_a_missing_row_passes_its_mark_on_but_not_its_call(wall):
    board = wall(with_groups('["clock", "subuh", {shows = "isya", order = "abcdefg-"}]'))
    assert board.of("subuh", "2027-02-17 23:00", 1)[0].endswith(".")  # imsak is next
    board.seconds("2027-02-18 04:00", 1)
    assert "    " not in board.of("subuh", f"2027-02-18 {board.view.day()[0]}")
    assert board.view.phase == "imsak"
    assert board.of("isya", DAY + "18:40") == ["1908"] * 3 + ["    "]  # it has no points


def test_four_digits_spell_all_of_set_up_from_wherever_one_looks_up(wall):
    board = wall(section(CLOCK_ALONE))
    board.view.live["setup"] = ("Istiwa-0417", "20262026", "192.168.1.1")
    seen = board.of("clock", DAY + "09:00", 90)
    for start in range(30):
        assert read_setup(seen[start : start + 60]) == ("0417", "20262026", "192.168.1.1")
    assert "09.00" in seen
    assert board.of("clock", DAY + "12:00") == ["12.00"] * 4  # it gives way to the adzan
    board.view.live |= {"password_reset": (), "wifi_failed": ()}
    assert board.of("clock", DAY + "13:00", 6)[::2] == ["CLR ", "FAIL", "AP  "]
    board.view.live = {"settings_lost": ()}
    assert board.of("clock", DAY + "13:01")[::2] == ["5ET ", "13.01"]
