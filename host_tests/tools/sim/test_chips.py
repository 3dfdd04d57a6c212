"""The chip models against byte sequences worked out from the chips' own descriptions."""

from datetime import datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from istiwa_tools.sim import Frame
from istiwa_tools.sim.inside.chips import calendar, gps
from istiwa_tools.sim.inside.chips.dfplayer import DFPlayer
from istiwa_tools.sim.inside.chips.hub12 import Hub12
from istiwa_tools.sim.inside.chips.max7219 import Max7219Chain
from istiwa_tools.sim.inside.chips.rtc import DS1307, DS3231

SECOND = 1_000_000
LEAP_EVE = bytes.fromhex("59 59 23 01 28 02 28")  # Monday 2028-02-28 23:59:59


def lit(chain, now_us=0):
    frame = Frame(chain.picture(now_us), chain.width, chain.height, 0)
    return {(x, y) for x in range(frame.width) for y in range(frame.height) if frame.lit(x, y)}


def registers(chip, first, count, now_us):
    chip.write(bytes([first]), now_us)
    return chip.read(count, now_us)


@given(st.integers(-30 * 366 * 86400, 200 * 365 * 86400))
def test_the_calendar_agrees_with_datetime(seconds):
    fields = (datetime(2000, 1, 1) + timedelta(seconds=seconds)).timetuple()[:6]
    assert calendar.to_fields(seconds) == fields
    assert calendar.to_seconds(*fields) == seconds


@pytest.mark.parametrize("kind", [DS3231, DS1307])
def test_writing_the_seconds_restarts_the_divider(kind):
    chip = kind(0)
    chip.write(b"\0" + LEAP_EVE, 700_000)
    assert registers(chip, 0, 7, 1_699_000) == LEAP_EVE
    assert registers(chip, 0, 7, 1_701_000) == bytes.fromhex("00 00 00 02 29 02 28")
    chip.write(b"\x01\x30", 2_200_000)  # the minutes alone leave it be
    assert registers(chip, 0, 2, 2_701_000) == b"\x01\x30"


def test_the_ds3231s_stop_flag_stays_until_it_is_cleared():
    chip = DS3231(5 * SECOND, error_s=None)
    assert registers(chip, 0, 7, 5 * SECOND) == bytes.fromhex("00 00 00 01 01 01 00")
    chip.write(b"\0" + LEAP_EVE, 6 * SECOND)
    assert registers(chip, 0x0F, 1, 6 * SECOND)[0] & 0x80
    chip.write(b"\x0f\x00", 6 * SECOND)
    chip.write(b"\x0f\x80", 6 * SECOND)
    assert not registers(chip, 0x0F, 1, 6 * SECOND)[0] & 0x80


def test_the_ds3231_drifts_by_its_crystal_temperature_and_aging_register():
    chip, year_us = DS3231(0), 365 * 86400 * SECOND
    chip.set_crystal(0, ppm=1, ppm_per_c=0.1, temperature_c=35.25)
    assert registers(chip, 0x11, 2, 0) == b"\x23\x40"
    assert (chip.time_us(year_us) - year_us) / SECOND == pytest.approx(63.86, abs=0.01)
    chip.write(b"\x10\x14", 0)  # twenty steps slower
    assert (chip.time_us(year_us) - year_us) / SECOND == pytest.approx(0.79, abs=0.01)


def test_a_ds1307_that_lost_power_is_halted_and_has_ram_where_the_ds3231_has_flags():
    chip = DS1307(0, error_s=None)
    assert registers(chip, 0, 1, 30 * SECOND) == b"\x80"
    chip.write(b"\x0f\xc3", 30 * SECOND)
    chip.write(b"\x00\x10", 30 * SECOND)
    assert registers(chip, 0x0F, 1, 35 * SECOND) == b"\xc3"
    assert registers(chip, 0, 1, 35 * SECOND) == b"\x15"


