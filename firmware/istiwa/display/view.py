"""All that a display knows of the world. The player fills it in each second.

A record of pages has a line for each, with tabs between its fields: what it needs, its kind, its
seconds, its head and its body. Head and body list the forms of a text, longest first, with a
vertical tab between them. A page that needs something shows only while `values` has it, and its
body is formatted with that; two numbers need the time to be between those minutes, and give the
minutes and seconds that are left. Two kinds are not pages: `end` ends the round, and `turns` lists
records, of which each round shows the next. A page of the kind `picture` shows the one that its
body names, if the plan has it. Its head may name a taller one to prefer, and its second head one
that wants a page of its own.
"""

from istiwa import const

if False:  # types only
    from collections.abc import Iterator
    from typing import Any

LAST_MINUTE_S = const(60)  # of a countdown


class View:
    def __init__(self) -> None:
        self.plan: Any = None
        self.pages: tuple[int, ...] | None = None  # records of the plan; with None, the time alone
        # The records that `day` reads, and which of its rows is next or is being called.
        self.times: tuple[int, int, int] | None = None
        self.live: dict[str, tuple[object, ...]] = {}  # what is to be said besides the plan
        self.phase = "idle"
        self.second = -1  # of the day, as the clock is to read; -1 while it is unknown
        self.local_s = self.other_s = 0  # of the zone's day; the time on the page `istiwa`
        self.remaining_s = self.next_in_s = 0  # of the countdown; to the next adzan
        self.until_s = 0  # the seconds left of the cue
        self.brightness = 40
        self.fresh = 0  # updates still owed; a display sets it to 2 to have another next frame
        self.turn = -1

    def values(self, name: str) -> "tuple[object, ...] | None":
        if name == "count":
            return divmod(max(self.remaining_s, 0), 60)
        if name == "soon":
            return () if self.remaining_s <= LAST_MINUTE_S else None
        if name == "whole":  # it must not be cut short
            return () if self.until_s > LAST_MINUTE_S else None
        if name in ("hours", "minutes"):
            left = divmod((self.next_in_s + 59) // 60, 60)
            return left if (left[0] > 0) == (name == "hours") else None
        if name == "istiwa":
            return self.other_s // 3600, self.other_s // 60 % 60, self.other_s % 60
        if " " in name:
            start, end = name.split()
            within = int(start) * 60 <= self.local_s < int(end) * 60
            return divmod(int(end) * 60 - self.local_s, 60) if within else None
        return self.live.get(name) if name else ()

    def day(self) -> list[str]:
        """What a board of all the times shows, or nothing. It changes with `plan` and `times`.

        0 to 7 are the times from imsak to isya: `04:35`, `~04:35` if estimated, empty if not kept.
        They are of the marked row's day, so tomorrow's once isya has been prayed. 8 to 15 are
        the forms of their names. 16 to 21 are today's year, month and day, Gregorian then Hijri.
        """
        try:
            if self.times:
                data: bytes = self.plan.read(self.times[0]) + self.plan.read(self.times[1])
                return data.decode().split("\t")
        except (OSError, ValueError):
            pass
        return []

    def picture(self, name: bytes) -> list[int]:
        """Its width, then its strips' records; or nothing. The plan has a line for each."""
        at = self.plan.head.get("pictures")
        data = self.plan.read(at) if at else b""
        at = data.find(b"\n%s\t" % name) + 1
        return list(map(int, data[at + len(name) : data.find(b"\n", at)].split())) if at else []

    def round(self) -> "Iterator[list[str]]":
        """One round of pages. None at all leaves the panel dark."""
        self.turn += 1
        try:
            if self.pages is not None:
                for address in self.pages:
                    for page in self._read(address):
                        if page[1] == "end":
                            return
                        yield page
                return
        except (OSError, ValueError):
            pass  # the plan knows that it is damaged, and is about to be rebuilt
        yield ["", "clock", "1", " ", " "]

    def _read(self, address: int) -> "Iterator[list[str]]":
        data = self.plan.read(address) if address else b""
        at = 0
        while (end := data.find(b"\n", at)) > 0:
            page, at = data[at:end].decode().split("\t"), end + 1
            if at == len(data):
                data = b""  # an announcement is long, and may show for a minute
            if self.values(page[0]) is None:
                continue
            if page[1] == "turns":
                yield from self._read(int(page[2 + self.turn % (len(page) - 2)]))
            elif page[1] != "picture" or self.picture(page[4].encode()):
                yield page
