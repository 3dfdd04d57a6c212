"""The words of printed timetables: [print] in each file of assets/lang."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

from istiwa.languages import LANGUAGES as CODES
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


@cache
def _words(language: str) -> Words:
    table = languages.read(language)["print"]
    phrases = {key: value for key, value in table.items() if isinstance(value, str)}
    return Words(phrases=phrases, **{key: table[key] for key in table.keys() - phrases.keys()})


class _ByLanguage(Mapping[str, Words]):
    """Reads a file only when its words are wanted: each would add a tenth to a command's start."""

    def __getitem__(self, language: str) -> Words:
        return _words(language)

    def __iter__(self) -> Iterator[str]:
        return iter(CODES)

    def __len__(self) -> int:
        return len(CODES)


LANGUAGES = _ByLanguage()
