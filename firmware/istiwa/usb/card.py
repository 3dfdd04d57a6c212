"""Finds out whether the audio module's card has a track, by starting it with no volume."""

import time

from istiwa.hardware.wiring import open_board

_SET_VOLUME, _PLAY, _STOP, _ERROR, _VOLUME = 0x06, 0x12, 0x16, 0x40, 0x43
_ANSWER_MS = 600
_GAP_MS = 120

_player = open_board().player


def _replies(command: int, value: int, wait_ms: int) -> list[int]:
    assert _player
    _player.write(command, value)
    time.sleep_ms(wait_ms)
    replies = []
    while reply := _player.reply():
        replies.append(reply)
    return replies


def problem(track: int) -> "str | None":
    """As `Player.problem`; None if the module will not confirm that it is silent."""
    assert _player
    _replies(_SET_VOLUME, 0, _GAP_MS)
    if _VOLUME << 16 not in _replies(_VOLUME, 0, _ANSWER_MS):
        return None
    replies = _replies(_PLAY, track, _ANSWER_MS)
    for _ in range(2):
        _replies(_STOP, 0, _GAP_MS)
    return (
        "no_track"
        if _ERROR << 16 | 5 in replies or _ERROR << 16 | 6 in replies
        else _player.problem
    )
