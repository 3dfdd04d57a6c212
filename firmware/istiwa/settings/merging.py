"""A job: the stored settings put in under some changes."""

from istiwa.settings.files import FILE
from istiwa.settings.items import Items
from istiwa.settings.lines import members

if False:  # types only
    from collections.abc import Generator

    from istiwa import BadInput
    from istiwa.settings import Settings


def steps(
    settings: "Settings", stored: "Settings | None", unknown: "list[BadInput]"
) -> "Generator[None, None, Settings]":
    """`settings` holds the changes, and gains the rest. `unknown` loses what is stored already.

    With no `stored`, they are read from their file. Gives the keys that differ, each with its
    old value if that was a single one.
    """
    before: Settings = dict.fromkeys(settings)
    for key, value in members(FILE) if stored is None else stored.items():
        yield
        if key is None:
            continue
        if key not in settings:
            settings[key] = value
            continue
        new = settings[key]
        if type(new) is type(value) is dict:
            both = value.copy()
            both.update(new)
            new = settings[key] = {name: item for name, item in both.items() if item is not None}
        if new == value:
            del before[key]
        elif type(value) not in (dict, list, Items):
            before[key] = value
        for error in unknown[:]:
            if error.field.split(".")[0] == key:
                name = error.values[0]
                for item in value if type(value) in (list, Items) and name != key else (value,):
                    yield
                    if name == key or (type(item) is dict and name in item):
                        unknown.remove(error)
                        break
    return before
