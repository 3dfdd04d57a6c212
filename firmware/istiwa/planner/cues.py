"""A day's cues: what each phase shows and sounds. store/plan.py reads them."""

import struct

from istiwa import const
from istiwa.hisab import PRAYERS
from istiwa.hisab.civil import weekday
from istiwa.planner import phases
from istiwa.store import plan

if False:  # types only
    from collections.abc import Generator, Iterator
    from typing import Any

    from istiwa.planner.days import Days
    from istiwa.planner.pages import Pages

# The count of beeps, then the tenths of a second of each.
_ADZAN_BEEPS = const(0x38)
_IMSAK_BEEPS = const(0x52)


def _whose(at: int, phase: str) -> int:
    return at + (phase in phases.LEAD_IN)


def _track(days: "Days", at: int, phase: str) -> int:
    day, prayer, _ = days.adzan(_whose(at, phase))
    settings, track = days.settings, 0
    if phase == phases.TARTIL:
        track = settings["tartil_tracks"][prayer][weekday(day.day)]
    elif phase == phases.TARHIM:
        track = settings["tarhim_track"]
    elif phase == phases.ADZAN and settings["adzan_audio"]:
        track = settings["subuh_adzan_track" if prayer == "subuh" else "adzan_track"]
    return track


def _sound(settings: "dict[str, Any]", phase: str) -> tuple[int, int]:
    """Its flags and its beeps."""
    if phase == phases.ADZAN:
        return plan.CALL | plan.QUIET, _ADZAN_BEEPS
    if phase == phases.IMSAK:
        return plan.CALL, _IMSAK_BEEPS
    if phase == phases.IQOMAH:
        return plan.FINAL_BEEPS | plan.ADZAN_RUNS_ON, settings["final_beeps_s"]
    if phase == phases.IDLE:
        return plan.ADZAN_RUNS_ON, 0
    return 0 if phase == phases.SLEEP or phase in phases.LEAD_IN else plan.QUIET, 0


def _phases_from(days: "Days", utc_s: int) -> "Iterator[tuple[int, str, int, int, int]]":
    at = days.latest(utc_s)
    while True:
        for span in phases.phases(days, at):
            if span[2] > utc_s:
                yield (at,) + span
        at += 1


def _same_until_s(days: "Days", start_s: int, until_s: int) -> int:
    """A cue ends early where the date, the zone's offset or the daylight changes."""
    offset_s = days.zone.offset_s(start_s)
    day = days.get((start_s + offset_s) // 86400)
    for at_s in (day.utc_s("terbit"), day.utc_s("maghrib"), day.day * 86400 + 86400 - offset_s):
        if start_s < at_s < until_s:
            until_s = at_s
    while days.zone.offset_s(until_s - 1) != offset_s:
        middle_s = (start_s + until_s) // 2
        if days.zone.offset_s(middle_s) == offset_s:
            start_s = middle_s
        else:
            until_s = middle_s
    return until_s


def steps(
    days: "Days", pages: "Pages", names: list[str], day: int
) -> "Generator[None, None, bytes]":
    """The cues of one day in UTC. Their words are numbered by `names`, which grows."""
    settings, data = days.settings, b""
    now_s = midnight_s = day * 86400
    coming = _phases_from(days, now_s)
    following = next(coming)
    while now_s < midnight_s + 86400:
        yield
        if following[2] <= now_s:
            (at, phase, _, end_s, step), following = following, next(coming)
        until_s = _same_until_s(days, now_s, min(end_s, midnight_s + 86400))
        whose, prayer, call_s = days.adzan(_whose(at, phase))
        call, next_s = PRAYERS[_whose(at, phase) % 5], days.adzan(at + 1)[2]
        if phase == phases.IMSAK:
            call, call_s = phase, whose.utc_s(phase)
        elif phase in (phases.IDLE, phases.SLEEP):
            call = prayer = ""
        flags, beeps = _sound(settings, phase)
        if until_s == end_s and _track(days, *following[:2]):
            flags |= plan.TRACK_FOLLOWS
        today = days.get(days.local_s(now_s) // 86400)
        evening = now_s >= today.utc_s("maghrib")
        by_day = today.utc_s("terbit") <= now_s and not evening
        values = [until_s - midnight_s, days.zone.offset_s(now_s)]
        for at_s in (
            call_s,
            end_s if phase == phases.IQOMAH else next_s,
            next_s,
            days.adzan(at)[2],
        ):
            values.append((at_s - midnight_s) // 60)
        yield
        values += yield from pages.steps(phase, prayer or days.adzan(at + 1)[1], today, evening)
        values.append(_track(days, at, phase))
        for name in (phase, prayer, call):
            if name not in names:
                names.append(name)
            values.append(names.index(name))
        values += flags, beeps * settings["buzzer"]
        values += (
            settings["brightness_day" if by_day else "brightness_night"],
            at - day * 5 + 128,
            step,
        )
        data += struct.pack(plan.CUE_FORMAT, *values)
        now_s = until_s
    return data
