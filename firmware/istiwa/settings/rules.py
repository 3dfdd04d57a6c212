"""One value against its rule in the schema."""

import re

from istiwa import BadInput
from istiwa.hisab.civil import is_date
from istiwa.settings.schema_worship import REQUIRED

if False:  # types only
    from typing import Any


def refusal(field: str, wanted: str, code: str, *values: object) -> BadInput:
    return BadInput(f"{field} {wanted}", code, field, values)


def _is_plain(value: str) -> bool:
    try:
        data = value.encode()
    except UnicodeError:
        return False
    return min(data or b" ") >= 32 and b"\xed" not in data  # no control code, no half an emoji


def _text(field: str, value: str, most: int) -> str:
    if len(value) <= most and _is_plain(value):
        return value  # copies of ten long texts would break up the heap
    # MicroPython's JSON reader leaves an escaped emoji as two halves.
    characters: list[str] = []
    first_half = 0
    for character in value[: 2 * most + 2]:
        code = ord(character)
        if 0xD800 <= code < 0xDC00:
            first_half = code
            continue
        if 0xDC00 <= code < 0xE000:
            code = 0x10000 + (first_half - 0xD800 << 10) + code - 0xDC00 if first_half else 0xFFFD
        first_half = 0
        characters.append(chr(max(code, 32)))  # line breaks and tabs become spaces
    if len(characters) > most or len(value) > 2 * most:
        raise refusal(field, f"is longer than {most} characters", "too_long", most)
    return "".join(characters)


def _written(field: str, value: str, kind: str) -> str:
    value = value[:80].strip()
    if kind == "time":
        found = re.match(r"([0-2]?[0-9])[:.]([0-5][0-9])$", value)
        if found and int(found.group(1)) < 24:
            return f"{int(found.group(1)):02}:{found.group(2)}"
        wanted = "a time of day such as 18:30"
    elif kind == "date":
        found = re.match(r"(20[0-9][0-9])-([0-9][0-9])-([0-9][0-9])$", value)
        if found and is_date(int(found.group(1)), int(found.group(2)), int(found.group(3))):
            return value
        wanted = "a real date such as 2027-03-31"
    else:
        name, colon, port = value.partition(":")
        # Not `+`: MicroPython's `re` would recurse once a character, past the Pico's stack.
        labels_ok = all(name.split(".")) and not re.search(r"[^-.0-9A-Za-z]", name)
        port_ok = not colon or (port and not port.strip("0123456789") and 0 < int(port) < 65536)
        if labels_ok and port_ok and len(value) < 64:
            return value
        wanted = "a host name or IPv4 address, with :port if it needs one"
    raise refusal(field, f"must be {wanted}, not {repr(value)}", "bad_" + kind)


def _members(field: str, value: "dict[str, Any]", rule: "Any", before: "Any") -> "dict[str, Any]":
    kind, keys = rule[:2]
    for key in value:
        if key not in keys:
            raise refusal(field, f"has no {repr(key)}; it has {', '.join(keys)}", "unknown", key)
    members = {}
    for key in keys:
        path = field + "." + key
        if kind == "record":
            given = value.get(key, keys[key][0])
            if given is REQUIRED:
                raise refusal(path, "is missing", "missing")
            members[key] = checked_entry(path, given, keys[key], None)
        elif kind == "each":
            members[key] = checked(path, value.get(key, before[key]), rule[2])
        elif value.get(key) is not None:
            members[key] = checked(path, value[key], rule[2])
    return members


def checked(field: str, value: "Any", rule: "Any", before: "Any" = None) -> "Any":
    """`value` in its stored form, sharing no list or dict with what was given."""
    kind, given = rule[0], type(value)
    if kind == "choice":
        if given is str and value[:40].strip().lower() in rule[1]:
            return value[:40].strip().lower()
        wanted = "one of " + ", ".join(rule[1])
    elif kind == "bool":
        if given is bool:
            return value
        wanted = "true or false"
    elif kind in ("int", "number"):
        wanted = f"a {'whole ' if kind == 'int' else ''}number from {rule[1]} to {rule[2]}"
        if given is str and len(value) < 9 and re.match(r" *-?[0-9]+ *$", value):
            value, given = int(value), int
        if given in (int, float):
            if not rule[1] <= value <= rule[2]:  # NaN fails this too
                raise refusal(field, f"must be {wanted}, not {value}", "range", *rule[1:])
            if kind == "number":
                return value
            if value == int(value):
                return int(value)
    elif kind == "list":
        if given is list:
            if not rule[1] <= len(value) <= rule[2]:
                count = rule[2] if rule[1] == rule[2] else f"at most {rule[2]}"
                raise refusal(
                    field, f"takes {count} entries, not {len(value)}", "count", *rule[1:3]
                )
            return [checked(f"{field}.{at}", item, rule[3]) for at, item in enumerate(value)]
        wanted = "a list in [ ]"
    elif kind in ("each", "some", "record"):
        if given is dict:
            return _members(field, value, rule, before)
        wanted = "named values in { }"
    elif given is str:
        return _text(field, value, rule[1]) if kind == "text" else _written(field, value, kind)
    else:
        wanted = "text in quotes"
    shown = "" if "password" in field or given in (list, dict) else f", not {repr(value)[:40]}"
    raise refusal(field, f"must be {wanted}{shown}", "choice" if kind == "choice" else "type")


def checked_entry(field: str, value: "Any", entry: "tuple[Any, Any]", before: "Any") -> "Any":
    default, rule = entry
    if default is None and value in (None, ""):
        return None
    return checked(field, value, rule, before)
