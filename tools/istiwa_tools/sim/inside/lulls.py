"""Lets the soak pass over the seconds in which the clock has nothing to do.

The firmware sees a loop that was held for some minutes, just after a tick. Its clock, its plan
and its sleeping tasks all go by the ticks, so each then catches up by its own code.
"""

import sys

from . import events, timeline, world
from .port import timers

if False:  # types only
    from typing import Any

_LONGEST_S = 1200
_SHORTEST_S = 5
_WHILE_UNTRUSTED_S = 60
_AFTER_AUDIO_US = 5_000_000
_AFTER_BOOT_US = 120_000_000
_BEFORE_EDGE_S = 12  # more than a countdown's beeps
_BEFORE_ADZAN_S = 60
_BEFORE_PAUSE_S = 2
_LASTING_JOBS = ("networking", "timekeeping.gps")

pause_us = 0  # when the host next wants the board
_lasting: "list[str]" = []
_owed_s = 0


def put_off(seconds: int) -> None:
    """Every second of these is run, through a reset too."""
    until_us = timeline.true_us() + seconds * 1_000_000
    world.kept["lull_us"] = max(until_us, world.kept.get("lull_us", 0))


def _audio_has_acted() -> bool:
    return timeline.now - events.latest_us.get("audio", 0) < _AFTER_AUDIO_US


def _is_busy(app: "Any") -> bool:
    jobs, core = sys.modules["istiwa.jobs"], sys.modules["asyncio.core"]
    if not _lasting:
        for job in _LASTING_JOBS:
            try:
                _lasting.extend(jobs._modules_of(job))
            except ImportError:  # this board's build has no such part
                _lasting.append(job)
    if app.stale or app.busy or app.player.lost or app.view.plan.damaged or jobs.turn.locked():
        return True
    for name in jobs._users:
        if name not in _lasting:
            return True
    for beeps in app.player.sounds.get("buzzer"), app.player.relay:
        if beeps and beeps.task and not beeps.task.done():
            return True
    return bool(core._task_queue.peek().ph_key < core.ticks())


def _length_s(app: "Any") -> int:
    if timeline.now < _AFTER_BOOT_US or timeline.true_us() < world.kept.get("lull_us", 0):
        return 0
    player = app.player
    cue, now_s, audio = player.cue, player.since_s, player.sounds.get("audio")
    limits = [_LONGEST_S, (pause_us - timeline.now) // 1_000_000 - _BEFORE_PAUSE_S]
    if not cue:
        return min(limits + [_WHILE_UNTRUSTED_S])
    if cue.phase == "adzan":
        return 0
    edges, lead_s = [cue.until_s, cue.count_s, player.wake_s], 0
    if audio:
        closing = audio._closed_s >= 0 and audio._quiet_s
        ordered = audio.track or audio.player._order is not None
        if ordered or closing or (audio.is_adzan and audio.player.playing):
            return 0
        edges.append(audio.wake_s)
        lead_s = audio.config["relay_lead_s"]
    if 0 < player.wake_s <= now_s or _audio_has_acted():
        return 0
    limits += [at_s - now_s - _BEFORE_EDGE_S - lead_s for at_s in edges if at_s >= now_s]
    return int(min(limits + [cue.next_s - now_s - _BEFORE_ADZAN_S]))


def _pass(app: "Any", seconds: int) -> None:
    global _owed_s
    start_us = timeline.now
    timers._fed_us = end_us = start_us + seconds * 1_000_000
    while timeline.now < end_us and not _audio_has_acted():  # as when a track ends
        timeline.step(end_us, False)
    timers._fed_us, seconds = timeline.now, (timeline.now - start_us) // 1_000_000
    # These count rounds, not ticks, and decide how often the flash is written.
    app.left_s = app.left_s and max(1, app.left_s - seconds)
    minutes, _owed_s = divmod(_owed_s + seconds, 60)
    for _ in range(minutes):
        app.supervisor.minutes += 1
        app.log.each_minute()


def allow(app: "Any") -> None:
    plain = app.player.tick

    def tick() -> None:
        plain()
        seconds = _length_s(app)
        if seconds >= _SHORTEST_S and not _is_busy(app):
            _pass(app, seconds)
            plain()

    app.player.tick = tick
