"""Shows test pictures and tries each output, one step a call. The picture stays between calls."""

import time

from istiwa.hardware.wiring import open_board, open_panel
from istiwa.usb.upkeep import run_until

if False:  # types only
    from typing import Any

_NUMBERS_PERCENT = 60
_ALL_LIT_PERCENT = 5  # every LED at full brightness would overload a small supply
_AUDIO_MS = 9000

board = open_board()


def _blank_panel(percent: int) -> "Any":
    panel = board.panel
    panel.set_brightness(percent)
    panel.fill(0)
    return panel


def numbers(wide: "int | None", high: "int | None") -> "tuple[int, int]":
    """Number the panels or modules in reading order. Returns how many across and down."""
    open_panel(board, wide, high)
    panel = _blank_panel(_NUMBERS_PERCENT)
    width, height = (32, 16) if board.spec["panel"]["kind"] == "p10" else (8, 8)
    wide, high = panel.width // width, panel.height // height
    for index in range(wide * high):
        x, y = index % wide * width, index // wide * height
        if width == 8:
            panel.text(str(index + 1), x, y, 1)
            continue
        panel.rect(x, y, width, height, 1)
        panel.text(str(index + 1), x + (18 if index < 9 else 15), y + 5, 1)
        panel.fill_rect(x + 9, y + 8, 3, 5, 1)
        for row in range(5):
            panel.hline(x + 10 - row, y + 3 + row, 2 * row + 1, 1)
    panel.show()
    return wide, high


def all_lit() -> None:
    panel = _blank_panel(_ALL_LIT_PERCENT)
    panel.fill(1)
    panel.show()


def pulse(part: str, times: int, on_ms: int) -> None:
    if board.panel:
        _blank_panel(_ALL_LIT_PERCENT).show()
    output = getattr(board, part)
    for _ in range(times):
        output.on()
        time.sleep_ms(on_ms)
        output.off()
        time.sleep_ms(on_ms)


def audio(track: int, volume: int) -> bool:
    """Whether it played on."""
    player, relay = board.player, board.relay
    assert player
    began = time.ticks_ms()
    player.set_volume(volume)
    player.play(track)
    if relay:
        relay.on()
    run_until(lambda: time.ticks_diff(time.ticks_ms(), began) > _AUDIO_MS, player.run())
    played = bool(player.present and player.playing and not player.problem)
    player.close()
    if relay:
        relay.off()
    return played


def finish() -> None:
    board.shut_down()
