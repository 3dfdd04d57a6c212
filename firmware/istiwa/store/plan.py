"""Reads the plan: all that the clock is to show and sound. docs/architecture.md has its format."""

import json
import struct
from binascii import crc32
from collections import namedtuple

from istiwa import const

if False:  # types only
    from typing import Any

FILE = const("plan.bin")
RECORD_HEAD = const("<HI")  # the length and CRC-32 of what follows
CUE_FORMAT = const("<iihhhh4H8B2HB")
PART_FORMAT = const("<iH")  # a day lists its records of cues: when each ends, and its address
_CUE_BYTES = const(37)
_PART_BYTES = const(6)
_LONGEST_BYTES = const(1536)  # a garbled length must not ask for all of the heap

# What a cue does, as bits.
CALL = const(1)  # sounds once, as `call_s` passes
FINAL_BEEPS = const(2)  # one in each of the last `beeps` seconds before `count_s`
TRACK_FOLLOWS = const(4)
ADZAN_RUNS_ON = const(8)
QUIET = const(16)  # people are listening or praying
PLAYLIST = const(32)  # player/sounding.py chooses its tracks

# `adzan` numbers the latest adzan, at `adzan_s`, and `step` is how far its prayer has come.
# `times` is as in the view.
Cue = namedtuple(  # type: ignore[misc]
    "Cue",
    [
        "start_s", "until_s", "offset_s", "call_s", "count_s", "next_s", "adzan_s", "pages",
        "track", "phase", "prayer", "call", "flags", "beeps", "brightness", "adzan", "step",
        "times",
    ],
)  # fmt: skip


def _find(data: bytes, size: int, start: int, second: int) -> tuple[int, int]:
    """Among entries that each begin with their end: the start and place of the one at `second`."""
    at = 0
    while (until := struct.unpack_from("<i", data, at)[0]) <= second:
        start, at = until, at + size
    return start, at


class Plan:
    """Raises OSError or ValueError where it is damaged, and is `damaged` from then on."""

    def __init__(self, in_ram: "list[bytes] | None" = None) -> None:
        self.in_ram = in_ram  # the records, if the flash would not take them
        self.damaged = False
        self.start_s = self.until_s = 0  # of the cues in RAM
        self.head: dict[str, Any] = json.loads(self.read(0))

    def read(self, address: int) -> bytes:
        """A record. Address 0 stands for the head, which is the last."""
        if self.in_ram:
            return self.in_ram[address - 1]
        try:
            with open(FILE, "rb") as file:
                if not address:
                    file.seek(-2, 2)
                    address = int.from_bytes(file.read(2), "little")
                file.seek(4 * address - 4)
                size, crc = struct.unpack(RECORD_HEAD, file.read(6))
                data = file.read(min(size, _LONGEST_BYTES))
            if not data or crc32(data) != crc:
                raise ValueError("damaged")
            return data
        except (OSError, ValueError):
            self.damaged = True
            raise

    def cue_at(self, utc_s: int) -> "Any":
        """None outside the plan. The cues up to the next call are kept, so it needs no flash."""
        day, second = divmod(utc_s, 86400)
        midnight_s = day * 86400
        if not self.start_s <= utc_s < self.until_s:
            days = self.head["days"]
            if not 0 <= day - self.head["day"] < len(days):
                return None
            data = self.read(days[day - self.head["day"]])
            start, at = _find(data, _PART_BYTES, 0, second)
            until, address = struct.unpack_from(PART_FORMAT, data, at)
            self._cues = self.read(address)
            self.start_s, self.until_s = midnight_s + start, midnight_s + until
        start, at = _find(self._cues, _CUE_BYTES, self.start_s - midnight_s, second)
        values = struct.unpack_from(CUE_FORMAT, self._cues, at)
        names = self.head["names"].split(",")
        return Cue(
            *(
                [midnight_s + start, midnight_s + values[0], values[1]]
                + [midnight_s + 60 * value for value in values[2:6]]
                + [values[6:9], values[9]]
                + [names[value] for value in values[10:13]]
                + list(values[13:16])
                + [day * 5 - 128 + values[16], values[17], values[18:]]
            )
        )
