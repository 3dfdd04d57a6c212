"""One value against its rule in the schema."""

import json
import re

from istiwa import BadInput
from istiwa.hisab.civil import is_date

if False:  # types only
    from typing import Any


def refusal(field: str, text: str, code: str, *values: object) -> BadInput:
    return BadInput(field + " " + text, code, field, values)


def _text(field: str, value: str, limit: int) -> str:
    if len(value) > limit:
        raise refusal(field, "is longer than %d characters" % limit, "too_long", limit)
    try:
        data = value.encode()
    except UnicodeError:  # only CPython's texts can hold half a letter
        data = value.encode("utf-16", "surrogatepass").decode("utf-16", "replace").encode()
        value = data.decode()
    for code in range(min(data or b" "), 32):  # line breaks and tabs become spaces
        value = value.replace(bytes((code,)).decode(), " ")
    return value


def _parse(field: str, value: str, kind: str) -> str:
    value = value[:80].strip()
    if kind == "time":
        found = re.match("([0-2]?[0-9])[:.]([0-5][0-9])$", value)
        if found and int(found.group(1)) < 24:
            return "%02d:%s" % (int(found.group(1)), found.group(2))
        wanted = "a time of day such as 18:30"
    elif kind == "date":
        found = re.match("20[0-9][0-9]-[0-9][0-9]-[0-9][0-9]$", value)
        if found and is_date(int(value[:4]), int(value[5:7]), int(value[8:])):
            return value
        wanted = "a real date such as 2027-03-31"
    else:
        name, colon, port = value.partition(":")
        # Not `+`: MicroPython's `re` would recurse once a character, past the Pico's stack.
        labels_ok = all(name.split(".")) and not re.search("[^-.0-9A-Za-z]", name)
        port_ok = not colon or (port.encode().isdigit() and 0 < int(port) < 65536)
        if labels_ok and port_ok and len(value) < 64:
            return value
        wanted = "a host name or IPv4 address, with :port if it needs one"
    raise refusal(field, "must be %s, not %r" % (wanted, value), "bad_" + kind)


def members(field: str, value: "Any", rule: "Any", unknown: list[BadInput]) -> "dict[str, Any]":
    kind, keys = rule[:2]
    values = {}
    for key in value:
        if key not in keys:
            values[key] = value[key]
            text = "has no %r; it has %s" % (key, ", ".join(keys))
            if not any(known.values == (key,) for known in unknown):
                unknown.append(refusal(field, text, "unknown", key))
        elif kind != "record":
            default = None if kind == "some" else 0
            values[key] = checked(field + "." + key, value[key], default, rule[2], unknown)
    if kind == "record":
        for key, (default, inner) in keys.items():
            if default == "..." and key not in value:
                raise refusal(field + "." + key, "is missing here", "missing")
            if default != "?":
                item = value.get(key, default)
                values[key] = checked(field + "." + key, item, default, inner, unknown)
            elif item := checked(field + "." + key, value.get(key), None, inner, unknown):
                values[key] = item
        if (values.get("until") or "9") < (values.get("from") or ""):
            raise refusal(field + ".until", "is before its from", "date_order")
    return values


def checked(
    field: str, value: "Any", default: "Any", rule: "Any", unknown: list[BadInput]
) -> "Any":
    """`value` in its stored form. A member that the rule lacks is kept, and put in `unknown`."""
    kind, given = rule[0], type(value)
    if default is None and value in (None, ""):
        return None
    if kind == "int" or kind == "number":
        if given is str and len(value) < 10 and re.match(" *-?[0-9]+ *$", value):
            value, given = int(value), int
        numeric = given is int or given is float
        inside = numeric and rule[1] <= value <= rule[2]  # NaN fails this too
        if inside and (kind == "number" or value == int(value)):
            return value if kind == "number" else int(value)
        wanted = "a whole number from %d to %d" if kind == "int" else "a number from %d to %d"
        wanted %= rule[1], rule[2]
        if numeric and not inside:
            raise refusal(field, "must be %s, not %s" % (wanted, value), "range", *rule[1:])
    elif kind == "choice":
        if given is str and value[:40].strip().lower() in rule[1]:
            return value[:40].strip().lower()
        wanted = "one of " + ", ".join(rule[1])
    elif kind == "bool":
        if given is bool:
            return value
        wanted = "true or false"
    elif kind == "list":
        if given is list:
            check_count(field, len(value), rule)
            return [
                checked(field + "." + str(at), item, 0, rule[3], unknown)
                for at, item in enumerate(value)
            ]
        wanted = "a list in [ ]"
    elif kind in ("each", "some", "record"):
        if kind == "some" and value in (None, {}):
            return dict.fromkeys(rule[1])
        if given is dict:
            return members(field, value, rule, unknown)
        wanted = "named values in { }"
    elif given is str:
        return _text(field, value, rule[1]) if kind == "text" else _parse(field, value, kind)
    else:
        wanted = "text in quotes"
    if "password" not in field and (value is None or given in (str, int, float, bool)):
        text = (repr(value) if given is str else json.dumps(value))[:40]
        text = "must be %s, not %s" % (wanted, text)
    else:
        text = "must be " + wanted
    raise refusal(field, text, "choice" if kind == "choice" else "type")


def check_count(field: str, count: int, rule: "Any") -> None:
    if not rule[1] <= count <= rule[2]:
        text = "takes %d entries, not %d"
        if rule[1] < rule[2]:
            text = "takes at most %d entries, not %d"
        raise refusal(field, text % (rule[2], count), "count", *rule[1:3])
