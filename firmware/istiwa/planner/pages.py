"""Which pages follow one another, and their words. Pure: no pixels here.

A page is (kind, seconds, head, body). Head and body list the forms of a text, longest first, from
which the layout picks. A body that is a plain string is the sign of a countdown of `remaining_s`.
In place of a page, None means that the next one is not ready yet.
"""

from istiwa import const
from istiwa.display.matrix.pack import lookup
from istiwa.hisab import TIMES
from istiwa.hisab.civil import civil_date, weekday
from istiwa.hisab.hijri import pasaran

if False:  # types only
    from collections.abc import Iterator, Sequence
    from typing import Any

    from istiwa.display.view import View

    Page = tuple[str, int, Sequence[str], Sequence[str]]

_COUNTDOWN = const("")
_COUNTDOWN_TO = const("-")  # beside a prayer's name, the sign tells it from a time of day
_NOTHING = (" ",)
_CLOCK = ("clock", 10, _NOTHING, _NOTHING)
_GLANCE = ("clock", 3, _NOTHING, _NOTHING)
# Announcements wait for the next round after this many characters, so the times come round again.
_CHARACTERS_A_ROUND = const(200)


def load_charset_for(settings: "dict[str, Any]") -> None:
    """Ahead of need, so that the import doesn't fall in the middle of a round."""
    for text in [settings["mosque_name"]] + [one["text"] for one in settings["announcements"]]:
        if len(text.encode()) > len(text):
            __import__("istiwa.planner.charset")
            return


class Pages:
    def __init__(self, words: bytes, settings: "dict[str, Any]", width: int, height: int) -> None:
        self._words = words
        self._settings = settings
        self._time_s = 4 if height < 16 else 3  # on one line, name and time take turns
        self._hides_time = width * height <= 512
        self._turn = 0  # the announcement that is next

    def _word(self, key: str, index: int = 0) -> list[str]:
        return lookup(self._words, key).split(b";", index + 1)[index].decode().split("|")

    def round(self, view: "View") -> "Iterator[Page | None]":
        """One round of the pages that suit `view`. None at all leaves the panel dark."""
        word, phase, prayer = self._word, view.phase, view.prayer
        ready = view.trusted and view.placed
        if view.setup and not (ready and phase in ("adzan", "shaf", "prayer", "khutbah")):
            yield from self._notice(view)
            yield "setup", 4, word("wifi"), (view.setup[0],)
            yield "setup", 8, word("password"), (view.setup[1],)
            yield "setup", 4, word("open"), (view.setup[2],)
            if ready and phase == "idle":
                yield _GLANCE
                return
        if not ready:
            yield "alert", 4, word("set"), word("place" if view.trusted else "clock")
            if not view.setup:
                yield from self._notice(view)
        elif phase == "idle":
            yield from self._idle(view)
        elif phase == "adzan":
            yield phase, 8, word(phase), word(prayer)
        elif phase == "iqomah":
            yield "pair", 8, word(phase), _COUNTDOWN
        elif phase == "shaf":
            yield phase, 4, word(phase), word(phase, 1)
        elif phase == "khutbah":
            yield phase, 8, word(phase), _NOTHING
        elif phase == "imsak":
            yield "call", 4, word("imsak_call"), word("imsak_call", 1)
            yield "pair", 8, word("subuh"), _COUNTDOWN_TO
        elif phase in ("iftar", "tartil", "tarhim"):
            if phase == "iftar" or (view.ramadan and prayer == "maghrib"):
                yield "pair", 8, word("iftar"), _COUNTDOWN_TO
            else:
                yield "pair", 8, word(prayer), _COUNTDOWN_TO
                yield "call", 4, word(phase), word(prayer)
            yield _GLANCE

    def _notice(self, view: "View") -> "Iterator[Page]":
        if view.notice:
            yield "message", 4, _NOTHING, self._word(view.notice)
        if view.address:
            yield "setup", 8, self._word("open"), (view.address,)

    def _idle(self, view: "View") -> "Iterator[Page | None]":
        word = self._word
        yield _CLOCK
        if view.doubtful:
            yield "call", 4, word("check"), word("clock")
        yield from self._notice(view)
        yield self._date(view.day)
        if view.hijri:
            year, month, day = view.hijri
            head = [f"{day} {name}" for name in word("hijri", month - 1)]
            yield "hijri", 4, head, [f"{year} {era}" for era in word("era")]
        for index, name in enumerate(TIMES):
            if view.minutes:
                minute = view.minutes[index] % 1440
                mark = "~" if view.estimated >> index & 1 else ""
                head = word("jumat" if name == "zuhur" and view.jumat else name)
                body = f"{mark}{minute // 60:02}:{minute % 60:02}"
                yield "pair", self._time_s, head, (body,)
            if self._hides_time and name == "dhuha":
                yield _GLANCE
        if view.next_prayer:
            hours, minutes = divmod((view.next_in_s + 59) // 60, 60)
            forms = [form.format(hours, minutes) for form in word("hours" if hours else "minutes")]
            yield "next", 4, word(view.next_prayer), forms
        for text in self._messages(view):
            if len(text.encode()) > len(text):
                from istiwa.planner.charset import in_steps

                text = (yield from in_steps(text))[0]
            if text.strip():
                if self._hides_time:
                    yield _GLANCE
                yield "message", 4, _NOTHING, (text,)

    def _date(self, day: int) -> "Page":
        names = self._word("weekday", weekday(day))
        head = [names[0], names[-1], names[-1], names[-1]]
        if self._settings["show_pasaran"]:
            head[3] = self._word("pasaran", pasaran(day))[0]
            head[0] += " " + head[3]
            head[1] += " " + head[3]
        year, month, date = civil_date(day)
        name = self._word("month", month - 1)[0]
        short = f"{date} {name[:3]}"
        return "date", 4, head, (f"{date} {name} {year}", f"{short} {year}", short)

    def _messages(self, view: "View") -> "Iterator[str]":
        if self._settings["mosque_name"]:
            yield self._settings["mosque_name"]
        announcements = self._settings["announcements"]
        today = "{}-{:02}-{:02}".format(*civil_date(view.day))
        characters = 0
        for _ in announcements:
            entry = announcements[self._turn]
            self._turn = (self._turn + 1) % len(announcements)
            if (
                entry["text"]
                and (entry["from"] or today) <= today <= (entry["until"] or today)
                and (not entry["weekdays"] or weekday(view.day) in entry["weekdays"])
            ):
                yield entry["text"]
                characters += len(entry["text"])
                if characters >= _CHARACTERS_A_ROUND:
                    return
