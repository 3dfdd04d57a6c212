"""A job: what the schema can't say of the pages, announcements, rotas and phrases."""

import re

from istiwa import BadInput, const
from istiwa.hisab.civil import is_date

if False:  # types only
    from collections.abc import Generator
    from typing import Any

    from istiwa.settings import Settings

_MOST_URGENT = const(3)
_OFFICERS_BYTES = const(4500)
_TARAWIH_BYTES = const(1800)
_WORD_LETTERS = const(12)
SENTENCES = const("shaf new_year maulid isra nisfu marhaban nuzul idulfitri iduladha")


def refusal(field: str, text: str, code: str, *values: object) -> BadInput:
    """As in rules.py, for which there is no room beside this."""
    return BadInput(field + " " + text, code, field, values)


def _check(field: str, entry: "dict[str, Any]") -> None:
    get, key = entry.get, ""
    start, end = get("from_time", "00:00"), get("until_time", "24:00")
    if get("urgent"):
        for key in ["until"] + ["from"] * ("from_time" in entry):
            if not get(key):
                raise refusal(field + key, "is missing, and an urgent notice needs it", "missing")
        key = "until_time" * (get("from") == get("until") and end <= start)
    elif start == end:
        key = "until_time"
    if get("hijri_until", 30) < get("hijri_from", 1):
        key = "hijri_until"
    if key:
        raise refusal(field + key, "is not after its start", "date_order")


def _row(field: str, text: str, key: str) -> None:
    names, most = "monday tuesday wednesday thursday friday saturday sunday", 30
    if key == "officers":
        names, most = "legi pahing pon wage kliwon", 5
    if len(text) == 10:
        found = re.match("20[0-9][0-9]-[0-9][0-9]-[0-9][0-9]", text)
        if not (found and is_date(*map(int, text.split("-")))):
            wanted = "must be a real date such as 2027-03-31, not " + repr(text)
            raise refusal(field, wanted, "bad_date")
    elif text and text not in names.split() and text not in map(str, range(1, most + 1)):
        wanted = f"a date such as 2027-03-05, a number from 1 to {most}, one of {names}, or empty"
        raise refusal(field, f"must be {wanted}, not {text}", "no_such_day", text)


def steps(settings: "Settings", keys: "Any") -> "Generator[None]":
    """Looks only at the changed `keys`."""
    names = settings["pages"]
    if "pages" in keys:
        for name in names:
            if names.count(name) > 1:
                raise refusal("pages", f"has {name} twice", "listed_twice", name)
        text = "clock date hijri times next istiwa"
        if not any(name in names for name in text.split()):
            raise refusal("pages", "needs one that always shows: " + text, "no_steady_page")
    for key in "announcements", "phrases", "officers", "tarawih_officers":
        size, names = 0, []
        for at, entry in enumerate(settings[key]) if key in keys else ():
            yield
            field = key + "." + str(at) + "."
            if key == "announcements":
                _check(field, entry)
                size += bool(entry.get("urgent"))
                if size > _MOST_URGENT:
                    text = "is one more than the %d that may be urgent" % _MOST_URGENT
                    raise refusal(field + "urgent", text, "most_urgent", _MOST_URGENT)
            elif key == "phrases":
                name = entry["name"]
                if name in names:
                    raise refusal(key, f"has {name} twice", "listed_twice", name)
                names.append(name)
                if name not in SENTENCES.split() and len(entry["text"]) > _WORD_LETTERS:
                    text = "is longer than %d characters" % _WORD_LETTERS
                    raise refusal(field + "text", text, "too_long", _WORD_LETTERS)
            else:
                _row(field + "0", entry[0], key)
                most = _OFFICERS_BYTES if key == "officers" else _TARAWIH_BYTES
                size += len("".join(entry[1:]).encode())
                if size > most:
                    text = "takes the names past the %d bytes that there is room for" % most
                    raise refusal(field[:-1], text, "rota_is_full", most)
            del entry
