"""What the headings and cells of a sheet of orders mean, as a workshop types them."""

import difflib
import json
import re
from functools import cache
from typing import Any

from istiwa import BadInput
from istiwa.settings.rules import checked
from istiwa.settings.schema import compiled
from istiwa_tools import languages
from istiwa_tools.audit.cells import time_named
from istiwa_tools.audit.sheets import tidied
from istiwa_tools.build import page

BOOKKEEPING = "bookkeeping"
# Beside each setting's key, and its label on the phone in any language.
_HEADINGS = {
    "mosque_name": "name, nama, masjid, mosque, mesjid, nama mesjid, nama musholla, masjid musholla"
    ", nama masjid musholla, nama masjid mushola, nama mushola, nama musala, musholla, mushola"
    ", musala, surau, nama surau, masjid surau, nama masjid surau, masjid name",
    "place": "kota, kabupaten, kab kota, kota kab, kabupaten kota, kota kabupaten, lokasi, tempat"
    ", daerah, kab, bandar, city, town, location",
    "latitude": "lat, garis lintang, koordinat, titik koordinat, coordinates, lat lon, lat long"
    ", ls, lintang selatan",
    "longitude": "lon, long, lng, garis bujur, bt, bujur timur",
    "zone": "tz, zona, timezone",
    "place_class": "class",
    "elevation_m": "elevation",
    "authority": "mengikuti, ikut, ormas, lembaga",
    "method": "metode",
    "asar": "mazhab, madzhab",
    "hijri_calendar": "calendar, kalender hijriah",
    "theme": "tema",
    "iqomah_min": "iqomah, iqamah, iqomat, jeda iqamah",
    "ramadan_iqomah_min": "iqomah ramadhan, iqamah ramadan, ramadhan iqomah, ramadan iqamah",
    "margin_min": "margin, ihtiyat",
    "correction_min": "correction",
    "announcements": "pengumuman, teks berjalan, running text",
    "wifi_ssid": "wifi, ssid, ssid wifi",
    "wifi_password": "sandi wifi, password wifi, pass wifi",
    "board": "papan, tipe, type, model, tipe jam, jenis jam, tipe board, jenis board",
    "columns": "column chips",
    "folder": "order, pesanan, no pesanan, nomor pesanan, no order, order no, kode pesanan",
    "style": "gaya",
    "card": "kartu, kartu sd, sd card",
    "table": "tabel, tabel jadwal",
    "jamaah": "tabel iqomah",
}
# The workshop's own headings are made of these words, with any of the next.
_BOOKKEEPING_WORDS = """
    no nomor number tanggal tgl tarikh date timestamp alamat address desa kelurahan kecamatan
    provinsi pemesan pelanggan customer takmir kontak contact hp telp telepon telefon phone wa
    whatsapp email harga price total ongkir dp sisa bayar lunas status catatan keterangan ket note
    notes remarks comment comments""".split()
_BESIDE_THEM = "nama name masjid lengkap urut pesan pesanan order kirim pasang delivery".split()
# By the end of a setting's key. No setting is counted in the last.
UNITS = {
    "min": "minutes minute min menit minit mnt m",
    "s": "seconds second sec detik saat dtk s",
    "m": "metres meters meter m",
    "deg": "degrees derajat deg °",
    "c": "°c ° c celsius",
    "days": "days day hari",
    "day": "percent persen %",
    "night": "percent persen %",
    "": "hours hour jam feet ft kaki mdpl",
}
PRAYER_WORDS = "sholat shalat salat solat waktu prayer prayers".split()
YES = "ya y iya yes true benar 1 on aktif nyala menyala ada pakai v ✓ ✔ √".split()
NO = "tidak tdk t no n false salah 0 off nonaktif mati bukan tidakada tanpa".split()
_OPTIONS = {
    "language": {"indonesia": "id", "indonesian": "id", "inggris": "en", "melayu": "ms"},
    "authority": {"nu": "kemenag", "pemerintah": "kemenag"},
}
_ASIDE = re.compile(r"\((.*?)\)")
_SCHEMA = {key: entry for key, *entry in map(json.loads, compiled())}


