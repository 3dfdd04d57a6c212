"""A chain of P10 panels: 74HC595 shift registers, and a quarter of the rows lit at a time.

Feed it by `shift_bit` (one rising clock edge) or its kin, and `set_pin` for "latch", "a", "b"
and "oe". `picture` is what an eye would see. Constant-current drivers differ from the 74HC595 in
that their latches follow the shift register for as long as "latch" is high.
"""

PERSISTENCE_US = 25_000  # a row that has been off for longer looks dark

_MIRRORED = bytes([sum((byte >> i & 1) << 7 - i for i in range(8)) for byte in range(256)])


class Hub12:
    def __init__(
        self, wide: int, high: int = 1, chain: str = "rows", constant_current: bool = False
    ) -> None:
        self._follows = constant_current
        self.width, self.height = 32 * wide, 16 * high
        self.longest_lit_us = 0  # of any one row without a break
        self.ghosts = 0  # times that the data or the row changed while lit
        self.flashes = 0  # times that a row was lit
        self._wide, self._high, self._snake = wide, high, chain == "snake"
        self._bytes = 16 * wide * high
        self._mask = (1 << 8 * self._bytes) - 1
        self._shifted = self._latched = 0  # at power-up, as bad as it can be: all lit
        self._pins = {"latch": 0, "a": 0, "b": 0, "oe": 0}
        self._lit_at_us = 0
        # The pulses since the last latch: when the first began, and how long those that ended were.
        self._visit_us = self._visit_lit_us = 0
        # For each address: the data, when it was lit, for how long, and the time between visits.
        self._shown = [(0, -2 * PERSISTENCE_US, 0, 0)] * 4

    def shift_bit(self, bit: int) -> None:
        self._shifted = (self._shifted << 1 | bit) & self._mask

    def shift_bytes(self, data: bytes) -> None:
        self._shifted = (self._shifted << 8 * len(data) | int.from_bytes(data, "big")) & self._mask

    def shift_samples(self, samples: bytes, invert: int = 0) -> None:
        """A byte for each clock, 0 or 1."""
        bits = int(samples.replace(b"\0", b"0").replace(b"\1", b"1"), 2)
        bits ^= (invert << len(samples)) - invert
        self._shifted = (self._shifted << len(samples) | bits) & self._mask

    def set_pin(self, name: str, level: int, now_us: int) -> None:
        pins = self._pins
        if pins[name] == level:
            return
        if name == "latch" and not level and not self._follows:
            pins[name] = 0
            return
        if pins["oe"]:
            self._record_light(now_us)
            self._visit_lit_us += now_us - self._lit_at_us
            self.flashes += 1
            self.ghosts += name != "oe"
        self._lit_at_us = now_us
        pins[name] = level
        if name == "latch":
            self._latched = self._shifted
        if name != "oe":
            self._visit_lit_us = 0
        if not self._visit_lit_us:
            self._visit_us = now_us

    def _record_light(self, now_us: int) -> None:
        address = self._pins["a"] | self._pins["b"] << 1
        _, earlier_us, _, period_us = self._shown[address]
        lit_us = now_us - self._lit_at_us
        if earlier_us != self._visit_us:
            period_us = self._visit_us - earlier_us
        visit_lit_us = self._visit_lit_us + lit_us
        self._shown[address] = (self._latched, self._visit_us, visit_lit_us, period_us)
        self.longest_lit_us = max(self.longest_lit_us, lit_us)

    def _visible(self, now_us: int) -> "list[int]":
        if self._pins["oe"]:
            self._record_light(now_us)
        return [
            address
            for address, (_, at_us, lit_us, _) in enumerate(self._shown)
            if now_us - at_us - lit_us <= PERSISTENCE_US
        ]

    def brightness(self, now_us: int) -> int:
        """The share of the time that the brightest row is lit, as a percentage of a quarter."""
        shown = [self._shown[address] for address in self._visible(now_us)]
        shares = [
            -(-400 * lit_us // max(period_us, lit_us, 1)) for _, _, lit_us, period_us in shown
        ]
        return max(shares + [0])

    def picture(self, now_us: int) -> bytes:
        """Rows from the top, eight LEDs a byte, the leftmost in the top bit."""
        stride = 4 * self._wide
        bitmap = bytearray(stride * self.height)
        for address in self._visible(now_us):
            # The byte that was sent first has travelled farthest from the connector.
            for i, byte in enumerate(self._shown[address][0].to_bytes(self._bytes, "big")):
                panel_row, column = divmod(i >> 2, stride)
                y = address + 12 - 4 * (i & 3)
                lit = byte ^ 0xFF  # a low output sinks the LED's current
                if self._snake and (self._high - panel_row) % 2 == 0:  # hung upside down
                    column, y, lit = stride - 1 - column, 15 - y, _MIRRORED[lit]
                bitmap[(16 * panel_row + y) * stride + column] = lit
        return bytes(bitmap)
