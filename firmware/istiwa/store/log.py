"""A bounded log: gathered in RAM, and written seldom, so that the flash lasts."""

import os

from istiwa import const
from istiwa.hisab.civil import iso_date
from istiwa.store.files import read

if False:  # types only
    from istiwa.timekeeping.clock import Clock

FILES = ["log.old", "log.txt"]
_FILE_BYTES = const(4000)  # with its older half, the log never passes 3 flash blocks
_TEXT_CHARS = const(100)
_PENDING_ENTRIES = const(12)
# Four writes in any day at most, which with six calls makes ten.
_WRITE_EARNED_MIN = const(720)
_URGENT_WRITES = const(2)  # kept in reserve


class Log:
    """A full heap or flash loses entries but raises nothing: callers are surviving a fault."""

    def __init__(self) -> None:
        self.clock: Clock | None = None
        self.pending: list[str] = []
        self.urgent = False
        self._writes_left = _URGENT_WRITES
        self.minutes = 0

    def add(self, kind: str, text: str, error: "BaseException | None" = None) -> None:
        try:
            if error:
                text += " " + repr(error)
            entry = kind + " " + text[:_TEXT_CHARS].replace("\n", " ")
            print("istiwa:", entry)
            for earlier in self.pending:
                if earlier.endswith(entry):  # a fault that repeats must not push out the rest
                    return
            if len(self.pending) == _PENDING_ENTRIES:
                self.pending.pop(_PENDING_ENTRIES // 2)  # keep how trouble began, and its latest
            self.pending.append(self.stamp() + " " + entry)
            self.urgent |= kind != "sync"
        except MemoryError:
            pass

    def failed(self, part: str, error: BaseException) -> None:
        self.add("error", part, error)

    def fatal(self, error: BaseException) -> None:
        """Written at once, but not again by each boot of a clock that can't stay up."""
        self.failed("fatal", error)
        written = read(FILES[1]) or b""
        if written.rfind(b" error fatal ") <= written.rfind(b"\n", 0, -1):
            self.flush()

    def stamp(self) -> str:
        if not (self.clock and self.clock.trusted):
            return "time-unknown"
        day, second = divmod(self.clock.now_s(), 86400)
        return f"{iso_date(day)}T{second // 3600:02}:{second // 60 % 60:02}:{second % 60:02}Z"

    def each_minute(self) -> None:
        self.minutes = (self.minutes + 1) % _WRITE_EARNED_MIN
        self._writes_left += not self.minutes
        if self._writes_left > (0 if self.urgent else _URGENT_WRITES):
            self._writes_left -= 1
            self.flush()

    def flush(self) -> None:
        self.urgent = False
        if not self.pending:
            return
        try:
            with open(FILES[1], "a") as file:
                file.write("\n".join(self.pending) + "\n")
            self.pending.clear()
            if os.stat(FILES[1])[6] > _FILE_BYTES:
                os.rename(FILES[1], FILES[0])
        except Exception as error:  # naming two kinds would build a tuple, which takes heap
            self.failed("log", error)
