"""The schedule as A4 sheets to print: a month to a sheet, or a Ramadan imsakiyah."""

import itertools
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

from istiwa import VERSION
from istiwa.hisab import PRAYERS, TIMES
from istiwa.hisab.hijri import Hijri
from istiwa.hisab.schedule import Day
from istiwa.planner.idle import pasaran
from istiwa_tools import dates
from istiwa_tools.geo import zones
from istiwa_tools.planning import iqomahs
from istiwa_tools.reports import hijri_options, sheet_notes
from istiwa_tools.reports.schedule import has_fixed_jumat, kept_times
from istiwa_tools.words import LANGUAGES, PASARAN, RAMADAN

_ROWS_A_SHEET = 31
_FRIDAY = 4
_ZUHUR = TIMES.index("zuhur")
_LONG_NAME = 30  # characters that fit one line of the heading

# Eight-pointed stars, each two squares, behind the heading.
_ORNAMENT = (
    '<svg class="ornament" aria-hidden="true"><pattern id="stars{0}" width="56" height="56" x="50%"'
    ' y="50%" patternUnits="userSpaceOnUse"><path d="M8.2 8.2H47.8V47.8H8.2ZM28 0 56 28 28 56 0 28Z'
    'M0 0 8.2 8.2M56 0 47.8 8.2M0 56 8.2 47.8M56 56 47.8 47.8"/></pattern>'
    '<rect width="100%" height="100%" fill="url(#stars{0})"/></svg>'
)


def _span(first: tuple[str, object], last: tuple[str, object]) -> str:
    """`Sya’ban – Ramadan 1448`: each end is a name and a year, and nothing is said twice."""
    if first == last:
        return f"{first[0]} {first[1]}"
    return f"{first[0]}{'' if first[1] == last[1] else f' {first[1]}'} – {last[0]} {last[1]}"


