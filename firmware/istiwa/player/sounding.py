"""A job, run when the player's `wake_s` comes: rings the bells, and steps through a playlist."""

import json
import struct
from array import array

from istiwa import const
from istiwa.store.plan import FINAL_BEEPS, PART_FORMAT, PLAYLIST, QUIET

if False:  # types only
    from collections.abc import Generator
    from typing import Any

_NAP_S = const(3600)  # as in app.py
_STALE_S = const(60)
_SHOWN_S = const(20)  # a bell's name
_LONGEST_TRACK_S = const(480)  # a bell's
_BEFORE_BOOT_S = const(1200)  # a bell this near the boot may have rung by a clock that was fast
_LONGEST_STEP_S = const(43200)  # back, after which the last bell's time means nothing
_GAP_S = const(3)  # from a track's end to the next one's start
_LATE_S = const(30)
_LEAST_S = const(10)  # that is worth starting a track for


def _sound(player: "Any", address: int, now_s: int) -> None:
    cue, view, audio = player.cue, player.view, player.sounds.get("audio")
    # The planner leaves these out too, but it doesn't know of a prayer that a save has held.
    if cue.flags & (QUIET | FINAL_BEEPS) or view.phase == "quiet":
        return
    if audio and audio.is_adzan and audio.player.playing:
        return
    name, count, length_ms, text = view.plan.read(address).decode().split("\t")
    print("istiwa: bell", text)
    if text:
        view.live["bell"] = (text,)
    if name == "audio" and audio:
        wake_s = int(bool(cue.track and (audio.wake_s or audio.player.playing)))
        audio.silence()
        audio.player.set_volume(audio.config["volume"])
        audio.track, audio.left_s, audio.wake_s = int(count), _LONGEST_TRACK_S, wake_s
    elif name == "relay" and player.relay:
        player.relay.start(int(count), int(length_ms))
    elif "buzzer" in player.sounds:  # also in place of a part that the board lacks
        count = 3 if name == "audio" else int(count)
        player.sounds["buzzer"].start(count, min(int(length_ms) or 1500, 1500))


def _check(player: "Any", first: int, days: list[int], now_s: int) -> "Generator[None, None, int]":
    """Rings those that are due, and gives the time at which to look again."""
    values, audio = player.keeper.state.values, player.sounds.get("audio")
    lead_s = audio.config["relay_lead_s"] if audio and audio.relay else 0
    # Stored with the next adzan or step of the clock, so a bell costs the flash nothing.
    last_s = values.get("bell", 0)
    last_s = values["bell"] = last_s * (last_s < now_s + _LONGEST_STEP_S)
    wake_s, today = now_s + _NAP_S, (now_s + player.offset_s) // 86400
    for day in range(max(today - 1, first), min(today + 2, first + len(days))):
        yield
        data = player.view.plan.read(days[day - first]) if days[day - first] else b""
        for at in range(0, len(data), 6):
            value, address = struct.unpack_from(PART_FORMAT, data, at)
            start_s = day * 86400 + (value >> 2) - lead_s * (value & 1)
            if value & 2 or start_s <= last_s or 0 <= player.start_s + 1 - start_s < _BEFORE_BOOT_S:
                continue
            if start_s > now_s:
                wake_s = min(wake_s, start_s)
            elif now_s - start_s < _STALE_S and player.cue:
                values["bell"] = max(start_s, values["bell"])
                _sound(player, address, now_s)
    shown_s = values["bell"] + _SHOWN_S
    if 0 < shown_s - now_s <= _SHOWN_S:
        return min(wake_s, shown_s)
    player.view.live.pop("bell", None)
    return wake_s


def _play(player: "Any", audio: "Any", records: "dict[int, int]", now_s: int) -> None:
    """Starts the next track, or says when to. `audio.wake_s` was 1 if the phase has just begun."""
    cue, plan, start_s = player.cue, player.view.plan, -audio.wake_s
    audio.wake_s, audio.left_s, fresh = 0, -1, start_s == 1
    if not cue or not cue.track:
        return
    audio.player.set_volume(audio.config["prayer_volume"].get(cue.prayer, audio.config["volume"]))
    if not cue.flags & PLAYLIST:  # a bell broke into it
        audio.track = cue.track
        return
    lengths = array("H", plan.read(records[cue.track]) if cue.track in records else b"\0\0")
    # The track to begin with next time, and the one to go on with now.
    places = player.keeper.state.values.setdefault("playlists", {})
    places = places.setdefault(str(cue.track), [0, 0])
    at, until_s = places[not fresh] % len(lengths), cue.until_s
    while (later := plan.cue_at(until_s)) and later.phase == cue.phase:
        until_s = later.until_s
    if now_s - start_s > _LATE_S:
        start_s = now_s
    left_s, count = until_s - start_s, 0
    while 0 < (length_s := lengths[(at + count) % len(lengths)]) <= left_s - _GAP_S:
        left_s, count = left_s - length_s - _GAP_S, count + 1
    # The module can't seek, so the tracks that fit start late, unless that is half of the phase.
    fits = count and length_s and left_s <= (fresh and (until_s - start_s) // 2)
    if fits and left_s and cue.phase == "tartil":
        places[:], audio.wake_s = [at, at], start_s + left_s
    elif until_s - start_s >= _LEAST_S or fits:
        # One that is cut short is played again, unless it had the whole phase.
        places[:] = [at + bool(fresh or count), at + 1]
        audio.track = cue.track + at
        audio.wake_s = start_s + lengths[at] + _GAP_S if fits and not left_s else now_s + _GAP_S
    else:
        places[0] = at


def steps(player: "Any") -> "Generator[None]":
    plan, audio = player.view.plan, player.sounds.get("audio")
    try:
        address = plan.head["bells"]
        first, days, records = json.loads(plan.read(address)) if address else (0, (), ())
        if days and player.cue:
            wake_s = yield from _check(player, first, days, player.since_s)
            player.wake_s = player.wake_s or wake_s
        elif days:
            player.wake_s = 1
        else:
            player.view.live.pop("bell", None)
        if audio and audio.wake_s < 0:
            _play(player, audio, dict(records), player.since_s)
    except (OSError, ValueError):
        pass  # the plan knows that it is damaged, and the new one wakes this again
