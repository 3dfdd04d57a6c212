"""A job: begins or ends a quiet time, in which the panel shows only the time and nothing sounds."""

from istiwa import const
from istiwa.store.plan import FINAL_BEEPS, QUIET

if False:  # types only
    from typing import Any

_STEP_BACK_S = const(1200)  # that it outlasts


async def run(player: "Any", minutes: int, adzan: "bool | None" = None) -> None:
    """With `adzan` it hushes the calls too. 0 minutes ends it, and so does the button's None."""
    state, now_s = player.keeper.state, player.since_s
    if not minutes or (adzan is None and now_s < state.values.get("quiet", (0, 0))[1]):
        if not state.values.pop("quiet", None):
            return
    elif not player.cue:
        return  # with no time or no place, it is quiet already
    else:
        # The cues that go on all the same.
        flags = 0 if adzan else QUIET | FINAL_BEEPS
        state.values["quiet"] = [now_s - _STEP_BACK_S, now_s + 60 * minutes, flags]
        audio = player.sounds.get("audio")
        if adzan or not (player.cue.flags & flags or (audio and audio.is_adzan)):
            player.silence()
    player.view.pages = None  # so that this tick is not passed over
    player.tick()
    try:
        state.save()
    except OSError as error:  # it still holds, until a reset
        player.keeper.log.failed("state", error)
