"""The pages that say what day it is. Each gives its lines, or none; PAGES is their order."""

from istiwa.hisab import TIMES
from istiwa.hisab.civil import civil_date, weekday
from istiwa.planner.words import page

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
    return page("date", 4, head, (f"{number} {name} {year}", f"{short} {year}", short))


def hijri(word: "Words", days: "Days", day: "Day", evening: bool) -> str:
    year, month, number = day.hijri[evening]
    head = [f"{number} {name}" for name in word("hijri", month - 1)]
    return page("hijri", 4, head, [f"{year} {name}" for name in word("era")])


def times(word: "Words", days: "Days", day: "Day", evening: bool, start: int = 0) -> str:
    """Four of them, as all eight would hold the loop too long."""
    text = ""
    for at in range(start, start + 4):
        name = TIMES[at]
        if not at and day.utc_s(name) == day.utc_s("subuh"):  # no imsak is kept here
            continue
        if name in days.settings.get("shown", "") and not day.estimated >> at & 1:  # by digits
            continue
        head = word("jumat" if name == "zuhur" and day.jumat else name)
        text += page(
            "pair", 3, head, ["~" * (day.estimated >> at & 1) + days.time(day.utc_s(name))]
        )
        if name == "dhuha":
            text += page("glance", 3)
    return text


def table(word: "Words", days: "Days", day: "Day", evening: bool) -> str:
    lacking = days.settings["timetable"] and not day.listed
    return page("message", 4, " ", word("table")) if lacking else ""


PAGES = (date, hijri, table, times, lambda *args: times(*args, start=4))  # type: ignore[misc]
