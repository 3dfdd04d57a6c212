"""Sounds the buzzer or the audio for someone who is trying it. Only jobs load this."""

from istiwa import const
from istiwa.store.plan import QUIET

if False:  # types only
    from istiwa.player.tick import Player

_TRIAL_S = const(10)
_LONGEST_TRACK_S = const(14400)  # some modules never say that a track has ended
_UNHEARD_S = const(4)  # the hush before an adzan would come first


def sound(player: "Player", name: str, track: int = 0) -> str:
    """Empty if it sounds. Otherwise why not: "none", "busy" or "no_track".

    A `track` that is named plays to its end.
    """
    part = player.sounds.get(name)
    if not part:
        return "none"
    if player.cue and player.cue.flags & QUIET:
        return "busy"
    if name == "buzzer":
        part.start(3, 800)
        return ""
    lead_s = part.config["relay_lead_s"]
    if player.cue and player.cue.next_s - player.since_s <= lead_s + _UNHEARD_S:
        return "busy"
    if (part.track or part.wake_s or part.player.playing) and (part.is_adzan or part.left_s < 0):
        return "busy"
    part.silence()
    part.player.set_volume(part.config["volume"])
    part.track = track or part.config["tarhim_track"] or part.config["adzan_track"]
    part.left_s = lead_s + (_LONGEST_TRACK_S if track else _TRIAL_S)
    return "" if part.track else "no_track"
