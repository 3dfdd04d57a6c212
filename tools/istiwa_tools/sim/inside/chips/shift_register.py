"""A chain of 74HC595s or of 4094s.

Feed it `shift_bytes` or `shift_bit` (one rising clock edge), and `set_pin("latch", …)`.
"""


class ShiftRegisterChain:
    def __init__(self, count: int, kind: str) -> None:
        # The farthest first. Neither chip is cleared at power-up.
        self._shifted = bytes([(0x5A + 37 * at) & 255 for at in range(count)])
        self._outputs = bytes([byte ^ 0x33 for byte in self._shifted])
        self._transparent = kind == "4094"
        self._latch = 0
        self.ghosts = 0  # shifts that went straight to the outputs

    def shift_bit(self, bit: int) -> None:
        size = len(self._shifted)
        value = int.from_bytes(self._shifted, "big") << 1 | bit
        self._shift(value.to_bytes(size + 1, "big")[1:])

    def shift_bytes(self, data: bytes) -> None:
        self._shift((self._shifted + data)[len(data) :])

    def _shift(self, shifted: bytes) -> None:
        self._shifted = shifted
        if self._transparent and self._latch:
            self._outputs = shifted
            self.ghosts += 1

    def set_pin(self, name: str, level: int, now_us: int = 0) -> None:
        if level and not self._latch:
            self._outputs = self._shifted
        self._latch = level

    def digits(self) -> bytes:
        """Each chip's outputs, the farthest first, with its first output in the lowest bit."""
        return self._outputs
