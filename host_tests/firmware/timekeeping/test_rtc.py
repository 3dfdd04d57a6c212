"""The RTC drivers against the simulator's register files."""

import errno
from datetime import datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from istiwa.timekeeping.rtc import DS1307, DS3231
from istiwa_tools.sim.inside.chips import rtc as chips

NOON_S = (datetime(2027, 1, 4, 12) - datetime(2000, 1, 1)) // timedelta(seconds=1)
both_chips = pytest.mark.parametrize("driver", [DS3231, DS1307])


class Bus:
    """`faults` holds, for each coming read, None, an exception, or a function of the data."""

    def __init__(self, driver, error_s=0.0):
        self.now_us = NOON_S * 1_000_000
        self.chip = getattr(chips, driver.__name__)(self.now_us, error_s)
        self.faults = []

    def readfrom_mem(self, address, register, count):
        assert address == 0x68
        self.now_us += 500
        fault = self.faults.pop(0) if self.faults else None
        if isinstance(fault, OSError):
            raise fault
        self.chip.write(bytes([register]), self.now_us)
        data = self.chip.read(count, self.now_us)
        return fault(data) if fault else data

    def writeto_mem(self, address, register, data):
        assert address == 0x68
        self.chip.write(bytes([register]) + data, self.now_us)


def flip(bit):
    return lambda data: (int.from_bytes(data) ^ 1 << bit % (8 * len(data))).to_bytes(len(data))


def replace(register, value):
    return lambda data: data[:register] + bytes([value]) + data[register + 1 :]


@both_chips
@given(utc_s=st.integers(0, 3_155_759_998))
def test_a_new_chip_is_stopped_until_it_is_set_and_then_runs(driver, utc_s):
    bus = Bus(driver, error_s=None)
    rtc = driver({"i2c": bus})
    with pytest.raises(ValueError, match="stopped"):
        rtc.read()
    written_us = bus.now_us
    rtc.write(utc_s)
    assert bus.chip.time_us(bus.now_us) == utc_s * 1_000_000 + bus.now_us - written_us
    bus.now_us += 1_000_000
    assert rtc.read() == utc_s + 1
    assert rtc.seems_at(utc_s + 1) and not rtc.seems_at(utc_s)


@both_chips
@given(bits=st.lists(st.none() | st.integers(0, 127), min_size=6, max_size=6))
def test_noise_that_does_not_repeat_thrice_changes_nothing(driver, bits):
    bus = Bus(driver)
    bus.faults = [
        flip(bit)
        if bit is not None and sum(b is not None and b % 8 == bit % 8 for b in bits) < 3
        else None
        for bit in bits
    ]
    assert driver({"i2c": bus}).read() == NOON_S


@both_chips
@pytest.mark.parametrize(
    "fault",
    [
        lambda data: b"\xff" * len(data),  # which decodes as day 165, month 165
        lambda data: bytes(len(data)),
        replace(4, 0x85),
        replace(5, 0x13),
        lambda data: replace(4, 0x30)(replace(5, 0x02)(data)),
        replace(2, 0x24),
        replace(2, 0x52),  # 12-hour mode: other firmware set this chip
        replace(1, 0x1A),
        replace(0, 0x60),
    ],
)
def test_an_impossible_time_is_garbage(driver, fault):
    bus = Bus(driver)
    bus.faults = [fault] * 9
    with pytest.raises(ValueError, match="garbage"):
        driver({"i2c": bus}).read()


@both_chips
def test_a_read_across_the_turn_of_a_second(driver):
    assert driver({"i2c": Bus(driver, error_s=-0.0012)}).read() == NOON_S


@pytest.mark.parametrize("timed_out", [110, 116], ids=["rp2", "esp32"])
def test_a_lost_acknowledge_is_retried_but_a_hung_bus_is_not(monkeypatch, timed_out):
    monkeypatch.setattr(errno, "ETIMEDOUT", timed_out)
    bus = Bus(DS3231)
    bus.faults = [OSError(errno.EIO, "")] * 2
    assert DS3231({"i2c": bus}).read() == NOON_S
    bus.faults = [OSError(timed_out, "")]
    with pytest.raises(OSError):
        DS3231({"i2c": bus}).read()


@both_chips
def test_a_write_that_went_astray_is_noticed_though_the_second_is_right(driver):
    bus = Bus(driver, error_s=0.4)
    rtc = driver({"i2c": bus})
    rtc.read()
    write = bus.writeto_mem
    bus.writeto_mem = lambda address, register, data: write(address, register or 8, data)
    with pytest.raises(ValueError, match="garbage"):
        rtc.write(NOON_S)


def test_setting_a_ds3231_makes_it_run_on_its_battery():
    bus = Bus(DS3231)
    bus.writeto_mem(0x68, 0x0E, b"\x9c")
    DS3231({"i2c": bus}).write(NOON_S)
    assert bus.readfrom_mem(0x68, 0x0E, 1)[0] & 0x80 == 0


def test_the_ds1307s_ram_is_left_alone():
    bus = Bus(DS1307)
    ram = bus.readfrom_mem(0x68, 8, 56)
    DS1307({"i2c": bus}).write(NOON_S)
    assert bus.readfrom_mem(0x68, 8, 56) == ram
