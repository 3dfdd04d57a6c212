"""The DS3231 real-time clock, holding UTC."""

import errno

from istiwa import const
from istiwa.hisab.civil import civil_date, day_number, is_date

if False:  # types only
    from machine import I2C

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

    tolerance_ppm = 2
    stop_flag_register = _STATUS  # its top bit says that the oscillator has stopped

    def __init__(self, i2c: "I2C") -> None:
        self.i2c = i2c
        self.weekday = 0  # as last read

    def _read(self, count: int) -> bytes:
        for _ in range(2):
            try:
                return self.i2c.readfrom_mem(_ADDRESS, _SECONDS, count)
            except OSError as error:
                if error.errno == errno.ETIMEDOUT:  # a hung bus: each try would stall the loop
                    raise
        return self.i2c.readfrom_mem(_ADDRESS, _SECONDS, count)

    def seems_at(self, utc_s: int) -> bool:
        """A quick look at the seconds alone, which noise may falsify."""
        return self._read(1)[0] == utc_s % 60 + 6 * (utc_s % 60 // 10)

    def read(self) -> int:
        seen = []
        for _ in range(_READS):
            registers = self._read(max(7, self.stop_flag_register + 1))
            seen.append(registers)
            if seen.count(registers) == _READS_ALIKE:
                break
        else:
            raise ValueError("garbage")
        second, minute, hour, self.weekday, day, month, year = registers[:7]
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
        receipt = self.weekday % 7 + 1
        days, second = utc_s // 86400, utc_s % 86400
        year, month, day = civil_date(days)
        time = second % 60, second // 60 % 60, second // 3600
        fields = time + (receipt, day, month, year % 100)
        self.i2c.writeto_mem(_ADDRESS, _SECONDS, bytes(n + 6 * (n // 10) for n in fields))
        self.keep_running()
        if self.read() != utc_s or self.weekday != receipt:
            raise ValueError("garbage")

    def keep_running(self) -> None:
        # Run on the battery too, with every output off; clear the stop flag and the trim.
        self.i2c.writeto_mem(_ADDRESS, _CONTROL, b"\x1c\x00\x00")
        registers = self._read(_AGING + 1)
        if registers[_CONTROL] != 0x1C or registers[_AGING]:
            raise ValueError("garbage")
