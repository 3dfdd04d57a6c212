"""The words of printed timetables: [print] in each file of assets/lang."""

from dataclasses import dataclass
from typing import Any

from istiwa_tools import languages

RAMADAN = 9
PASARAN = ("Legi", "Pahing", "Pon", "Wage", "Kliwon")
CALENDARS = {"mabims": "MABIMS", "khgt": "KHGT", "umm-al-qura": "Umm al-Qura"}


@dataclass(frozen=True)
class Words:
    times: list[str]  # in the order of hisab.TIMES
    weekdays: list[str]  # from Monday
    months: list[str]
    hijri_months: list[str]
    compass: list[str]  # north, south, east, west
    with_pasaran: bool
    phrases: dict[str, str]

    def say(self, key: str, *values: object) -> str:
        return self.phrases[key].format(*values)

    def hijri_date(self, date: tuple[int, int, int]) -> str:
        year, month, day = date
        return f"{day} {self.hijri_months[month - 1]} {self.say('hijri_year', year)}"


def _words(table: dict[str, Any]) -> Words:
    phrases = {key: value for key, value in table.items() if isinstance(value, str)}
    return Words(phrases=phrases, **{key: table[key] for key in table.keys() - phrases.keys()})


LANGUAGES = {language: _words(table) for language, table in languages.section("print").items()}
