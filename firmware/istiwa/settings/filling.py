"""A job: settings made usable, with a default for whatever is missing or beyond this release."""

import json

from istiwa import BadInput, const
from istiwa.settings.items import KEPT, Items, lines
from istiwa.settings.rules import checked

if False:  # types only
    from collections.abc import Generator
    from typing import Any

    from istiwa.settings import Settings
    from istiwa.settings.items import Source

_MOST_WRITTEN_KEYS = const(45)  # as in hisab/authorities.py: a clock stores every setting


def steps(
    schema: "Source", settings: "Settings", before: "Any" = ()
) -> "Generator[None, None, bool]":
    """What it sets aside goes under KEPT, to be stored again. True if a value was refused.

    The old values in `before`, as `merging` gave them, are made usable too.
    """
    kept = {}
    settings.pop("format", None)
    if len(settings) > _MOST_WRITTEN_KEYS:  # an earlier release's clock keeps its look
        settings.setdefault("layout", "one-time")

    def check(value: "Any", default: "Any", rule: "Any") -> "Any":
        try:
            return checked(key, value, default, rule, [])
        except BadInput:
            refused.append(key)
            return default

    refused: list[str] = []
    default: Any
    rule: Any
    fields: Any
    for line in lines(schema):
        default = rule = fields = None  # or two large rules would be in RAM at once
        yield
        key, default, rule = json.loads(line)
        del line
        hasattr(key, key)  # makes it one of MicroPython's names, which all share a single copy
        value = settings.get(key, default)
        if type(value) is type(default) and value == default:  # as most are, and checks take time
            settings[key] = default
        elif type(value) is Items and rule[0] == "list":
            if rule[3][0] == "record":
                fields = rule[3][1].items()
                fields = {name: field[0] for name, field in fields if field[0] not in ("?", "...")}
                value.default = json.dumps(fields)
        elif type(value) is type(default) is dict:
            value = {name: item for name, item in value.items() if item is not None}
            for name in rule[1]:
                if name in value:
                    yield
                    default[name] = check(value[name], default.get(name), rule[2])
            settings[key] = {name: item for name, item in default.items() if item is not None}
            default.update(value)
            value = default
            if any(name not in rule[1] for name in value):
                kept[key] = value
        elif type(value) is type(default) is list:
            settings[key] = []
            for item in value:
                yield
                if (item := check(item, None, rule[3])) is not None:
                    settings[key].append(item)
        else:
            settings[key] = check(value, default, rule)
        if key in refused:
            kept[key] = value
        if key in before and before[key] is not None:
            before[key] = check(before[key], default, rule)
    if kept:
        settings[KEPT] = kept
    return bool(refused)