def spelling(text: str) -> str:
    return re.sub(r"[\W_]+", "", tidied(text).casefold())


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|%", re.sub("['’`]", "", text.casefold()))


def without_aside(text: str) -> str:
    return _ASIDE.sub("", text)


def asides_in(text: str) -> list[str]:
    return _ASIDE.findall(text)


@cache
def _labels(key: str) -> set[str]:
    found = (words.get(key) for words in page.words().values())
    return {spelling(form) for text in found if text for form in (text, without_aside(text))}


@cache
def _meanings() -> dict[str, str]:
    keys_of: dict[str, set[str]] = {}
    for key in _SCHEMA:
        for label in _labels(key):
            keys_of.setdefault(label, set()).add(key)
    # A track's label is clear only under its heading on the page: "Tarhim" could be its minutes.
    clear = {label: key for label, (key, *more) in keys_of.items() if not more}
    meanings = {label: key for label, key in clear.items() if not key.endswith("_track")}
    meanings |= {spelling(key): key for key in (*_SCHEMA, *_HEADINGS)}
    return meanings | {
        spelling(name): key for key, names in _HEADINGS.items() for name in names.split(",")
    }


def _rule_of(key: str) -> Any:
    return _SCHEMA[key][1] if key in _SCHEMA else [""]


def member_named(key: str, text: str) -> str | None:
    kind, *rule = _rule_of(key)
    names = {spelling(name): name for name in rule[0]} if kind in ("each", "some") else {}
    # `Subuh menit` is Subuh, but `Subuh Ramadhan` is not.
    said = [word for word in words_of(text) if word not in (*units_of(key), *PRAYER_WORDS)]
    prayer = time_named(text) if len(said) == 1 else None
    return names.get(spelling(text)) or names.get("".join(said)) or names.get(prayer or "")


def _read(heading: str) -> str | None:
    meanings, words = _meanings(), re.split(r"[\s._]+", without_aside(heading[:80]).strip())
    if key := meanings.get(spelling(heading[:80])):
        return key
    for aside in asides_in(heading[:80]):  # `Iqomah (Subuh)`, but `Iqomah (menit)`
        key = meanings.get(spelling(" ".join(words)), "")
        if member := member_named(key, aside):
            return f"{key}.{member}"
    for at in range(len(words), 0, -1):
        key, rest = meanings.get(spelling("".join(words[:at])), ""), " ".join(words[at:])
        if key and not rest:
            return key
        if len(words) - at <= 2 and (member := member_named(key, rest)):
            return f"{key}.{member}"
    telling = set(words_of(" ".join(words))) - set(_BESIDE_THEM)
    return BOOKKEEPING if telling and telling <= set(_BOOKKEEPING_WORDS) else None


def meaning(heading: str) -> str | None:
    """A setting's key, `key.member` for `Iqomah Subuh`, or another name of `_HEADINGS`."""
    key = _read(heading)
    # `Isya` is the angle's label too, but over a 10 it is more likely an iqomah.
    is_angle = key and key.endswith("_angle_deg")
    return None if is_angle and not re.search("(?i)°|deg|derajat", heading) else key


def units_of(column: str) -> list[str]:
    return UNITS.get(column.partition(".")[0].split("_")[-1], "").split()


def kind_of(column: str) -> str:
    """Of one value in the column, as the schema says it. "" if it is no setting."""
    kind, *rule = _rule_of(column.partition(".")[0])
    return str(rule[1][0] if kind in ("each", "some") else kind)


def words_for(key: str) -> list[str]:
    """Of all the names that a setting goes by."""
    labels = (words.get(key, "") for words in page.words().values())
    return words_of(" ".join([key, _HEADINGS.get(key, ""), *labels]))


def is_prayer(heading: str) -> bool:
    name = without_aside(heading)
    return len(words_of(name)) == 1 and bool(member_named("tartil_min", name) or time_named(name))


def hint(heading: str) -> str:
    """What an unknown heading may be meant for, before another remedy."""
    if is_prayer(heading):
        return f"say which setting, as in 'Iqomah {heading}' or 'Koreksi {heading}'. Or "
    first, *rest = without_aside(heading).split() or [""]
    if keys := [key for key in _SCHEMA if spelling(first) in _labels(key)][:2]:
        prayer = " ".join(rest)
        if len(keys) == 2 and (not prayer or is_prayer(prayer)):
            names = [f"{key} {prayer}" if member_named(key, prayer) else key for key in keys]
            return f"say which setting, {names[0]!r} or {names[1]!r}. Or "
    near = difflib.get_close_matches(spelling(heading[:80]), _meanings(), 1, 0.75)
    return f"did you mean {_meanings()[near[0]]}? If not, " if near else ""


def is_setting(key: str) -> bool:
    return key.partition(".")[0] in _SCHEMA


def _option(key: str, text: str, options: list[str]) -> str:
    names = {label: o for o in options for label in _labels(f"{key}_{o}") | _labels(o)}
    if key == "language":
        names |= {spelling(name): code for code, name in languages.section("name").items()}
    names |= _OPTIONS.get(key, {}) | {spelling(option): option for option in options}
    return names.get(spelling(text), text)


def _members(key: str, text: str, rule: list[Any]) -> dict[str, Any]:
    """`subuh=15, isya 10`, or one value for all. Imsak follows subuh, so that doesn't move it."""
    if not re.match(r"[^\W\d]", text):
        return {name: _typed(key, text, rule[2]) for name in rule[1] if name != "imsak"}
    values = {}
    for item in filter(None, re.split(r"\s*[,;]\s*(?=[^\W\d]|$)", text)):
        found = re.fullmatch(r"(\D+?)[\s=:]*([-+−]?\d.*)", item)
        if not found or not (member := member_named(key, found[1])):
            raise BadInput(f"can't read {item!r}: write it like {rule[1][0]}=10, {rule[1][1]}=5")
        values[member] = _typed(key, found[2], rule[2])
    return values


def _typed(key: str, text: str, rule: list[Any]) -> Any:
    """What can't be read stays text, for the rule to refuse."""
    kind = rule[0]
    if kind in ("list", "each", "some") and text[0] in "[{":
        try:
            return json.loads(text)
        except (ValueError, RecursionError) as error:
            raise BadInput(f"it starts like JSON, but isn't: {error}") from None
    if kind == "bool":
        word = spelling(text) or text
        return word in YES if word in YES + NO else text
    if kind in ("int", "number"):
        pattern = rf"([-+]?\d{{1,9}}(?:[.,]\d+)?) ?(?:{'|'.join(units_of(key))})?"
        found = re.fullmatch(pattern, text.lower().replace("−", "-"))
        if not found or re.fullmatch(r"[1-9][.,]000", found[1]):  # a thousand, or one?
            return text
        number = float(found[1].replace(",", "."))
        return int(number) if number.is_integer() else number
    if kind == "choice":
        return _option(key, text, rule[1])
    if kind == "time":
        return re.sub(r"^(\d\d?:\d\d):00$", r"\1", text)
    if kind in ("each", "some"):
        return _members(key, text, rule)
    if kind == "text" and re.fullmatch(r"\d[.,]\d+[eE]\+\d\d", text):
        raise BadInput("the spreadsheet has rounded this long number: format its cell as text")
    if key == "announcements":
        return [{"text": part.strip()} for part in text.split("|") if part.strip()]
    if kind == "list" and rule[3][0] in ("list", "record"):
        raise BadInput(f"write {key} as JSON, as it is in a backup")
    if kind == "list":
        items = [_typed(key, item, rule[3]) for item in re.split(r"\s*[,;]\s*", text) if item]
        return items * rule[1] if len(items) == 1 < rule[1] else items  # one track for the week
    return text


def value_of(column: str, text: str) -> Any:
    """A cell of a setting's column, checked by its rule. A member's comes as `{member: value}`."""
    key, _, member = column.partition(".")
    default, rule = _SCHEMA[key]
    value = {member: _typed(key, text, rule[2])} if member else _typed(key, text, rule)
    unknown: list[BadInput] = []
    value = checked(key, value, default, rule, unknown)
    if unknown:
        raise unknown[0]
    return value
