"""The phase of the mosque's day, as a pure function of the settings and the time."""

from istiwa import const
from istiwa.hisab import PRAYERS
from istiwa.planner.days import minute_of_day

if False:  # types only
    from istiwa.planner.days import Days, WorshipDay

    Span = tuple[str, int, int]  # a phase's name, its start and its end

_IMSAK_S = const(240)
_LONGEST_COUNTDOWN_S = const(3600)
_WAKE_BEFORE_S = const(600)


class Phase:
    """What is going on until `end_s`, and the next adzan. All instants are UTC seconds."""

    def __init__(self, span: "Span", prayer: str, day: int, coming: str, coming_s: int) -> None:
        self.name, self.start_s, self.end_s = span
        self.prayer = prayer
        self.day = day
        self.next_prayer = coming
        self.next_s = coming_s


def _iqomah_s(days: "Days", prayer: str, adzan_s: int, called_s: int, next_s: int) -> int:
    fixed = days.settings["iqomah_at"].get(prayer)
    if fixed:
        day = days.local_s(adzan_s) // 86400
        for later in (day, day + 1):  # isya's may fall past midnight
            fixed_s = days.zone.to_utc_s(later, minute_of_day(fixed) * 60)
            if called_s <= fixed_s < next_s:
                return fixed_s
    # Also where the seasons have carried the adzan past its fixed iqomah.
    delay_min: int = days.settings["iqomah_min"][prayer]
    return max(called_s, adzan_s + delay_min * 60)


def _after(days: "Days", day: "WorshipDay", prayer: str, next_s: int) -> "list[Span]":
    settings = days.settings
    adzan_s = day.utc_s(prayer)
    at_s = adzan_s + settings["adzan_min"][prayer] * 60
    spans = [("adzan", adzan_s, at_s)]
    if prayer == "jumat":
        first = "khutbah", settings["khutbah_min"] * 60
    else:
        called_s, at_s = at_s, _iqomah_s(days, prayer, adzan_s, at_s, next_s)
        spans.append(("iqomah", max(called_s, at_s - _LONGEST_COUNTDOWN_S), at_s))
        first = "shaf", settings["shaf_s"]
    for name, length_s in (
        first,
        ("prayer", settings["prayer_min"][prayer] * 60),
        ("tarawih", settings["tarawih_min"] * 60 if day.tarawih and prayer == "isya" else 0),
    ):
        spans.append((name, at_s, at_s + length_s))
        at_s += length_s
    return spans


def _before(days: "Days", day: "WorshipDay", prayer: str) -> "list[Span]":
    settings = days.settings
    adzan_s = day.utc_s(prayer)
    tarhim_s = adzan_s - settings["tarhim_min"][prayer] * 60
    tartil_s = tarhim_s - settings["tartil_min"][prayer] * 60
    spans = [("tarhim", tarhim_s, adzan_s), ("tartil", tartil_s, tarhim_s)]
    if day.fasting and prayer == "maghrib":
        spans.append(("iftar", adzan_s - settings["iftar_countdown_min"] * 60, adzan_s))
    if day.fasting and prayer == "subuh" and settings["imsak_alert"]:
        # The alert breaks into the recitation, and yields to the tarhim after a minute.
        imsak_s = day.utc_s("imsak")
        spans.insert(0, ("imsak", imsak_s, min(max(tarhim_s, imsak_s + 60), imsak_s + _IMSAK_S)))
    return spans


def _sleep(days: "Days", utc_s: int, next_s: int) -> "list[Span]":
    start, end = days.settings["sleep_from"], days.settings["sleep_until"]
    if not start:
        return []
    from_min = minute_of_day(start)
    length_s = (minute_of_day(end) - from_min) % 1440 * 60
    start_s = utc_s - (days.local_s(utc_s) - from_min * 60) % 86400
    # The latest night and the next, so that an idle phase knows where it ends.
    return [
        ("sleep", at_s, min(at_s + length_s, next_s - _WAKE_BEFORE_S))
        for at_s in (start_s, start_s + 86400)
    ]


def progress(days: "Days", utc_s: int) -> tuple[int, int]:
    """Rises through the day: the latest adzan's number, and minus its steps still to end."""
    (day, prayer), (next_day, coming) = days.adzans_around(utc_s)
    steps = 0
    for _, _, until_s in _after(days, day, prayer, next_day.utc_s(coming))[:-1]:  # but tarawih
        steps -= utc_s < until_s
    return day.day * 5 + PRAYERS.index(prayer.replace("jumat", "zuhur")), steps


def phase_at(days: "Days", utc_s: int) -> Phase:
    (day, prayer), (next_day, coming) = days.adzans_around(utc_s)
    end_s = next_s = next_day.utc_s(coming)
    # Earlier spans win: no recitation starts over people who are still praying.
    for spans, whose, when in (
        (_after(days, day, prayer, next_s), prayer, day),
        (_before(days, next_day, coming), coming, next_day),
        (_sleep(days, utc_s, next_s), "", day),
    ):
        for name, from_s, until_s in spans:
            if from_s <= utc_s < until_s:
                return Phase((name, from_s, min(until_s, end_s)), whose, when.day, coming, next_s)
            if utc_s < from_s < min(until_s, end_s):
                end_s = from_s
    return Phase(("idle", utc_s, end_s), "", day.day, coming, next_s)
