"""The firmware on the emulated Pico, as a deploy would leave it."""

from datetime import datetime

from istiwa import settings as stored
from istiwa_tools.build.tree import build_tree
from support.mosque import IN_SLOT, WIB
from support.pico import Pico
from support.pico_parts import DS3231


def wib(local):
    return datetime.fromisoformat(local).replace(tzinfo=WIB)


def flashed(image, board, settings=None, now=None, starts=True, files=None):
    """A Pico just powered on. With `now` it has an RTC; unless it `starts`, it goes to the REPL."""
    tree = build_tree(board) | {"boot.py": IN_SLOT} | (files or {})
    if settings:
        tree |= dict.fromkeys(("settings.json", "settings.bak"), stored.stored_form(settings))
    if not starts:
        del tree["main.py"]
    elif "main.py" not in (files or {}):
        del tree["boot.py"]
    pico = Pico(image, tree)
    pico.rtc = now and DS3231(pico, board["rtc"], now)
    if not starts:
        pico.run(0.2)  # until it listens
    return pico
