"""The job that starts the clock: the time goes on the panel first, and the rest follows."""

import asyncio
import json

from istiwa import VERSION, jobs
from istiwa.hardware import wiring
from istiwa.player.audio import Audio
from istiwa.player.beeps import Beeps
from istiwa.store.plan import Plan
from istiwa.store.plan_stamp import stamp

if False:  # types only
    from istiwa.app import App
    from istiwa.hardware.board import Board
    from istiwa.store.files import State
    from istiwa.store.log import Log


async def run(kind: "type[App]", board: "Board", log: "Log", state: "State") -> "App":
    jobs.collect_bytes = board.spec.pop("collect_bytes")
    faults = wiring.open_parts(board)
    for name in ("gps", "buzzer", "relay", "button", "audio", "rtc"):
        board.spec.pop(name, None)  # not needed again
    app = kind(board, log, state)
    app.timekeeper.start()
    log.add("boot", f"{VERSION} {board.reset_cause()}")
    for fault in faults + ["state_lost"] * state.damaged:
        log.add("error", fault)
    if board.buzzer:
        app.player.sounds["buzzer"] = Beeps(board.buzzer)
    if board.player:
        app.player.sounds["audio"] = Audio(board.player, board.relay)
    try:
        plan = Plan()
        if plan.head["stamp"] == stamp():
            config, app.view.plan = json.loads(plan.read(plan.head["config"])), plan
    except (OSError, ValueError):
        pass  # the player is lost, and that makes a new one
    if app.view.plan:
        await jobs.run("configuring", app, config)
    supervisor = app.supervisor
    supervisor.watch("worship", app.each_second, 10000)
    supervisor.watch("display", app.each_frame, 10000 + board.spec["frame_ms"])
    supervisor.watch("time", app.timekeeper.run, 180000)
    if board.player:
        supervisor.spawn("audio", board.player.run, log)
    await asyncio.sleep_ms(0)
    for _ in range(250):  # 5 s, well within the watchdog's patience
        if not app.player.lost:
            break
        await asyncio.sleep_ms(20)
    if not app.config:
        raise RuntimeError("no plan")
    print("istiwa: up", VERSION)
    if board.gps_uart:
        supervisor.spawn("gps", jobs.run, "timekeeping.gps", app)
    if board.spec["radio"]:
        supervisor.spawn("network", jobs.run, "networking", app)
    return app
