"""The DS3231 and DS1307 real-time clocks, as I²C register files at address 0x68.

`write(data, now_us)` is one write transfer: the register pointer, then values.
`read(count, now_us)` is one read transfer, from the pointer on.
"""

from .calendar import to_fields, to_seconds

ADDRESS = 0x68


def _bcd(value: int) -> int:
    return value // 10 << 4 | value % 10


def _binary(bcd: int) -> int:
    return (bcd >> 4) * 10 + (bcd & 15)


class RealTimeClock:
    """What both chips share: a counter behind seven BCD registers, and a crystal."""

    def __init__(self, now_us: int, error_s: "float | None" = 0.0) -> None:
        """`error_s` is how far ahead it starts. None is a chip that has lost all power."""
        self._ppm = 0.0
        self._ppm_per_c = 0.0
        self._temperature_c = 25.0
        self._pointer = 0
        self._registers = bytearray()
        self._counted_us = self._since_us = self._weekday_shift = 0
        self.lose_power(now_us)
        if error_s is not None:
            self.preset(now_us, error_s)

    def lose_power(self, now_us: int) -> None:
        self._counted_us, self._since_us, self._weekday_shift = 0, now_us, 0

    def preset(self, now_us: int, error_s: float) -> None:
        self._counted_us, self._since_us = now_us + int(error_s * 1e6), now_us
        self._weekday_shift = 5  # so that Monday is 1

    def set_crystal(
        self, now_us: int, ppm: float, ppm_per_c: float = 0.0, temperature_c: float = 25.0
    ) -> None:
        """Positive `ppm` runs fast."""
        self._settle(now_us)
        self._ppm, self._ppm_per_c, self._temperature_c = ppm, ppm_per_c, temperature_c

    def drift_ppm(self) -> float:
        return self._ppm + self._ppm_per_c * (self._temperature_c - 25)

    def _running(self) -> bool:
        return True

    def time_us(self, now_us: int) -> int:
        if not self._running():
            return self._counted_us
        passed_us = now_us - self._since_us
        return self._counted_us + passed_us + round(passed_us * self.drift_ppm() / 1e6)

    def _settle(self, now_us: int) -> None:
        self._counted_us, self._since_us = self.time_us(now_us), now_us

    def _fill_registers(self, now_us: int) -> None:
        seconds = self.time_us(now_us) // 1_000_000
        year, month, day, hour, minute, second = to_fields(seconds)
        registers = self._registers
        registers[0] = registers[0] & 0x80 | _bcd(second)
        registers[1] = _bcd(minute)
        if registers[2] & 0x40:  # 12-hour mode
            registers[2] = 0x40 | (hour >= 12) << 5 | _bcd((hour + 11) % 12 + 1)
        else:
            registers[2] = _bcd(hour)
        registers[3] = (seconds // 86400 + self._weekday_shift) % 7 + 1
        registers[4] = _bcd(day)
        registers[5] = (year // 100 & 1) << 7 | _bcd(month)
        registers[6] = _bcd(year % 100)

    def _take_registers(self, restart_divider: bool) -> None:
        second, minute, hour, weekday, day, month, year = self._registers[:7]
        if hour & 0x40:
            hour = _binary(hour & 0x1F) % 12 + (12 if hour & 0x20 else 0)
        else:
            hour = _binary(hour & 0x3F)
        seconds = to_seconds(
            2000 + _binary(year) + (100 if month & 0x80 else 0),
            _binary(month & 0x1F),
            _binary(day & 0x3F),
            hour,
            _binary(minute & 0x7F),
            _binary(second & 0x7F),
        )
        fraction_us = 0 if restart_divider else self._counted_us % 1_000_000
        self._counted_us = seconds * 1_000_000 + fraction_us
        self._weekday_shift = (weekday - 1 - seconds // 86400) % 7

    def _store(self, register: int, value: int) -> None:
        self._registers[register] = value

    def write(self, data: bytes, now_us: int) -> bool:
        """True if this set the time."""
        if data:
            self._pointer = data[0] % len(self._registers)
        if len(data) < 2:
            return False
        self._settle(now_us)
        self._fill_registers(now_us)
        written = []
        for value in data[1:]:
            self._store(self._pointer, value)
            written.append(self._pointer)
            self._pointer = (self._pointer + 1) % len(self._registers)
        if min(written) > 6:
            return False
        self._take_registers(restart_divider=0 in written)
        return True

    def read(self, count: int, now_us: int) -> bytes:
        self._fill_registers(now_us)
        size = len(self._registers)
        data = bytes([self._registers[(self._pointer + i) % size] for i in range(count)])
        self._pointer = (self._pointer + count) % size
        return data

    def save(self, now_us: int) -> "list[int]":
        self._settle(now_us)
        return [self._counted_us, self._since_us, self._weekday_shift] + list(self._registers)

    def restore(self, saved: "list[int]") -> None:
        self._counted_us, self._since_us, self._weekday_shift = saved[:3]
        self._registers = bytearray(saved[3:])


class DS3231(RealTimeClock):
    def lose_power(self, now_us: int) -> None:
        super().lose_power(now_us)
        self._registers = bytearray(0x13)
        self._registers[0x0E] = 0x1C
        self._registers[0x0F] = 0x88  # oscillator stopped; 32 kHz output on

    def preset(self, now_us: int, error_s: float) -> None:
        super().preset(now_us, error_s)
        self._registers[0x0F] &= 0x7F

    def drift_ppm(self) -> float:
        aging = (self._registers[0x10] ^ 0x80) - 0x80
        return super().drift_ppm() - 0.1 * aging

    def _fill_registers(self, now_us: int) -> None:
        super()._fill_registers(now_us)
        quarters = round(self._temperature_c * 4)
        self._registers[0x11] = quarters >> 2 & 0xFF
        self._registers[0x12] = (quarters & 3) << 6

    def _store(self, register: int, value: int) -> None:
        if register == 0:
            value &= 0x7F
        elif register == 0x0E:
            value &= 0xDF  # a temperature conversion clears its own bit
        elif register == 0x0F:  # flags can be cleared, never set
            value = value & 0x08 | value & self._registers[register] & 0x83
        super()._store(register, value)


class DS1307(RealTimeClock):
    def lose_power(self, now_us: int) -> None:
        super().lose_power(now_us)
        self._registers = bytearray(b"\x80" + bytes(6) + b"\x03" + b"\xa5" * 56)  # halted

    def preset(self, now_us: int, error_s: float) -> None:
        super().preset(now_us, error_s)
        self._registers[0] &= 0x7F

    def drift_ppm(self) -> float:
        # Nothing compensates its tuning-fork crystal, which slows on both sides of 25 °C.
        return super().drift_ppm() - 0.034 * (self._temperature_c - 25) ** 2

    def _running(self) -> bool:
        return not self._registers[0] & 0x80

    def _fill_registers(self, now_us: int) -> None:
        super()._fill_registers(now_us)
        self._registers[5] &= 0x1F  # no century bit

    def _store(self, register: int, value: int) -> None:
        super()._store(register, value & 0x1F if register == 5 else value)
