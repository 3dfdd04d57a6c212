"""The idle pages that need no stage of their own. Each gives its lines, or none."""

from istiwa.hisab import TIMES
from istiwa.hisab.civil import civil_date, weekday
from istiwa.planner.words import page, seconds, shown_time

if False:  # types only
    from istiwa.planner.days import Day, Days
    from istiwa.planner.words import Words


def pasaran(day: int) -> int:
    """The Javanese market day: Legi, Pahing, Pon, Wage, Kliwon."""
    return day % 5


def date(word: "Words", days: "Days", day: "Day", evening: bool) -> str:
    names = word("weekday", weekday(day.day))
    head = [names[0], names[-1], names[-1], names[-1]]
    if days.settings["show_pasaran"]:
        head[3] = word("pasaran", pasaran(day.day))[0]
        head[0] += " " + head[3]
        head[1] += " " + head[3]
    year, month, number = civil_date(day.day)
    name = word("month", month - 1)[0]
    short = f"{number} {name[:3]}"
    body = f"{number} {name} {year}", f"{short} {year}", short
    return page("date", seconds(days.settings, "date"), head, body)


def hijri(word: "Words", days: "Days", day: "Day", evening: bool) -> str:
    year, month, number = day.hijri[evening]
    head = [f"{number} {name}" for name in word("hijri", month - 1)]
    body = [f"{year} {name}" for name in word("era")]
    return page("hijri", seconds(days.settings, "hijri"), head, body)


def times(word: "Words", days: "Days", day: "Day", start: int) -> str:
    """Four of them, as all eight would hold the loop too long."""
    text = ""
    for at in range(start, start + 4):
        name = TIMES[at]
        if not at and day.utc_s(name) == day.utc_s("subuh"):  # no imsak is kept here
            continue
        if name in days.settings.get("shown", "") and not day.estimated >> at & 1:  # by digits
            continue
        head = word("jumat" if name == "zuhur" and day.jumat else name)
        body = "~" * (day.estimated >> at & 1) + shown_time(days, day.utc_s(name))
        text += page("pair", seconds(days.settings, "times"), head, [body])
        if name == "dhuha":
            text += page("glance", 3)
    return text


def table(word: "Words", days: "Days", day: "Day") -> str:
    lacking = days.settings["timetable"] and not day.listed
    return page("message", 4, " ", word("table")) if lacking else ""


def lines(name: str, word: "Words", days: "Days", day: "Day", evening: bool) -> str:
    settings = days.settings
    if name in ("date", "hijri"):
        return (date if name == "date" else hijri)(word, days, day, evening)
    if name == "clock":
        return page(name, seconds(settings, name))
    if name == "temperature":
        return page("pair", seconds(settings, name), word(name), ["{0} C"], name)
    if name != "istiwa":
        return ""
    head = word(name)
    if settings["istiwa_clock"]:  # then the page gives the zone's time
        zone = settings["zone_rule"].split("-")[0]
        head = [zone] if zone in "WIB WITA WIT".split() else word(name, 1)
    # As `next` is laid out, which has a shorter form for a narrow panel.
    body = ["{0:02}:{1:02}:{2:02}"] * 2 + ["{0:02}:{1:02}"]
    return page("next", seconds(settings, name), head, body, name)
