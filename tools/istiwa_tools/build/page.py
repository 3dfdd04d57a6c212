"""Joins the phone page's sources, the settings schema, the places and the zones into one file."""

import base64
import gzip
import hashlib
from functools import cache
from string import Template
from typing import Any

from istiwa.hisab import TIMES
from istiwa.settings.schema import SCHEMA
from istiwa.web.sign_in import PASSWORD_CHARS
from istiwa_tools import languages, paths
from istiwa_tools.build.esbuild import bundle
from istiwa_tools.geo import places, zones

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
        "doubt": [bool(place.doubt) for place in listed],
    }


def _zones_by_rule() -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    for name, rule in zones.all_rules().items():
        names.setdefault(rule, []).append(name)
    return names


def _script() -> str:
    built = {
        "SCHEMA": SCHEMA,
        "TIMES": TIMES,
        "PASSWORD_CHARS": PASSWORD_CHARS,
        "ZONES": _zones_by_rule(),
        "PLACES": _place_columns(),
        "WORDS": words(),
    }
    return bundle(SOURCES / "script" / "main.js", built)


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
def _compressed() -> bytes:
    return gzip.compress(html().encode(), mtime=0)


def assets() -> dict[str, bytes]:
    return {"page.html.gz": _compressed()}
