"""Joins the phone page's sources and the schema into one file, and the places into another."""

import base64
import hashlib
import json
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from itertools import product
from string import Template
from typing import Any

import zopfli.gzip

from istiwa import BadInput
from istiwa.hardware.panel_size import check_panel_size
from istiwa.hisab import TIMES, authorities, methods, rows
from istiwa.languages import LANGUAGES
from istiwa.settings.schema import SCHEMA
from istiwa.web.sign_in import PASSWORD_CHARS
from istiwa_tools import languages, paths
from istiwa_tools.build.esbuild import bundle
from istiwa_tools.geo import countries, places, zones

SOURCES = paths.ASSETS / "page"


def words() -> dict[str, dict[str, Any]]:
    """Each language's text by key."""
    names = {f"language_{code}": name for code, name in languages.section("name").items()}
    return {code: table | names for code, table in languages.section("page").items()}


def _place_columns() -> dict[str, list[Any]]:
    listed = places.all_places()
    aliases = dict.fromkeys(listed, "")
    for alias in places.RENAMED:
        for place in places.candidates(alias):
            aliases[place] = f"{aliases[place]} {alias}".strip()
    return {
        "name": [place.label for place in listed],
        "aliases": list(aliases.values()),
        "province": [place.province.title().replace("Dki", "DKI") for place in listed],
        "latitude": [place.latitude for place in listed],
        "longitude": [place.longitude for place in listed],
        "zone": [place.zone for place in listed],
        "place_class": [place.place_class for place in listed],
        "doubt": [int(bool(place.doubt)) for place in listed],
    }


def _zones_by(value_of: dict[str, str]) -> dict[str, str]:
    names: dict[str, list[str]] = {}
    for name, value in value_of.items():
        names.setdefault(value, []).append(name)
    return {value: " ".join(listed) for value, listed in names.items()}


def _places() -> str:
    listed = {
        "columns": _place_columns(),
        "zones": _zones_by(zones.all_rules()),
        "towns": [
            {"zone": zone, "latitude": round(latitude, 2), "longitude": round(longitude, 2)}
            for (latitude, longitude), zone in countries.neighbours()
        ],
    }
    return json.dumps(listed, ensure_ascii=False, separators=(",", ":"))


def _methods_with(needs: str) -> list[str]:
    field, _, value = needs.partition(":")
    return list(rows.names("methods", f" {field}={value}"))


def _used_by() -> dict[str, list[str]]:
    """For a setting that only some methods use, those methods."""
    return {key: _methods_with(needs) for key, needs in rows.row("inputs", "").items() if needs}


def _customs(authority: str) -> dict[str, Any]:
    """Without the language, which on the page is always the user's own choice."""
    return {key: value for key, value in authorities.row(authority).items() if key != "language"}


def _panel_sizes(kind: str) -> Iterator[tuple[int, int]]:
    (_, _, widest), (_, _, highest) = (SCHEMA[key][1] for key in ("panels_wide", "panels_high"))
    for high, wide in product(range(1, highest + 1), range(1, widest + 1)):
        with suppress(BadInput):
            check_panel_size(kind, wide, high)
            yield wide, high


def _packed_words() -> dict[str, Any]:
    """Each key once, and each language as lines in the keys' order."""
    tables = words()
    keys = list(tables[LANGUAGES[0]])
    packed = {}
    for language, table in tables.items():
        if missing := [key for key in keys if key not in table]:
            raise BadInput(f"{language}.toml lacks {', '.join(missing)} under [page]")
        texts = (table[key] for key in keys)
        lines = ("|".join(text) if isinstance(text, list) else text for text in texts)
        packed[language] = "\n".join(line.replace("\n", " ") for line in lines)
    return {"WORD_KEYS": " ".join(keys), "WORDS": packed}


def _script() -> str:
    built = {
        "SCHEMA": SCHEMA,
        "TIMES": TIMES,
        "PASSWORD_CHARS": PASSWORD_CHARS,
        "AUTHORITY_ZONES": _zones_by(countries.authority_by_zone()),
        "AUTHORITIES": {name: _customs(name) for name in authorities.NAMES},
        "METHOD_CALENDARS": {
            name: methods.row(name)["hijri_calendar"] for name in _methods_with("hijri_calendar")
        },
        "USED_BY": _used_by(),
        "PANEL_SIZES": {kind: list(_panel_sizes(kind)) for kind in ("p10", "max7219")},
        "BORDER_KM": countries.BORDER_KM,
    }
    return bundle(SOURCES / "script" / "main.js", built | _packed_words())


def _allowed(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def html() -> str:
    script = _script()
    style = bundle(SOURCES / "style.css")
    # The browser itself then runs no other script and fetches from no other host.
    policy = (
        f"default-src 'none';script-src {_allowed(script)};style-src {_allowed(style)};"
        "connect-src 'self';img-src data:;base-uri 'none';form-action 'none'"
    )
    template = Template((SOURCES / "index.html").read_text(encoding="utf-8"))
    return template.substitute(policy=policy, style=style, script=script)


@cache
def _compressed(text_of: Callable[[], str]) -> bytes:
    # An ordinary gzip file, 6% smaller than zlib's. More iterations gain little.
    return bytes(zopfli.gzip.compress(text_of().encode(), numiterations=1))


def assets() -> dict[str, bytes]:
    return {"page.html.gz": _compressed(html), "places.json.gz": _compressed(_places)}
