"""The words of timetables, as patterns for folded text: lower case, without accents.

Those that the phone's reader needs too are in assets/spellings.json.
"""

import json
import unicodedata

from istiwa_tools.paths import ASSETS

SHARED = json.loads((ASSETS / "spellings.json").read_text("utf-8"))
TIMES: dict[str, str] = SHARED["times"]
MONTHS: list[str] = SHARED["months"]
MONTH = "(?<![a-z])(?:" + "|".join(MONTHS).replace("(", "(?:") + ")(?![a-z])"
WEEKDAY = (
    r"\b(senin|isnin|selasa|rabu|kh?amis|jum.?at|sabtu|ahad|minggu|legi|pahing|pon|wage|kliwon"
    r"|sen|sel|rab|kam|jum|sab|min|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?"
    r"|pazar(tesi)?|sali|carsamba|persembe|cuma(rtesi)?|tgl|tanggal|m)\b"
)

_RABI = r"r[aeo]bi\W?(?:u[lt]s?|\W?[ae]l)?"
_JUMADA = r"(?:j[ua]mad[ai]l?|cemaziyel)(?:\W?al)?"
_FIRST = r"\W*(?:aw+al|evvel|ula|i|1)"
_SECOND = r"\W*(?:ak?hir(?:ah)?|t[sh]an[iy]\w*|ii|2)"
_DZUL = r"(?:d[zh]|z)[ui]l?\W?(?:al\W)?"
HIJRI_MONTHS = (
    r"muh+ar+[aeo]m",
    r"sh?[ao][fp][ae]r",
    _RABI + _FIRST,
    _RABI + _SECOND,
    _JUMADA + _FIRST,
    _JUMADA + _SECOND,
    r"r[aeo]jab|recep",
    r"s[yh]?a.?ban",
    r"r[ao]m[ao][dz][hl]?[ao]+n",
    r"s[yh]aw+al|sevval",
    _DZUL + r"[qk][aoi]\W?[ei]?d(?:ah|e)",
    _DZUL + r"hi(?:j+ah|cce)",
)
HIJRI_MONTH = r"\b(?:" + "|".join(HIJRI_MONTHS) + r")\b"

# Turkish ı, ş and ğ; in a Turkish Windows file they stand where ý, þ and ð do in a Western one.
_TURKISH = str.maketrans("ıýþð", "iisg")


def folded(text: str) -> str:
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFD", text.lower().translate(_TURKISH))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
