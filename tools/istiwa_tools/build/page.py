"""Builds the phone page: its first load, the parts that load on demand, and the places."""

import base64
import hashlib
import json
import re
from functools import cache
from string import Template
from typing import Any

import zopfli.gzip

from istiwa import BadInput
from istiwa.hisab import TIMES, authorities, methods, rows
from istiwa.languages import LANGUAGES
from istiwa.settings.schema import SCHEMA
from istiwa.settings.texts import SENTENCES
from istiwa.store import plan
from istiwa.web.sign_in import PASSWORD_CHARS
from istiwa_tools import languages, paths
from istiwa_tools.boards.sizes import panel_sizes
from istiwa_tools.build import themes
from istiwa_tools.build.cache import cached
from istiwa_tools.build.esbuild import bundle
from istiwa_tools.geo import countries, places, zones
from istiwa_tools.style import STYLE

SOURCES = paths.ASSETS / "page"
_SCRIPTS = SOURCES / "script"
_PART = ".part.js"
_SHEET_READERS = ["jamaah", "rota", "table"]  # parts that have much code in common
_ITERATIONS = 1  # zopfli gains little by more


def _part_words(name: str) -> dict[str, dict[str, Any]]:
    return {code: parts.get(name, {}) for code, parts in languages.section("part").items()}


def _part_names() -> list[str]:
    return sorted(path.name.removesuffix(_PART) for path in _SCRIPTS.glob("*" + _PART))


def words() -> dict[str, dict[str, Any]]:
    """Each language's text by key."""
    names = {f"language_{code}": name for code, name in languages.section("name").items()}
    tables = {code: table | names for code, table in languages.section("page").items()}
    for name in _part_names():
        for code, table in _part_words(name).items():
            tables[code] |= table
    return tables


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


@cache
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


def _packed_words(tables: dict[str, dict[str, Any]], section: str) -> dict[str, Any]:
    """Each key once, and each language as lines in the keys' order."""
    keys = list(tables[LANGUAGES[0]])
    packed = {}
    for language, table in tables.items():
        if missing := [key for key in keys if key not in table]:
            raise BadInput(f"{language}.toml lacks {', '.join(missing)} under [{section}]")
        texts = (table[key] for key in keys)
        lines = ("|".join(text) if isinstance(text, list) else text for text in texts)
        packed[language] = "\n".join(line.replace("\n", " ") for line in lines)
    return {"WORD_KEYS": " ".join(keys), "WORDS": packed}


def _phrases() -> dict[str, Any]:
    """Those that may be long, and how each language has them all, without the year."""

    def plain(word: str | list[str]) -> str:
        text = word if isinstance(word, str) else " ".join(word)
        return re.sub(r",? \{0\}( A?H\b)?", "", text.split("|")[0])

    names = SCHEMA["phrases"][1][3][1]["name"][1][1]
    panels = languages.section("panel")
    words = {code: [plain(panel[name]) for name in names] for code, panel in panels.items()}
    return {"sentences": SENTENCES.split(), "words": words}


def _built() -> dict[str, Any]:
    return {
        "SCHEMA": SCHEMA,
        "LANGUAGES": {code: code != LANGUAGES[0] and _language_part(code) for code in LANGUAGES},
        "TIMES": TIMES,
        "PASSWORD_CHARS": PASSWORD_CHARS,
        "AUTHORITY_ZONES": _zones_by(countries.authority_by_zone()),
        "AUTHORITIES": {name: _customs(name) for name in authorities.NAMES},
        "METHOD_CALENDARS": {
            name: methods.row(name)["hijri_calendar"] for name in _methods_with("hijri_calendar")
        },
        "USED_BY": _used_by(),
        "PANEL_SIZES": {kind: panel_sizes(kind) for kind in ("p10", "max7219")},
        "THEMES": themes.swatches(),
        "PLAN": {name: getattr(plan, name) for name in ("CUE_FORMAT", "PART_FORMAT", "PLAYLIST")},
        "STYLE": STYLE,
        "PHRASES": _phrases(),
        "BORDER_KM": countries.BORDER_KM,
    }


def _imports(name: str, ends: set[str]) -> set[str]:
    """The modules that `name` needs, at any depth, but not past those in `ends`."""
    found: set[str] = set()
    waiting = [name]
    while waiting:
        text = (_SCRIPTS / waiting.pop()).read_text(encoding="utf-8")
        new = set(re.findall(r"from '\./([\w.-]+\.js)'", text)) - found
        found |= new
        waiting += new - ends
    return found


