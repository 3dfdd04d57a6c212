"""What the words in a heading's brackets, or over it, do to its meaning."""

import re

from istiwa_tools.workshop.columns import (
    NO,
    PRAYER_WORDS,
    UNITS,
    YES,
    asides_in,
    kind_of,
    member_named,
    units_of,
    words_for,
    words_of,
)

COORDINATES = ("latitude", "longitude")
ANY_UNIT = " ".join(UNITS.values()).split()
# These say nothing of what a setting counts, or of when it holds.
_REMARKS = """
    dalam in per tiap setiap each semua all angka number opsional optional wajib required default
    bawaan maks max sampai to dan and pengaturan setelan tetapan setting settings opsi options lain
    lainnya suara audio sound tampilan paparan display durasi lama""".split()
# How a value is written. Values of the other kinds show their own meaning.
_FORMS = {
    "int": [],
    "number": [],
    "bool": YES + NO,
    "time": "hh mm jj jam menit pukul format wib wita wit".split(),
}
# What is so of a setting anyway.
_GIVEN = {
    "iqomah_min ramadan_iqomah_min": "setelah sesudah selepas dari after adzan azan adhan",
    "tartil_min tarhim_min": "sebelum before adzan azan adhan",
    "khutbah_min jumat_at": "jumat jumaat friday",
    "imsak_alert iftar_countdown_min tarawih_min sahur_min": "ramadhan ramadan",
}


def can_be_narrowed(column: str) -> bool:
    """Whether its cells would look the same in another unit, or for one prayer or season."""
    return kind_of(column) in _FORMS and column not in COORDINATES


def aside_fault(column: str, heading: str) -> str | None:
    """Neither `Iqomah (detik)` nor `Iqomah (Ramadhan)` may be read as plain `Iqomah`."""
    if not can_be_narrowed(column):
        return None
    key, _, member = column.partition(".")
    units = units_of(key)
    given = " ".join(words for keys, words in _GIVEN.items() if key in keys.split()).split()
    harmless = {*units, *_REMARKS, *PRAYER_WORDS, *_FORMS[kind_of(key)], *given, *words_for(key)}
    aside = " ".join(asides_in(heading))
    # Here jam is the clock, and not an hour.
    for word in words_of(re.sub(r"(?i)(pengaturan|setelan|tetapan|setting) jam", "", aside)):
        if word in harmless or member_named(key, word) == member:
            continue
        if word in ANY_UNIT:
            return f"{column} is {f'in {units[0]}, ' if units else ''}not in {word}: convert it"
        return f"can't tell what {word!r} changes in {column}: delete it, or name the setting meant"
    return None


def counts_negative(column: str, heading: str) -> bool:
    """Whether the heading puts its numbers south or west, as `Lintang (LS)` does."""
    ways = {
        "latitude": ("ls selatan south s", "lu utara north n u"),
        "longitude": ("bb barat west w", "bt timur east e"),
    }
    minus, plus = (set(words_of(heading)) & set(way.split()) for way in ways.get(column, ("", "")))
    return bool(minus and not plus)
