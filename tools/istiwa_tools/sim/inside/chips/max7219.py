"""A chain of MAX7219s, each with an 8×8 matrix, and the data entering on the right.

Feed it `shift_bytes` or `shift_bit` (one rising clock edge), and `set_pin("cs", …)`.
"""

_DECODE, _INTENSITY, _SCAN_LIMIT, _AWAKE, _TEST = 9, 10, 11, 12, 15
_CODE_B = b"\x7e\x30\x6d\x79\x33\x5b\x5f\x70\x7f\x7b\x01\x4f\x37\x0e\x67\x00"


class Max7219Chain:
    def __init__(self, wide: int, module: str = "fc16") -> None:
        self.width, self.height = 8 * wide, 8
        # Leftmost first. The digits hold rubbish at power-up, and the chip is shut down.
        self.registers = [bytearray(b"\0" + b"\x5a" * 8 + bytes(7)) for _ in range(wide)]
        self._generic = module == "generic"
        self._shifted = bytes(2 * wide)
        self._cs = 0

    def shift_bit(self, bit: int) -> None:
        size = len(self._shifted)
        value = int.from_bytes(self._shifted, "big") << 1 | bit
        self._shifted = value.to_bytes(size + 1, "big")[1:]

    def shift_bytes(self, data: bytes) -> None:
        self._shifted = (self._shifted + data)[len(data) :]

    def set_pin(self, name: str, level: int, now_us: int = 0) -> None:
        if level and not self._cs:
            shifted, i = self._shifted, 0
            for registers in self.registers:
                registers[shifted[i] & 15] = shifted[i + 1]
                i += 2
        self._cs = level

    @staticmethod
    def _segments(registers: bytearray, digit: int) -> int:
        if registers[_TEST] & 1:
            return 0xFF
        if not registers[_AWAKE] & 1 or digit > registers[_SCAN_LIMIT] & 7:
            return 0
        value = registers[1 + digit]
        if registers[_DECODE] >> digit & 1:
            return value & 0x80 | _CODE_B[value & 15]
        return value

    def digits(self) -> bytes:
        """As seven-segment digits: the lit segments of each, from the farthest chip's DIG 7."""
        return bytes([self._segments(chip, 7 - at) for chip in self.registers for at in range(8)])

    def brightness(self, now_us: int = 0) -> int:
        """Percent. The sixteen intensities are duties of 1/32 to 31/32."""
        level = max(registers[_INTENSITY] & 15 for registers in self.registers)
        return (2 * level + 1) * 100 // 31

    def picture(self, now_us: int = 0) -> bytes:
        """Rows from the top, eight LEDs a byte, the leftmost in the top bit."""
        wide = len(self.registers)
        bitmap = bytearray(8 * wide)
        for column, registers in enumerate(self.registers):
            for digit in range(8):
                segments = self._segments(registers, digit)
                if self._generic:  # a digit is a column, counted from the right
                    for y in range(8):
                        bitmap[y * wide + column] |= (segments >> 7 - y & 1) << digit
                else:
                    bitmap[digit * wide + column] = segments
        return bytes(bitmap)
