"""Writes the cues: what each phase shows and sounds. store/plan.py reads them."""

import struct

from istiwa import const
from istiwa.hisab import PRAYERS
from istiwa.hisab.civil import weekday
from istiwa.planner import phases
from istiwa.planner.days import Days
from istiwa.planner.handover import hold
from istiwa.store import plan

if False:  # types only
    from collections.abc import Callable, Generator, Iterator
    from typing import Any

# The count of beeps, then the tenths of a second of each.
_ADZAN_BEEPS = const(0x38)
_IMSAK_BEEPS = const(0x52)
_A_DAY = const(9)  # records in `pages`


def _whose(at: int, phase: str) -> int:
    return at + (phase in phases.LEAD_IN)


def _track(days: Days, at: int, phase: str) -> int:
    day, prayer, _ = days.adzan(_whose(at, phase))
    settings, track = days.settings, 0
    if phase == phases.TARTIL:
        track = settings["tartil_tracks"][prayer][weekday(day.day)]
    elif phase == phases.TAKBIRAN:
        track = settings["takbiran_track"]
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
        return plan.CALL | plan.QUIET, _IMSAK_BEEPS
    if phase == phases.IQOMAH:
        return plan.FINAL_BEEPS, settings["final_beeps_s"]
    if phase == phases.TAKBIRAN:
        return plan.PLAYLIST * bool(settings["takbiran_track"]), 0
    return 0 if phase in (phases.IDLE, phases.SLEEP) or phase in phases.LEAD_IN else plan.QUIET, 0


def _phases_from(days: Days, utc_s: int) -> "Iterator[tuple[int, str, int, int, int]]":
    at = days.latest(utc_s)
    while True:
        for span in phases.phases(days, at):
            if span[2] > utc_s:
                yield (at,) + span
        at += 1


def _same_until_s(days: Days, start_s: int, until_s: int) -> int:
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


def _pages(
    scenes: "Any", pages: "Any", phase: str, prayer: str, at: int, evening: bool
) -> tuple[int, int, int]:
    """Three records, of which any may be 0. The day's are in `pages` from `at`."""
    scene = scenes[0][phases.ALL.index(phase) * len(phases.WHOSE) + phases.WHOSE.index(prayer)]
    if phase in (phases.IDLE, phases.TAKBIRAN):
        return pages[at + evening], scene, pages[at + 2 + evening]
    if phase in (phases.ADZAN, phases.SHAF, phases.KHUTBAH, phases.PRAYER, phases.EID):
        return scene, 0, 0  # even set-up details give way
    return scenes[1], scene, scene and phase != phases.IMSAK and pages[at + 7 + evening]


def steps(
    settings: "dict[str, Any]",
    almanac: "Any",
    write: "Callable[[bytes], int]",
    scenes: "Any",
    pages: "Any",
    wanted: range,
    playing: "Any",
) -> "Generator[None, None, dict[str, Any]]":
    """A record for each `wanted` day in UTC. `pages` starts with the local day before the first,
    and `playing` is the present cue, the old plan and the time. Returns its part of the head.
    """
    days, data, parts = Days(settings, almanac), b"", b""
    names = ("",) + phases.ALL + phases.WHOSE
    head: dict[str, Any] = {"day": wanted[0], "days": [], "names": ",".join(names)}
    head["held"] = hold(days, *playing) if playing else ""
    now_s = wanted[0] * 86400
    coming = _phases_from(days, now_s)
    following = next(coming)
    while now_s // 86400 in wanted:
        yield
        if following[2] <= now_s:
            (at, phase, _, end_s, step), following = following, next(coming)
        day = now_s // 86400
        until_s = _same_until_s(days, now_s, min(end_s, day * 86400 + 86400))
        yield
        whose, prayer, call_s = days.adzan(_whose(at, phase))
        call, (_, shown, next_s) = PRAYERS[_whose(at, phase) % 5], days.adzan(at + 1)
        if phase in phases.BETWEEN:
            call = prayer = ""
        elif phase == phases.IMSAK:
            call, call_s = phase, whose.utc_s(phase)
        elif phase not in phases.LEAD_IN:
            shown = prayer
        elif whose.fasting and prayer == "maghrib":
            shown = phases.IFTAR
        flags, beeps = _sound(settings, phase)
        track = _track(days, at, phase)
        if not (track or flags & plan.QUIET):
            flags |= plan.ADZAN_RUNS_ON
        if phase == phases.TARTIL and track in days.settings.get(
            "~first tracks", ()
        ):  # from sounds.py
            flags |= plan.PLAYLIST
        if until_s == end_s and _track(days, *following[:2]):
            flags |= plan.TRACK_FOLLOWS
        today = days.get(days.local_s(now_s) // 86400)
        evening = now_s >= today.utc_s("maghrib")
        by_day = today.utc_s("terbit") <= now_s and not evening
        count_s = end_s if phase == phases.IQOMAH else next_s
        values = [until_s - day * 86400, days.zone.offset_s(now_s)]
        for at_s in (call_s, count_s, next_s, days.adzan(at)[2]):
            values.append(at_s // 60 - day * 1440)
        today_at = _A_DAY * (today.day - wanted[0] + 1)
        values += _pages(scenes, pages, phase, shown, today_at, evening)
        values += track, names.index(phase), names.index(prayer)
        values += names.index(call), flags, beeps * settings["buzzer"]
        values += settings["brightness_day" if by_day else "brightness_night"], at - day * 5 + 128
        row_day, row = phases.marked(days, at, phase, now_s)
        # Only a zone that is half a world from the place can point outside `pages`.
        row_at = min(max(_A_DAY * (row_day - wanted[0] + 1), 0), len(pages) - _A_DAY)
        values += step, pages[row_at + 6], pages[today_at + 4 + evening], row
        data += struct.pack(plan.CUE_FORMAT, *values)
        now_s = until_s
        if flags & plan.CALL or not now_s % 86400:
            parts += struct.pack(plan.PART_FORMAT, now_s - day * 86400, write(data))
            data = b""
        if not now_s % 86400:
            head["days"].append(write(parts))
            parts = b""
    return head
