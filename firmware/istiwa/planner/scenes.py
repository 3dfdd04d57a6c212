"""Writes the pages that are the same on every day: those around a prayer, and the notices."""

from array import array

from istiwa.planner import phases
from istiwa.planner.words import Words, page, seconds, turns

if False:  # types only
    from collections.abc import Callable, Generator
    from typing import Any


def _picture(name: str) -> str:
    return page("picture", 4, (" ", name), (name,))


def _scene(settings: "dict[str, Any]", word: Words, phase: str, prayer: str) -> str:
    """Empty for a dark panel. In `idle`, `prayer` is the next one."""
    name = phase if phase in (phases.IQOMAH, phases.IFTAR) else prayer
    if phase == phases.IDLE:
        names, head = ("hours", "minutes") * ("next" in settings["pages"]), word(prayer)
        return "".join([page("next", seconds(settings, "next"), head, word(n), n) for n in names])
    if phase == phases.ADZAN:
        # A longer phrase of the mosque's own may have to scroll, which a blink would cut short.
        head, body = word(phase), word(prayer)
        return page(phase if len(head[0]) < 6 else "call", 8, head, body) + _picture(body[0])
    if phase == phases.SHAF:
        if not word(phase, 1)[0]:  # the mosque's own phrase, which may be of any length
            return page("message", 4, " ", word(phase)) + _picture(phase)
        return page(phase, 4, word(phase), word(phase, 1)) + _picture(phase)
    if phase == phases.KHUTBAH:
        return page(phase, 8, word(phase))
    if phase == phases.TAKBIRAN:
        return page("call", 6, word(phase), word(phase, 1))
    if phase != phases.IQOMAH and phase not in phases.LEAD_IN:
        return ""
    last_minute = page("end", 0, name="soon")  # no announcement hides the end of a countdown
    head = word("subuh" if phase == phases.IMSAK else name)
    text = page("pair", 8, head, word("count"), "count")
    if phase == phases.IMSAK:
        return page("call", 4, word("imsak_call"), word("imsak_call", 1)) + text
    if phase == phases.IQOMAH:
        return text + last_minute
    if name != phases.IFTAR:
        text += page("call", 4, word(phase), head)
    return text + page("clock", 3) + last_minute


def steps(
    settings: "dict[str, Any]", words: list[bytes], write: "Callable[[str], int]"
) -> "Generator[None, None, Any]":
    """The records of: each phase for each of `phases.WHOSE`; set-up; an idle round's start, its
    warnings and its pictures; and the alerts that there is no time and that there is no place,
    and then a quiet time's pages.
    """
    word, scenes = Words(words), array("H")
    for phase in phases.ALL:
        # How many of them differ: only a lead-in is to iftar, and most phases name no prayer.
        count = len(phases.WHOSE) if phase in (phases.TARTIL, phases.TARHIM) else 1
        if phase in (phases.IDLE, phases.ADZAN):
            count = len(phases.WHOSE) - 1
        for at, prayer in enumerate(phases.WHOSE):
            if at < count:
                yield
                address = write(_scene(settings, word, phase, prayer))
            scenes.append(address)
    text = ""
    for name in ("settings_restored", "settings_lost", "settings_newer", "password_reset"):
        text += page("message", 4, " ", word(name), name)
    text += page("setup", 8, word("code"), ["{0}"], "code")
    notices = turns([write(text + page("setup", 8, word("open"), ["{0}"], "address"))])
    yield
    text = notices + page("call", 4, word("wifi"), word("failed"), "wifi_failed")
    for at, name in enumerate(("wifi", "password", "open")):
        text += page("setup", 8 if at == 1 else 4, word(name), ["{%d}" % at], "setup")
    setup, end = turns([write(text)], "setup"), page("end", 0, name="setup")
    yield
    text = setup + page("clock", 3, name="setup") + end
    quiet = write(text + page("clock", 10))
    first = write(text + page("message", 4, " ", ["{0}"], "bell"))
    warnings = write(page("call", 4, word("check"), word("clock"), "doubtful") + notices)
    text = page("picture", 4, ("logo32", " "), ("logo16",))
    for name in "salam basmalah".split():
        text = page("picture", 4, " ", (name,), "whole") + text
    alerts = [
        write(setup + page("alert", 4, word("set"), word(name)) + end + notices)
        for name in ("clock", "place")
    ]
    return scenes, write(setup), (first, warnings, write(text)), alerts + [quiet]
