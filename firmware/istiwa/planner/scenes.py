"""The pages that are the same on every day: those around a prayer, and the notices."""

from istiwa.planner import phases
from istiwa.planner.words import page

if False:  # types only
    from istiwa.planner.words import Words


def notices(word: "Words") -> str:
    text = ""
    for name in ("settings_restored", "settings_lost", "settings_newer", "password_reset"):
        text += page("message", 4, " ", word(name), name)
    text += page("setup", 8, word("code"), ["{0}"], "code")
    return text + page("setup", 8, word("open"), ["{0}"], "address")


def setup(word: "Words") -> str:
    return (
        notices(word)
        + page("call", 4, word("wifi"), word("failed"), "wifi_failed")
        + page("setup", 4, word("wifi"), ["{0}"], "setup")
        + page("setup", 8, word("password"), ["{1}"], "setup")
        + page("setup", 4, word("open"), ["{2}"], "setup")
    )


def alert(word: "Words", name: str) -> str:
    """For a clock that lacks its "clock" or its "place"."""
    return page("alert", 4, word("set"), word(name)) + page("end", 0, name="setup") + notices(word)


def scene(word: "Words", phase: str, prayer: str, fasting: bool) -> str:
    """Empty for a dark panel. In `idle`, `prayer` is the next one."""

    def countdown(name: str) -> str:
        return page("pair", 8, word(name), word("countdown"), "count")

    last_minute = page("end", 0, name="soon")  # no announcement hides the end of a countdown
    if phase == phases.IDLE:
        return "".join([page("next", 4, word(prayer), word(n), n) for n in ("hours", "minutes")])
    if phase == phases.ADZAN:
        return page(phase, 8, word(phase), word(prayer))
    if phase == phases.IQOMAH:
        return countdown(phase) + last_minute
    if phase == phases.SHAF:
        return page(phase, 4, word(phase), word(phase, 1))
    if phase == phases.KHUTBAH:
        return page(phase, 8, word(phase))
    if phase == phases.IMSAK:
        return page("call", 4, word("imsak_call"), word("imsak_call", 1)) + countdown(prayer)
    if phase not in phases.LEAD_IN:
        return ""
    if fasting and prayer == "maghrib":
        return countdown(phases.IFTAR) + page("clock", 3) + last_minute
    text = countdown(prayer) + page("call", 4, word(phase), word(prayer))
    return text + page("clock", 3) + last_minute
