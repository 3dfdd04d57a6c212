"""A bounded log: gathered in RAM, and written seldom, so that the flash lasts."""

import os

from istiwa import const
from istiwa.hisab.civil import civil_date
from istiwa.storage import read

if False:  # types only
    from istiwa.timekeeping.clock import Clock

_FILE = const("log.txt")
_OLDER_FILE = const("log.old")
_FILE_BYTES = const(4000)  # with its older half, the log never passes 3 flash blocks
_TEXT_CHARS = const(100)
_PENDING_ENTRIES = const(12)
_ROUTINE_MIN = const(720)
_URGENT_WRITES = const(2)  # between two routine ones


def read_log() -> list[str]:
    """The entries on flash, oldest first."""
    data = (read(_OLDER_FILE) or b"") + (read(_FILE) or b"")
    try:
        text = data.decode()
    except UnicodeError:  # a garbled byte must not hide the rest
        text = bytes(byte if byte < 128 else 63 for byte in data).decode()
    return text.splitlines()


class Log:
    def __init__(self) -> None:
        self.clock: Clock | None = None
        self.pending: list[str] = []
        self._urgent = False
        self._urgent_left = _URGENT_WRITES
        self._waited_min = 0

    def add(self, kind: str, text: str) -> None:
        entry = kind + " " + text[:_TEXT_CHARS].replace("\n", " ")
        print("istiwa:", entry)
        for earlier in self.pending:
            if earlier.endswith(entry):  # a fault that repeats must not push out the rest
                return
        if len(self.pending) == _PENDING_ENTRIES:
            self.pending.pop(_PENDING_ENTRIES // 2)  # keep how trouble began, and its latest
        self.pending.append(self._stamp() + " " + entry)
        self._urgent |= kind != "sync"

    def failed(self, part: str, error: BaseException) -> None:
        self.add("error", part + " " + repr(error))

    def _stamp(self) -> str:
        if not (self.clock and self.clock.trusted):
            return "time-unknown"
        day, second = divmod(self.clock.now_s(), 86400)
        return "{}-{:02}-{:02}T{:02}:{:02}:{:02}Z".format(
            *(civil_date(day) + (second // 3600, second // 60 % 60, second % 60))
        )

    def each_minute(self) -> None:
        self._waited_min += 1
        if self._waited_min >= _ROUTINE_MIN:
            self._waited_min = 0
            self._urgent_left = _URGENT_WRITES
            self.flush()
        elif self._urgent and self._urgent_left:
            self._urgent_left -= 1
            self.flush()

    def flush(self) -> None:
        if not self.pending:
            return
        self._urgent = False
        try:
            with open(_FILE, "a") as file:
                file.write("\n".join(self.pending) + "\n")
            self.pending.clear()
            if os.stat(_FILE)[6] > _FILE_BYTES:
                os.rename(_FILE, _OLDER_FILE)
        except OSError as error:  # a full or worn flash must not stop the clock
            print("istiwa: error log", repr(error))
