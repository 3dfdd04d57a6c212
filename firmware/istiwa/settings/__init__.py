"""The mosque's settings: one flat dict. docs/settings.md has their keys and rules."""

if False:  # types only
    from typing import Any

    from istiwa.settings.whole import defaults as defaults
    from istiwa.settings.whole import load as load
    from istiwa.settings.whole import updated as updated

    Settings = dict[str, Any]


def __getattr__(name: str) -> "Any":
    """The functions of `whole`, which a running clock must not load along with this package."""
    if name not in "defaults updated parse export stored_form load save".split():
        raise AttributeError(name)
    return getattr(__import__("istiwa.settings.whole", None, None, [name]), name)
