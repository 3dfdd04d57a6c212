"""The schedule as an iCalendar file (RFC 5545), to import into a phone's calendar."""

import datetime
from typing import Any

from icalendar import Calendar, Event, vText

from istiwa import VERSION
from istiwa.hisab import TIMES
from istiwa.hisab.schedule import Day
from istiwa_tools import dates
from istiwa_tools.geo import zones
from istiwa_tools.reports.notation import one_line
from istiwa_tools.reports.schedule import has_fixed_jumat, kept_times
from istiwa_tools.words import LANGUAGES


def render(settings: dict[str, Any], days: dict[int, Day]) -> str:
    """Lines end in CRLF: write the result with no newline translation."""
    words = LANGUAGES[settings["language"]]
    where = one_line(", ".join(filter(None, (settings["mosque_name"], settings["place"]))))
    title = ": ".join(filter(None, (words.say("timetable"), where)))
    point = f"{settings['latitude']:.4f}_{settings['longitude']:.4f}"
    stamp = dates.now()
    calendar = Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", f"-//Istiwa//Istiwa {VERSION}//{settings['language'].upper()}")
    calendar.add("name", vText(title))  # RFC 7986; most programs read only the next line
    calendar.add("x-wr-calname", vText(title))
    names = kept_times(days)
    for number, day in days.items():
        for name in names:
            i = TIMES.index(name)
            mark = f" ({words.say('estimated')})" if day.estimated >> i & 1 else ""
            jumat = name == "zuhur" and has_fixed_jumat(settings, number)
            event = Event()
            # The same for a corrected timetable, so that importing it replaces the old events.
            event.add("uid", f"{dates.from_day(number)}_{name}_{point}@istiwa")
            event.add("dtstamp", stamp)
            event.add("dtstart", zones.EPOCH + datetime.timedelta(minutes=day.minutes[i]))
            event.add("summary", (words.say("jumat") if jumat else words.times[i]) + mark)
            if where:
                event.add("location", where)
            event.add("transp", "TRANSPARENT")
            calendar.add_component(event)
    text: str = calendar.to_ical(sorted=False).decode()
    return text