def _shared_with(part: str) -> list[str]:
    """What a part takes from the first load, so that there is one draft, one queue, one frame."""
    first = _imports("main.js", set())
    return sorted(_imports(part + _PART, first) & first)


def _first_words(language: str) -> dict[str, Any]:
    """Those that no part brings."""
    later = {key for name in _part_names() for key in _part_words(name)[LANGUAGES[0]]}
    tables = {
        code: {key: text for key, text in table.items() if key not in later}
        for code, table in words().items()
    }
    packed = _packed_words(tables, "page")
    return packed | {"WORDS": {language: packed["WORDS"][language]}}


def _language_part(language: str) -> str:
    return "in" + re.sub("[^a-z]", "", language.lower())


def _first_script(built: dict[str, Any]) -> str:
    names = sorted({module for name in _part_names() for module in _shared_with(name)})
    shared = "".join(
        f"import * as m{at} from {json.dumps(str(_SCRIPTS / name))};"
        for at, name in enumerate(names)
    )
    members = ",".join(f"'{name}':m{at}" for at, name in enumerate(names))
    shared += f"export default {{{members}}}"
    return bundle(_SCRIPTS / "main.js", built | _first_words(LANGUAGES[0]), shared=shared)


def _part_script(name: str, built: dict[str, Any]) -> str:
    """As parts.js runs it."""
    if not re.fullmatch("[a-z]+", name):
        raise BadInput(f"{name}{_PART}: a part's name has only the letters a to z")
    outside = (f"--external:*/{module}" for module in _shared_with(name))
    code = bundle(_SCRIPTS / (name + _PART), built, "--format=cjs", *outside)
    packed = json.dumps(_packed_words(_part_words(name), f"part.{name}"), ensure_ascii=False)
    return f"document.currentScript.define=(require,module)=>{{{code}\nreturn {packed}}}"


def parts() -> dict[str, str]:
    """Each part's script by its name."""
    built = _built()
    scripts = {name: _part_script(name, built) for name in _part_names()}
    for language in LANGUAGES[1:]:  # each would take a sixth of the first load
        packed = json.dumps({"WORDS": _first_words(language)["WORDS"]}, ensure_ascii=False)
        scripts[_language_part(language)] = f"document.currentScript.define=()=>({packed})"
    return {name: f"/*{name}*/{script}" for name, script in scripts.items()}


def _allowed(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def html(later: dict[str, str] | None = None) -> str:
    """`later` is what `parts` gave, if that is at hand."""
    script = _first_script(_built())
    scripts = " ".join(map(_allowed, [script, *(later or parts()).values()]))
    style = bundle(SOURCES / "style.css")
    # The browser itself then runs no other script and fetches from no other host.
    policy = (
        f"default-src 'none';script-src {scripts};style-src {_allowed(style)};"
        "connect-src 'self';img-src data:;base-uri 'none';form-action 'none'"
    )
    template = Template((SOURCES / "index.html").read_text(encoding="utf-8"))
    return template.substitute(policy=policy, style=style, script=script)


@cache
def _gzipped(name: str, data: bytes) -> bytes:
    """An ordinary gzip file, 6% smaller than zlib's."""
    inputs = f"{zopfli.__version__} {_ITERATIONS}\n".encode() + data
    return cached(name, inputs, lambda: zopfli.gzip.compress(data, numiterations=_ITERATIONS))


@cache
def _texts() -> tuple[str, dict[str, str]]:
    later = parts()
    return html(later), later


def assets(tight: bool = False) -> dict[str, bytes]:
    """For a `tight` flash, parts are gzipped together, a quarter smaller: each stands for its
    group, from which parts.js picks it.
    """
    first, later = _texts()
    files = {"page.html.gz": _gzipped("page.html", first.encode())}
    files["places.json.gz"] = _gzipped("places.json", _places().encode())
    others = [name for name in _part_names() if name not in _SHEET_READERS]
    for name in later:
        group = next((each for each in (_SHEET_READERS, others) if tight and name in each), [name])
        text = "\0".join(later[one] for one in group)
        files[f"page-{name}.js.gz"] = _gzipped("page-" + "-".join(group), text.encode())
    return files
