"""Shows the time and the day's facts on a chain of digits, as the build's table says.

Each second they are written as one line, at fixed places: the clock (6 characters), the iqomah's
counter (4, then 2), the two dates (8 each), the eight rows (4 each), a dash and a blank.

The table starts with 10 bytes: for each row that can be next, the one to mark; the count of digits;
and whether one is a counter's. Then come 3 bytes a digit, the farthest first: its place in the
line; its font and its row, 4 bits each; and how far from the table's end its rhythm is. Fonts
follow, as sent on the wire, from the space to `_`; for `.` they have the point's bit. A rhythm has
a byte for each of four states, with a bit for each of four seconds in which the point is lit, and
above those, one for each in which the digit is dark.
"""

from istiwa import const

if False:  # types only
    from typing import Any

    from istiwa.display.view import View

_COUNT = const(8)
_HAS_COUNTER = const(9)
_HEAD_BYTES = const(10)
_DIGIT_BYTES = const(3)
_CLOCK = const(8)  # as a row

# A row is plain, next or called. The clock is plain, doubtful, counting or spelling.
_MARKED = const(1)
_CALLED = const(2)
_SPELLING = const(3)


class Digits:
    """`display` is the matrix beside them or, without one, the notices that they must spell.

    `configure` and `frame` are that display's own.
    """

    display: "Any"
    configure: "Any"
    frame: "Any"
    text: str

    def __init__(self, chain: "Any", table: bytes) -> None:
        self.chain, self.table = chain, table
        self.buffer = bytearray(table[_COUNT])
        self.brightness = 0
        self._scene: object = None

    def close(self) -> None:
        """The digits stay lit while a matrix changes its size."""
        self.display.close()
        self.display = self.configure = self.frame = None

    def off(self) -> None:
        self.show(b"", 0, 0, 0, 0)
        self.chain.close()

    def update(self, view: "View") -> None:
        words, second, phase = self.display.update(view), view.second, view.phase
        if self._scene != (scene := (view.plan, view.times)):
            day = view.day()
            self._scene, self.text = day and scene, "-" * 48
            if day:
                self.text = ("{:0>4}{:0>2}{:0>2}" * 2).format(*day[16:22])
                for time in day[:8]:
                    self.text += "%4s" % time[-5:].replace(":", "")
        clock = "%02d%02d%02d" % (second // 3600, second // 60 % 60, second % 60)
        count, state = " " * 6, int("doubtful" in view.live)
        if second < 0:
            clock, state = "-" * 6, 0
        elif phase == "iqomah":
            left = max(view.remaining_s, 0)
            count = "%2d%02d%2d" % (left // 60, left % 60, left if left < 60 else (left + 59) // 60)
            if not self.table[_HAS_COUNTER]:
                clock, state = count[:4] + " " * 2, _CALLED
        line = clock + count + self.text + "- "
        if phase in ("prayer", "tarawih", "sleep", "eid"):
            line = " " * len(line)
        if words:
            line, state = "%-6s" % words + line[6:], _SPELLING
        row, mark = view.times[2] if view.times else -1, _CALLED
        if row >= 0 and phase != "adzan" and phase != "imsak":
            row, mark = self.table[row], _MARKED
        self.show(line.encode(), row, mark, state, second & 3)
        if self.brightness != view.brightness:
            self.chain.set_brightness(view.brightness)
            self.brightness = view.brightness

    def show(self, line: bytes, row: int, mark: int, state: int, second: int) -> None:
        """All is sent again each time, which mends what noise has changed."""
        table, buffer = self.table, self.buffer
        fonts = _HEAD_BYTES + _DIGIT_BYTES * len(buffer) - 32
        for digit in range(len(buffer)):
            at = _HEAD_BYTES + _DIGIT_BYTES * digit
            font, whose = fonts + (table[at + 1] >> 4 << 6), table[at + 1] & 15
            beats = table[(state if whose == _CLOCK else mark * (whose == row)) - table[at + 2]]
            beats >>= second
            code = line[table[at]] if line and not beats & 16 else 32
            buffer[digit] = table[font + code] ^ (table[font + 46] * (beats & 1 & (code > 32)))
        self.chain.write(buffer)