@pytest.mark.parametrize(
    ("shape", "byte", "address", "led"),
    [
        ((1, 1, "rows"), 0, 0, (0, 12)),
        ((1, 1, "rows"), 3, 1, (0, 1)),
        ((2, 1, "rows"), 21, 2, (40, 10)),
        ((2, 2, "rows"), 35, 3, (0, 19)),
        ((2, 2, "snake"), 35, 3, (0, 19)),
        ((2, 2, "snake"), 3, 0, (63, 15)),
    ],
)
def test_a_low_top_bit_lights_one_p10_led(shape, byte, address, led):
    chain = Hub12(*shape)
    data = bytearray(b"\xff" * 16 * shape[0] * shape[1])
    data[byte] = 0x7F
    chain.shift_bytes(data[:-1])
    for bit in f"{data[-1]:08b}":
        chain.shift_bit(int(bit))
    for pin, level in (("latch", 1), ("latch", 0), ("a", address & 1), ("b", address >> 1)):
        chain.set_pin(pin, level, 0)
    assert lit(chain) == set()
    chain.set_pin("oe", 1, 0)
    chain.set_pin("oe", 0, 500)
    assert lit(chain, 1000) == {led}
    assert lit(chain, 30_000) == set()
    assert (chain.longest_lit_us, chain.ghosts) == (500, 0)


def test_changing_the_row_while_it_is_lit_is_a_ghost():
    chain = Hub12(1)
    chain.set_pin("oe", 1, 0)
    chain.set_pin("a", 1, 10)
    assert chain.ghosts == 1


@pytest.mark.parametrize(("module", "led"), [("fc16", (0, 2)), ("generic", (5, 0))])
def test_a_max7219_shows_a_digit_only_once_it_is_set_up(module, led):
    chain = Max7219Chain(2, module)

    def send(*data):
        chain.set_pin("cs", 0)
        chain.shift_bytes(bytes(data))
        chain.set_pin("cs", 1)

    for digit in range(1, 9):
        send(digit, 0, digit, 0)
    send(3, 0x80, 0, 0)  # the far module; the near one gets a no-op
    assert lit(chain) == set()
    send(12, 1, 12, 1)
    assert lit(chain) == set()  # the scan limit is still one digit
    send(11, 7, 11, 7)
    assert lit(chain) == {led}
    send(0, 0, 15, 1)
    assert len(lit(chain)) == 65


def test_gps_sentences_carry_a_checksum_and_a_wrapped_week_is_7168_days_early():
    noon = calendar.to_seconds(2031, 5, 6, 12, 0, 1)
    for sentence in gps.burst(noon, "fix").split():
        checksum = 0
        for byte in sentence[1:-3]:
            checksum ^= byte
        assert int(sentence[-2:], 16) == checksum
    fields = gps.burst(noon, "rollover").split(b",")
    assert (fields[1], fields[2], fields[9]) == (b"120001.00", b"A", b"200911")


@pytest.mark.parametrize(
    ("mode", "frame", "heard"),
    [
        ("ok", "7E FF 06 12 00 00 01 FE E8 EF", ["play", "end"]),
        ("ok", "00 7E FF 06 12 00 00 01 EF", ["play", "end"]),
        ("ok", "7E FF 06 12 00 00 01 FE E9 EF", []),
        ("no_checksum", "7E FF 06 12 00 00 01 FE E8 EF", []),
        ("no_card", "7E FF 06 12 00 00 01 FE E8 EF", []),
    ],
)
def test_the_dfplayer_plays_only_for_a_good_frame_after_its_start_up(mode, frame, heard):
    sent, reported = [], []
    player = DFPlayer(0, sent.append, reported.append)
    player.mode = mode
    player.receive(bytes.fromhex(frame), 2 * SECOND)
    assert reported == []
    player.tick(3 * SECOND)
    for byte in bytes.fromhex(frame):
        player.receive(bytes([byte]), 3 * SECOND)
    player.tick(200 * SECOND)
    assert reported == heard
    assert sent.count(bytes.fromhex("7E FF 06 3D 00 00 01 FE BD EF")) == (2 if heard else 0)
