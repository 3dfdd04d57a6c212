"""A job: each of some changes against its own rule."""

import json

from istiwa import BadInput, const
from istiwa.settings.dumping import parts
from istiwa.settings.items import KEPT, Items, lines
from istiwa.settings.rules import check_count, checked, refusal

if False:  # types only
    from collections.abc import Generator
    from typing import Any

    from istiwa.settings import Settings
    from istiwa.settings.items import Source

_MAX_UNKNOWN = const(32)


def steps(schema: "Source", changes: "Settings") -> "Generator[None, None, list[BadInput]]":
    """Puts `changes` into their stored form. Gives the names in them that the schema lacks."""
    unknown: list[BadInput] = []
    changes.pop(KEPT, None)
    left = list(changes)
    for line in lines(schema):
        rule: Any = None  # or two large ones would be in RAM at once
        yield
        key = line[2 : line.find(b'"', 2)].decode()
        if key not in changes:
            continue
        left.remove(key)
        _, default, rule = json.loads(line)
        del line
        value = changes[key]
        if rule[0] != "list" or type(value) not in (list, Items):
            changes[key] = checked(key, value, default, rule, unknown)
            continue
        check_count(key, len(value), rule)
        long = type(value) is Items
        done = []
        file = open("~s-" + key, "wb") if long else None
        try:
            for at in range(len(value)):
                item = text = None  # or two long ones would be in RAM at once
                yield
                item = value[at]
                text = type(item) is dict and item.get("text")
                if type(text) is tuple:  # pieces, of which only the length can be wrong
                    item["text"] = "-" * sum(map(len, text))
                item = checked(key + "." + str(at), item, 0, rule[3], unknown)
                if type(text) is tuple:
                    item["text"] = text
                if file:
                    sum(map(file.write, parts(item)))
                    file.write(b"\n")
                else:
                    done.append(item)
                if len(unknown) > _MAX_UNKNOWN:
                    raise unknown[0]
        finally:
            if file:
                file.close()
        changes[key] = Items("~s-" + key, 0, len(value)) if long else done
    for key in left[: _MAX_UNKNOWN + 1]:
        unknown.append(refusal(str(key)[:40], "is not a setting", "unknown", key))
    if len(unknown) > _MAX_UNKNOWN:
        raise unknown[0]
    return unknown
