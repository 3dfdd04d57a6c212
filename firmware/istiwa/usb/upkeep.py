"""Examines a stopped clock and sets its time, with the clock's own code."""

import asyncio
import time

from machine import Pin

from istiwa import jobs
from istiwa.hardware.wiring import open_board, open_panel
from istiwa.store.files import State
from istiwa.store.log import Log
from istiwa.store.log_text import read_log
from istiwa.timekeeping.keeper import Timekeeper
from istiwa.timekeeping.rtc import start
from istiwa.timekeeping.status import report

if False:  # types only
    from collections.abc import Callable
    from typing import Any

    from istiwa.hardware.board import Board

_PATIENCE_MS = 12_000  # the audio module is given 3 s to start, and is then asked four times


def log(kind: str, text: str) -> None:
    journal = _keeper(open_board()).log
    journal.add(kind, text)
    journal.flush()


def _keeper(board: "Board") -> Timekeeper:
    keeper = Timekeeper(board.rtc, State(), Log())
    keeper.log.clock = keeper.clock
    start(keeper)
    return keeper


def run_until(done: "Callable[[], object]", *work: "Any") -> None:
    async def watch() -> None:
        tasks = [asyncio.create_task(job) for job in work]
        for _ in range(_PATIENCE_MS // 50):
            await asyncio.sleep_ms(50)
            if done():
                break
        for task in tasks:
            task.cancel()
        await asyncio.sleep_ms(1)

    asyncio.run(watch())


def set_time(utc_ms: int, at_ticks_ms: int) -> "dict[str, object]":
    """It was `utc_ms` at those ticks, so the time that this call took to arrive doesn't count."""
    keeper = _keeper(open_board())
    clock_ms = keeper.clock.now_ms() - time.ticks_diff(time.ticks_ms(), at_ticks_ms)
    was_ahead_ms = clock_ms - utc_ms if keeper.clock.trusted else None
    asyncio.run(jobs.run("timekeeping.by_hand", keeper, utc_ms, at_ticks_ms, "laptop"))
    if keeper.rtc:
        run_until(lambda: not keeper.write_due or keeper.failures > 2, keeper.run(lambda: None))
    keeper.log.flush()
    return {
        "was_ahead_ms": was_ahead_ms,
        "kept": bool(keeper.rtc) and not keeper.record["lost"],
    }


def examine() -> "dict[str, object]":
    """Run the parts' own tasks until each has shown whether it is there."""
    board = open_board()
    keeper = _keeper(board)
    parts: dict[str, Any] = {}
    if board.player:
        parts["audio"] = board.player
    run_until(
        lambda: (
            (keeper.checked_s or keeper.problem or not keeper.rtc)
            and all(part.present is not None for part in parts.values())
        ),
        keeper.run(lambda: None),
        *[part.run() for part in parts.values()],
    )
    found = {"time": report(keeper), "ticks_ms": time.ticks_ms()}
    present = {name: part.present for name, part in parts.items()}
    if board.gps_uart:
        present["gps"] = _hears_gps(board.gps_uart)
    if board.button:
        present["button"] = bool(Pin(board.spec["button"]["pin"]).value())  # low is pressed
    if board.spec.get("panel", {}).get("dma"):
        open_panel(board).close()  # blank meanwhile
        found["dma_problem"] = board.problem
    return dict(
        found, present=present, audio_problem=board.player and board.player.problem, log=read_log()
    )


def _hears_gps(uart: "Any") -> bool:
    """The GPS task would set the clock, and hide the error that we came to measure."""
    from istiwa.timekeeping import nmea

    for _ in range(3):
        time.sleep_ms(1000)
        if any(nmea.fields(line) for line in (uart.read(uart.any()) or b"").split(b"\n")):
            return True
    return False
