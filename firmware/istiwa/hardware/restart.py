"""A job: restarts the board, once nobody would notice."""

import asyncio

import machine

from istiwa import const, jobs

if False:  # types only
    from istiwa.app import App

_LOOK_MS = const(3000)  # which also lets the phone's reply out
_CLEAR_S = const(1500)  # before the next adzan: a trial and its going back fit in that
_CUE_S = const(60)


def _is_quiet(app: "App") -> bool:
    cue, now_s = app.player.cue, app.clock.now_s()
    if not cue or app.player.lost:
        return True
    idle = cue.phase == "idle" or cue.phase == "sleep"
    return bool(idle and cue.next_s - now_s > _CLEAR_S and cue.until_s - now_s > _CUE_S)


async def run(app: "App", urgent: bool = False) -> None:
    await asyncio.sleep_ms(_LOOK_MS)
    while not (urgent or (_is_quiet(app) and not jobs.turn.locked())):
        await asyncio.sleep_ms(_LOOK_MS)
    try:
        app.board.shut_down()
        app.log.flush()
        app.state.save()
    finally:
        machine.reset()
