"""The phases from one adzan to the next, as a pure function of the settings."""

from istiwa import const
from istiwa.hisab import PRAYERS

if False:  # types only
    from collections.abc import Iterator

    from istiwa.planner.days import Days

    Span = tuple[str, int, int]  # a phase, its start and its end

IDLE = const("idle")
SLEEP = const("sleep")
IFTAR = const("iftar")
IMSAK = const("imsak")
TARTIL = const("tartil")
TARHIM = const("tarhim")
ADZAN = const("adzan")
IQOMAH = const("iqomah")
SHAF = const("shaf")
KHUTBAH = const("khutbah")
PRAYER = const("prayer")
TARAWIH = const("tarawih")
TAKBIRAN = const("takbiran")
EID = const("eid")
ALL = (
    IDLE, SLEEP, IFTAR, IMSAK, TARTIL, TARHIM, ADZAN, IQOMAH, SHAF, KHUTBAH, PRAYER, TARAWIH,
    TAKBIRAN, EID,
)  # fmt: skip
BETWEEN = (IDLE, SLEEP, TAKBIRAN, EID)  # these belong to none of the day's prayers
# What a phase can be of. In Ramadan, the lead-in to maghrib is to iftar.
WHOSE = PRAYERS + ("jumat", IFTAR)
LEAD_IN = (IFTAR, IMSAK, TARTIL, TARHIM)  # these belong to the coming prayer

_IMSAK_S = const(240)
_LONGEST_COUNTDOWN_S = const(3600)
_WAKE_BEFORE_S = const(600)


def prayer_steps(days: "Days", at: int) -> "list[Span]":
    """Always five, so that a step's place says how far the prayer has come."""
    day, prayer, start_s = days.adzan(at)
    settings, jumat, spans = days.settings, prayer == "jumat", []
    for step, (phase, length_s) in enumerate(
        (
            (ADZAN, settings["adzan_min"][prayer] * 60),
            (IQOMAH, 0),
            (KHUTBAH, settings["khutbah_min"] * 60) if jumat else (SHAF, settings["shaf_s"]),
            (PRAYER, settings["prayer_min"][prayer] * 60),
            (TARAWIH, settings["tarawih_min"] * 60 if day.tarawih and prayer == "isya" else 0),
        )
    ):
        until_s = days.iqomah_s(at) if phase == IQOMAH and not jumat else start_s + length_s
        if at == days.held[0] and step < days.held[2]:
            until_s = min(until_s, days.held[3])
        if phase == IQOMAH:
            start_s = max(start_s, until_s - _LONGEST_COUNTDOWN_S)
        spans.append((phase, start_s, until_s))
        start_s = until_s
    return spans


def _lead_in(days: "Days", at: int) -> "list[Span]":
    day, prayer, adzan_s = days.adzan(at)
    settings = days.settings
    tarhim_s = adzan_s - settings["tarhim_min"][prayer] * 60
    tartil_s = tarhim_s - settings["tartil_min"][prayer] * 60
    spans = [(TARHIM, tarhim_s, adzan_s), (TARTIL, tartil_s, tarhim_s)]
    if day.fasting and prayer == "maghrib":
        spans.append((IFTAR, adzan_s - settings["iftar_countdown_min"] * 60, adzan_s))
    if day.fasting and prayer == "subuh" and settings["imsak_alert"]:
        # The alert breaks into the recitation, and yields to the tarhim after a minute.
        imsak_s = day.utc_s(IMSAK)
        spans.insert(0, (IMSAK, imsak_s, min(max(tarhim_s, imsak_s + 60), imsak_s + _IMSAK_S)))
    return spans


def phases(days: "Days", at: int) -> "Iterator[tuple[str, int, int, int]]":
    """From adzan `at` to the next: each phase, its start, its end, and the steps that are over."""
    start_s, next_s = days.adzan(at)[2], days.adzan(at + 1)[2]
    # Earlier spans win: no recitation starts over people who are still praying.
    spans, other = (
        prayer_steps(days, at),
        days.settings.get("~other spans", ()),
    )  # from gatherings.py
    for index in range(0, len(other), 3):
        if other[index + 1] * 60 < next_s and start_s < other[index + 2] * 60:
            spans.append((ALL[other[index]], other[index + 1] * 60, other[index + 2] * 60))
    spans += _lead_in(days, at + 1)
    start, end = days.settings["sleep_from"], days.settings["sleep_until"]
    for day in range(at // 5 - 1, at // 5 + 2) if start else ():
        until_s = min(days.utc_s(day + (end < start), end), next_s - _WAKE_BEFORE_S)
        spans.append((SLEEP, days.utc_s(day, start), until_s))
    while start_s < next_s:
        phase, end_s = IDLE, next_s
        for name, from_s, until_s in spans:
            if from_s <= start_s < until_s:
                phase, end_s = name, min(until_s, end_s)
                break
            if start_s < from_s < min(until_s, end_s):
                end_s = from_s
        yield phase, start_s, end_s, sum([span[2] <= start_s for span in spans[:4]])
        start_s = end_s


def marked(days: "Days", at: int, phase: str, now_s: int) -> tuple[int, int]:
    """The day and the row, in TIMES, that is being called or prayed, or else is called next."""
    at += phase in BETWEEN + LEAD_IN
    day, row = days.get(at // 5), b"\1\4\5\6\7"[at % 5]
    if row == 1 and day.fasting and days.settings["imsak_alert"]:
        imsak_s = day.utc_s(IMSAK)
        row -= phase == IMSAK or now_s < imsak_s < day.utc_s("subuh")
    return day.day, row
