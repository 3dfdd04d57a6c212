"""A chain of HUB75 panels: six shift registers, and the rows of one address lit at a time.

Feed it `shift_samples` (a byte for each rising clock edge, with R1 G1 B1 R2 G2 B2 from bit 0), and
`set_pin` for "latch", "a" to "e", and "oe", where 1 is lit. Times may have fractions. All the light
that an address gets before the next is lit counts as one visit, and the last whole visit is what
an eye would see.
"""

if False:  # types only
    from typing import Any

PERSISTENCE_US = 25_000  # a row that has been off for longer looks dark

_ADDRESS = ("a", "b", "c", "d", "e")
_GAIN, _OUTPUTS = 11, 12  # an FM6126A's registers, by the clocks under the latch that write them
_SRGB = [round(255 * (1.055 * (step / 12) ** (1 / 2.4) - 0.055)) * (step > 0) for step in range(13)]


class _Visit:
    def __init__(self, address: int, at_us: float, period_us: float) -> None:
        self.address, self.at_us, self.period_us = address, at_us, period_us
        self.until_us = at_us
        self.light: dict[bytes, float] = {}  # for how long each latched plane was lit


class Hub75:
    def __init__(self, spec: "dict[str, Any]") -> None:
        self.width: int = spec["width"]
        self.height: int = spec["height"]
        self.longest_lit_us = 0.0  # of any one row without a break
        self.ghosts = 0  # times that the data or the row changed while lit
        self.flashes = 0  # times that a row was lit
        self._spec = spec
        self._scan: int = spec["scan"]
        self._length = self.width * self.height // 2 // self._scan
        self._shifted = self._latched = b"\x3f" * self._length  # at power-up, the worst: all lit
        self._pins = dict.fromkeys(_ADDRESS + ("latch", "oe"), 0)
        self._latch_clocks = 0
        self._registers = {_GAIN: False, _OUTPUTS: False}  # whether each is set as it must be
        self._lit_at_us = self._counted_us = 0.0
        self._visit = _Visit(-1, 0, 0)
        self._visits: dict[int, _Visit] = {}

    def shift_samples(self, samples: bytes) -> None:
        self._shifted = (self._shifted + samples)[-self._length :]
        if self._pins["latch"]:  # which is open while it is high
            self._latch_clocks += len(samples)
            self.ghosts += self._pins["oe"]

    def set_pin(self, name: str, level: int, now_us: float) -> None:
        pins = self._pins
        if pins[name] == level:
            return
        if pins["oe"]:
            self._record_light(now_us)
            self.flashes += 1
            self.ghosts += name != "oe"
        self._lit_at_us = self._counted_us = now_us
        pins[name] = level
        if name == "latch":
            if self._latch_clocks in self._registers:
                self._write_register()
            self._latched, self._latch_clocks = self._shifted, 0

    def _write_register(self) -> None:
        """Every chip of every colour must get its word: 16 samples, the top bit first."""
        bits = (5, 6, 7, 8, 9, 10) if self._latch_clocks == _GAIN else (6,)
        good = True
        for end in range(15, self._length, 16):
            lines = 0
            for bit in bits:
                lines |= self._shifted[end - bit]
            good = good and lines & 63 == 63
        self._registers[self._latch_clocks] = good

    def _record_light(self, now_us: float) -> None:
        address = sum(self._pins[name] << bit for bit, name in enumerate(_ADDRESS)) % self._scan
        visit, at_us = self._visit, self._counted_us
        if address != visit.address or at_us - visit.until_us > PERSISTENCE_US:
            self._visits[visit.address] = visit
            earlier = self._visits.get(address)
            visit = self._visit = _Visit(address, at_us, at_us - earlier.at_us if earlier else 0)
        visit.light[self._latched] = visit.light.get(self._latched, 0) + now_us - at_us
        visit.until_us = self._counted_us = now_us
        self.longest_lit_us = max(self.longest_lit_us, now_us - self._lit_at_us)

    def _visible(self, now_us: float) -> "list[_Visit]":
        if self._pins["oe"]:
            self._record_light(now_us)
        if self._spec["driver"] == "fm6126a" and not all(self._registers.values()):
            return []
        visits = {
            visit.address: visit
            for visit in [self._visit] + list(self._visits.values())
            if sum(visit.light.values()) and now_us - visit.until_us <= PERSISTENCE_US
        }
        return list(visits.values())

    def brightness(self, now_us: float) -> int:
        """The time that the brightest row is lit, as a percentage of its share of the scan."""
        shares = [
            100 * self._scan * sum(visit.light.values()) / visit.period_us
            for visit in self._visible(now_us)
            if visit.period_us
        ]
        return int(max(shares + [0]) + 0.999)

    def refresh_hz(self, now_us: float) -> float:
        """Of the row that is visited least often."""
        period_us = max([visit.period_us for visit in self._visible(now_us)] + [0])
        return period_us and 1e6 / period_us

    def _place(self, sample: int, address: int, lower: int) -> int:
        """The LED that a sample reaches. The first one sent has travelled farthest."""
        spec, width = self._spec, self.width
        stacked = spec["stacked"]
        tall = self.height // stacked
        link, x = divmod(sample, self._length // stacked)
        y = address + lower * tall // 2
        if self._scan < tall // 2:
            turn, within = divmod(x, spec["block"])
            x = turn // 2 * spec["block"] + within
            y += self._scan * (turn % 2 == spec["upper_first"])
        if spec["chain"] == "snake" and (stacked - link) % 2 == 0:  # hung upside down
            x, y = width - 1 - x, tall - 1 - y
        led: int = (link * tall + y) * width + x
        return width * self.height - 1 - led if spec["upside_down"] else led

    def picture(self, now_us: float) -> "tuple[bytearray, bytearray]":
        """Which LEDs are lit, eight a byte, and each one's red, green and blue in sRGB."""
        leds = self.width * self.height
        bitmap, colours = bytearray(leds >> 3), bytearray(3 * leds)
        channels = ["rgb".index(letter) for letter in self._spec["order"]]
        for visit in self._visible(now_us):
            whole_us = sum(visit.light.values())
            shares = [12 * lit_us / whole_us for lit_us in visit.light.values()]
            known: dict[tuple[int, ...], list[bytearray]] = {}
            for sample, planes in enumerate(zip(*visit.light)):
                if not any(planes):
                    continue
                if planes not in known:
                    known[planes] = [bytearray(3), bytearray(3)]
                    for line in range(6):
                        share = sum(s for s, bits in zip(shares, planes) if bits >> line & 1)
                        known[planes][line // 3][channels[line % 3]] = _SRGB[round(share)]
                for lower, colour in enumerate(known[planes]):
                    if any(colour):
                        led = self._place(sample, visit.address, lower)
                        bitmap[led >> 3] |= 128 >> (led & 7)
                        colours[3 * led : 3 * led + 3] = colour
        return bitmap, colours