class Sheet:
    def __init__(self, settings: dict[str, Any], days: dict[int, Day]) -> None:
        self.settings, self.days = settings, days
        self.words = LANGUAGES[settings["language"]]
        self.zone, self.calendar = zones.zone_of(settings), Hijri(settings)
        self.first, self.last = min(days), max(days)
        self.columns = kept_times(days)
        has_jamaah = settings["iqomah_rules"] or settings["iqomah_table"]
        self.iqomahs = iqomahs(settings, range(self.first, self.last + 1)) if has_jamaah else {}
        self.imsakiyah = all(self.calendar.date(day)[1] == RAMADAN for day in days) and (
            self.calendar.date(self.first - 1)[1] < RAMADAN < self.calendar.date(self.last + 1)[1]
        )

    def _civil_span(self) -> str:
        ends = []
        for date in map(dates.from_day, (self.first, self.last)):
            month = self.words.months[date.month - 1]
            whole = dates.from_day(self.first).day == dates.from_day(self.last + 1).day == 1
            ends.append((month if whole else f"{date.day} {month}", date.year))
        return _span(*ends)

    def _hijri_span(self) -> str:
        ends = [
            (self.words.hijri_months[month - 1], self.words.say("hijri_year", year))
            for year, month, _ in map(self.calendar.date, (self.first, self.last))
        ]
        return _span(*ends)

    def titles(self) -> tuple[str, str, str]:
        """What it is, its period, and that period in the other calendar."""
        if self.imsakiyah:
            return self.words.say("imsakiyah"), self._hijri_span(), self._civil_span()
        return self.words.say("timetable"), self._civil_span(), self._hijri_span()

    def _offset_label(self, day: int) -> str:
        return zones.hours_label(self.zone.offset_s(self.zone.to_utc_s(day, 43200)) // 60)

    def _zone_label(self) -> str:
        name, offset = self.settings["zone"], self._offset_label(self.first)
        return f"{name} ({offset})" if name[:1].isalpha() and not name.startswith("UTC") else offset

    def heading(self, kind: str) -> str:
        name, place = self.settings["mosque_name"], self.settings["place"]
        position = sheet_notes.position(self.settings)
        headline = name or place or position
        details = [text for text in (place, position, self._zone_label()) if text != headline]
        where = " · ".join(f"<bdi>{escape(text)}</bdi>" for text in details if text)
        size = "long" if len(headline) > _LONG_NAME else "short"
        return (
            f'<header>{_ORNAMENT.format(self.first)}<p class="kind">{kind}</p>\n'
            f'<h1 class="{size}" dir="auto">{escape(headline)}</h1>\n'
            f'<p class="where">{where}</p></header>\n'
        )

    def _local(self, day: int, utc_min: int) -> tuple[int, int]:
        """Days after `day`, and the minute of that day."""
        local_min = utc_min + self.zone.offset_s(utc_min * 60) // 60
        return divmod(local_min - day * 1440, 1440)

    def _column_class(self, time: str) -> str:
        if self.imsakiyah and time in (self.columns[0], "maghrib"):
            return "fast"
        return "prayer" if time in PRAYERS else "mark"

    def _time_cells(self, day: int) -> Iterator[str]:
        times = self.days[day]
        for time in self.columns:
            i = TIMES.index(time)
            days_later, minute = self._local(day, times.minutes[i])
            clock = f"{minute // 60:02}:{minute % 60:02}"
            clock += f"<sub>{days_later:+}</sub>".replace("-", "−") if days_later else ""
            clock += "<sup>*</sup>" if times.estimated >> i & 1 else ""
            yield f'<td class="{self._column_class(time)}">{clock}</td>'
            if self.iqomahs and time in PRAYERS:
                utc_min = self.iqomahs[day][PRAYERS.index(time)]
                minute = self._local(day, utc_min or 0)[1]
                clock = f"{minute // 60:02}:{minute % 60:02}" if utc_min else "–"
                yield f'<td class="jamaah">{clock}</td>'

    def _row(self, day: int) -> str:
        date, (_, month, hijri_day) = dates.from_day(day), self.calendar.date(day)
        weekday = self.words.weekdays[date.weekday()]
        if self.settings["show_pasaran"] and self.words.with_pasaran:
            weekday += f" <small>{PASARAN[pasaran(day)]}</small>"
        civil = f"<b>{date.day}</b> {self.words.months[date.month - 1]}"
        hijri = f"<b>{hijri_day}</b> {self.words.hijri_months[month - 1]}"
        if self.imsakiyah:
            number, other = hijri_day, f'<td class="date">{civil}</td>'
        else:
            number, other = date.day, f'<td class="date{" new" * (hijri_day == 1)}">{hijri}</td>'
        friday = ' class="friday"' if date.weekday() == _FRIDAY else ""
        return (
            f'<tr data-date="{date}"{friday}><th scope="row">{number}</th>'
            f'<td class="weekday">{weekday}</td>{other}{"".join(self._time_cells(day))}</tr>\n'
        )

    def _table(self) -> str:
        keys = ("fast", "weekday", "date") if self.imsakiyah else ("short_date", "weekday", "hijri")
        kinds = ("number", "weekday", "date", *map(self._column_class, self.columns))
        names = (*map(self.words.say, keys), *self.words.times[-len(self.columns) :])
        head = "".join(
            f'<th scope="col" class="{kind}">{name}</th>'
            + f'<th scope="col" class="jamaah">{self.words.say("jamaah")}</th>'
            * bool(self.iqomahs and time in PRAYERS)
            for kind, name, time in zip(kinds, names, (*keys, *self.columns), strict=True)
        )
        rows = "".join(map(self._row, self.days))
        kind = "times crowded" if self.iqomahs else "times"
        return (
            f'<div class="{kind}" style="--rows: {len(self.days)}"><table>\n'
            f"<thead><tr>{head}</tr></thead>\n<tbody>\n{rows}</tbody></table></div>\n"
        )

    def _remarks(self) -> Iterator[str]:
        called = {
            "{:02}:{:02}".format(*divmod(self._local(day, times.minutes[_ZUHUR])[1], 60))
            for day, times in self.days.items()
            if has_fixed_jumat(self.settings, day)
        }
        if called == {self.settings["jumat_at"]}:
            yield self.words.say("jumat_at", self.settings["jumat_at"])
        elif called:
            yield self.words.say("jumat_in_column", self.words.times[_ZUHUR])
        if self.settings["jumat"] and self.settings["jumat_later"]:
            yield self.words.say("jumat_later", ", ".join(sorted(self.settings["jumat_later"])))
        for day in range(self.first + 1, self.last + 1):
            if (offset := self._offset_label(day)) != self._offset_label(day - 1):
                date = dates.from_day(day)
                when = f"{date.day} {self.words.months[date.month - 1]}"
                yield self.words.say("clocks_change", when, offset)
        if any(times.estimated for times in self.days.values()):
            yield self.words.say("estimated_note")
        if any(self._local(day, at)[0] for day, times in self.days.items() for at in times.minutes):
            yield self.words.say("other_day")
        yield from sheet_notes.place_notes(self.settings)
        yield self.words.say("made_by", VERSION)

    def _table_notes(self) -> list[str]:
        if not self.settings["timetable"]:
            return []
        lacking = [dates.from_day(day) for day, times in self.days.items() if not times.listed]
        ends = (f"{d.day} {self.words.months[d.month - 1]}" for d in lacking[:1] + lacking[1:][-1:])
        notes = [self.words.say("listed"), self.words.say("unlisted")]
        gap = [self.words.say("not_covered", " – ".join(ends))] * bool(lacking)
        return gap + notes * (len(lacking) < len(self.days))

    def _footer(self) -> str:
        from_table = self.calendar.date(self.first)[0] in hijri_options.table_years(self.calendar)
        notes = {
            "method": self._table_notes() + sheet_notes.method_notes(self.settings),
            "hijri": sheet_notes.calendar_notes(self.settings, from_table),
            "notes": list(self._remarks()),
        }
        items = (
            f"<dt>{self.words.say(key)}</dt><dd>{escape('. '.join(sentences))}.</dd>\n"
            for key, sentences in notes.items()
        )
        return f"<footer><dl>\n{''.join(items)}</dl></footer>\n"

    def body(self) -> str:
        _, period, other_period = self.titles()
        return f"<h2>{period} <span>{other_period}</span></h2>\n{self._table()}{self._footer()}"

    def markup(self) -> str:
        return f"<section>\n{self.heading(self.titles()[0])}{self.body()}</section>\n"


def _by_sheet(days: dict[int, Day]) -> list[dict[int, Day]]:
    if len(days) <= _ROWS_A_SHEET:
        return [days]
    months = itertools.groupby(days, lambda day: dates.from_day(day).replace(day=1))
    return [{day: days[day] for day in month} for _, month in months]


def render(settings: dict[str, Any], days: dict[int, Day]) -> str:
    """One file that needs nothing else, for consecutive `days`."""
    kind, period, _ = Sheet(settings, days).titles()
    title = " · ".join(filter(None, (kind, period, settings["mosque_name"] or settings["place"])))
    sheets = "".join(Sheet(settings, part).markup() for part in _by_sheet(days))
    return document(settings["language"], title, sheets)


def document(language: str, title: str, sheets: str, more_style: str = "") -> str:
    style = Path(__file__).with_name("sheet.css").read_text(encoding="utf-8") + more_style
    return (
        f'<!doctype html>\n<html lang="{language}">\n<head>\n<meta charset="utf-8">\n'
        f'<meta name="viewport" content="width=820">\n<title>{escape(title)}</title>\n'
        f"<style>\n{style}</style>\n</head>\n<body>\n{sheets}</body>\n</html>\n"
    )
