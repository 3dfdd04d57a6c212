"""The schedule as an iCalendar file (RFC 5545), to import into a phone's calendar."""

import datetime
import re
from collections.abc import Iterator
from typing import Any

from istiwa import VERSION
from istiwa.hisab import TIMES
from istiwa.hisab.schedule import Day
from istiwa_tools import dates
from istiwa_tools.geo import zones
from istiwa_tools.reports.schedule import has_fixed_jumat, kept_times
from istiwa_tools.reports.words import LANGUAGES

_LINE_OCTETS = 75
_UTC_FORM = "%Y%m%dT%H%M%SZ"


def _text(text: str) -> str:
    escaped = re.sub(r"[\\;,]", r"\\\g<0>", text)
    lines = "\\n".join(escaped.splitlines())
    return re.sub(r"[\x00-\x1f\x7f]", " ", lines)


def _folded(line: str) -> str:
    """Broken between characters, never inside one."""
    pieces, octets = [], 0
    for character in line:
        size = len(character.encode())
        if octets + size > _LINE_OCTETS:
            pieces.append("\r\n ")
            octets = 1
        pieces.append(character)
        octets += size
    return "".join(pieces) + "\r\n"


def _lines(settings: dict[str, Any], days: dict[int, Day]) -> Iterator[str]:
    words = LANGUAGES[settings["language"]]
    where = ", ".join(filter(None, (settings["mosque_name"], settings["place"])))
    title = ": ".join(filter(None, (words.say("timetable"), where)))
    point = f"{settings['latitude']:.4f}_{settings['longitude']:.4f}"
    stamp = datetime.datetime.now(datetime.UTC).strftime(_UTC_FORM)
    yield "BEGIN:VCALENDAR"
    yield "VERSION:2.0"
    yield f"PRODID:-//Istiwa//Istiwa {VERSION}//{settings['language'].upper()}"
    yield f"NAME:{_text(title)}"  # RFC 7986; most programs read only the next line
    yield f"X-WR-CALNAME:{_text(title)}"
    names = kept_times(days)
    for number, day in days.items():
        for name in names:
            i = TIMES.index(name)
            utc_min = day.minutes[i]
            mark = f" ({words.say('estimated')})" if day.estimated >> i & 1 else ""
            yield "BEGIN:VEVENT"
            # The same for a corrected timetable, so that importing it replaces the old events.
            yield f"UID:{dates.from_day(number)}_{name}_{point}@istiwa"
            yield f"DTSTAMP:{stamp}"
            yield f"DTSTART:{zones.EPOCH + datetime.timedelta(minutes=utc_min):{_UTC_FORM}}"
            jumat = name == "zuhur" and has_fixed_jumat(settings, number)
            yield f"SUMMARY:{words.say('jumat') if jumat else words.times[i]}{mark}"
            if where:
                yield f"LOCATION:{_text(where)}"
            yield "TRANSP:TRANSPARENT"
            yield "END:VEVENT"
    yield "END:VCALENDAR"


def render(settings: dict[str, Any], days: dict[int, Day]) -> str:
    """Lines end in CRLF: write the result with no newline translation."""
    return "".join(map(_folded, _lines(settings, days)))
