"""The real-time clock, holding UTC: its drivers, and taking the time from it.

Only jobs load this. Between them a chip is plain data: its "kind", its "i2c" bus, and the
"weekday" that was last read.
"""

import errno

from istiwa import const
from istiwa.hisab.civil import civil_date, day_number, is_date

if False:  # types only
    from typing import Any

    from istiwa.timekeeping.keeper import Timekeeper

_ADDRESS = const(0x68)
_SECONDS = const(0x00)
_CONTROL = const(0x0E)
_STATUS = const(0x0F)
_AGING = const(0x10)
_READS_ALIKE = const(3)  # I²C has no checksum, so repetition stands in for one
_READS = const(9)


def _from_bcd(value: int) -> int:
    if value & 15 > 9 or value > 0x99:
        raise ValueError("garbage")
    return value - 6 * (value >> 4)


class DS3231:
    """Raises OSError if the chip doesn't answer, and ValueError("garbage" or "stopped")."""

    ppm = 2  # its tolerance
    stop_flag_register = _STATUS  # its top bit says that the oscillator has stopped

    def __init__(self, rtc: "dict[str, Any]") -> None:
        self.rtc, self.i2c = rtc, rtc["i2c"]

    def _read(self, count: int) -> "Any":
        for _ in range(2):
            try:
                return self.i2c.readfrom_mem(_ADDRESS, _SECONDS, count)
            except OSError as error:
                if error.errno == errno.ETIMEDOUT:  # a hung bus: each try would stall the loop
                    raise
        return self.i2c.readfrom_mem(_ADDRESS, _SECONDS, count)

    def seems_at(self, utc_s: int) -> bool:
        """A quick look at the seconds alone, which noise may falsify."""
        second: int = self._read(1)[0]
        return second == utc_s % 60 + 6 * (utc_s % 60 // 10)

    def read(self) -> int:
        seen = []
        for _ in range(_READS):
            registers = self._read(max(7, self.stop_flag_register + 1))
            seen.append(registers)
            if seen.count(registers) == _READS_ALIKE:
                break
        else:
            raise ValueError("garbage")
        second, minute, hour, self.rtc["weekday"], day, month, year = registers[:7]
        date = 2000 + _from_bcd(year), _from_bcd(month & 0x7F), _from_bcd(day)
        stop_at = self.stop_flag_register
        if stop_at == _SECONDS:
            second &= 0x7F
        if second > 0x59 or minute > 0x59 or hour > 0x23 or not is_date(*date):
            raise ValueError("garbage")
        if registers[stop_at] & 0x80:
            raise ValueError("stopped")
        minutes = (day_number(*date) * 24 + _from_bcd(hour)) * 60 + _from_bcd(minute)
        return minutes * 60 + _from_bcd(second)

    def write(self, utc_s: int) -> None:
        """The chip starts this second now, as writing the seconds restarts its divider.

        The time read back may be right though the write went astray, leaving the old divider.
        So the weekday, which nothing uses, is changed each time as a receipt.
        """
        receipt = self.rtc.get("weekday", 0) % 7 + 1
        days, second = utc_s // 86400, utc_s % 86400
        year, month, day = civil_date(days)
        time = second % 60, second // 60 % 60, second // 3600
        fields = time + (receipt, day, month, year % 100)
        self.i2c.writeto_mem(_ADDRESS, _SECONDS, bytes(n + 6 * (n // 10) for n in fields))
        self.keep_running()
        if self.read() != utc_s or self.rtc["weekday"] != receipt:
            raise ValueError("garbage")

    def keep_running(self) -> None:
        # Run on the battery too, with every output off; clear the stop flag and the trim.
        self.i2c.writeto_mem(_ADDRESS, _CONTROL, b"\x1c\x00\x00")
        registers = self._read(_AGING + 1)
        if registers[_CONTROL] != 0x1C or registers[_AGING]:
            raise ValueError("garbage")


class DS1307(DS3231):
    """The DS3231's time registers, on a plain crystal."""

    ppm = 50
    stop_flag_register = 0  # the clock-halt bit, above the seconds

    def keep_running(self) -> None:
        """Writing the seconds has cleared the halt bit. The DS3231's control is RAM here."""


def driver(rtc: "dict[str, Any]") -> DS3231:
    return (DS1307 if rtc["kind"] == "ds1307" else DS3231)(rtc)


def start(keeper: "Timekeeper") -> None:
    """Take the RTC's time if it is good: to half a second, until `tend` finds its edge."""
    record, clock = keeper.record, keeper.clock
    if not keeper.rtc:
        return
    rtc = driver(keeper.rtc)
    if record.get("ppm") != rtc.ppm:  # another kind of chip has been fitted
        record.update(ppm=rtc.ppm, ahead_ms=0, drift_ppb=0, learned_s=0)
    try:
        rtc_s = rtc.read()
    except (OSError, ValueError):  # `tend` finds out why
        return
    keeper.rtc_ok = True
    utc_ms = rtc_s * 1000 + 500 - keeper.ahead_ms(rtc_s)
    if not record["lost"] and utc_ms >= (record["good_s"] - 2) * 1000:
        record.update(sync_s=record["sync_s"] or rtc_s, battery="ok")
        clock.shift(utc_ms - clock.now_ms())
        clock.trusted = True
