"""The job that starts the clock: the time goes on the panel first, and the rest follows."""

import asyncio
import json

from istiwa import VERSION, const, jobs
from istiwa.hardware import wiring
from istiwa.player.audio import Audio
from istiwa.player.beeps import Beeps
from istiwa.store.files import read
from istiwa.store.plan import Plan
from istiwa.store.plan_stamp import stamp
from istiwa.timekeeping.rtc import start

if False:  # types only
    from istiwa.app import App
    from istiwa.hardware.board import Board
    from istiwa.store.files import State
    from istiwa.store.log import Log

_TIGHT_BYTES = const(2048)  # a plain ESP32's `collect_bytes`


def _shed(app: "App") -> None:
    """Frees the data and the code that only starting needs. Each of these parts is made once."""
    board, player = app.board, app.player
    parts = [app, app.state, app.timekeeper, app.clock, app.view, app.supervisor, player]
    parts += [board.button, board.player] + list(player.sounds.values())
    used = [(board, "reset_cause"), (board, "start_watchdog"), (app.supervisor, "watch")]
    for part, name in used + [(part, "__init__") for part in parts if part]:
        setattr(type(part), name, None)  # `delattr` would leave the code in the class's table
    jobs.load = None  # type: ignore[assignment]
    spec = board.spec
    board.spec = {
        key: spec[key] for key in "frame_ms watchdog shown unused days".split() if key in spec
    }
    if "panel" in spec:
        keys = "wide high kind most width height".split()
        board.spec["panel"] = {key: spec["panel"][key] for key in keys if key in spec["panel"]}


def _shed_asyncio() -> None:
    """For a tight heap: frees the parts of MicroPython's asyncio that the clock never calls."""
    core = jobs._core
    for name in (
        "create_task run_forever run_until_complete stop close set_exception_handler "
        "get_exception_handler"
    ).split():
        setattr(core.Loop, name, None)
    core.get_event_loop = core.new_event_loop = core.TimeoutError = None
    names = "CancelledError create_task current_task run sleep sleep_ms".split()
    asyncio.__dict__.clear()
    for name in names:
        setattr(asyncio, name, getattr(core, name))


async def run(kind: "type[App]", board: "Board", log: "Log", state: "State") -> "App":
    jobs.collect_bytes = board.spec.pop("collect_bytes")
    faults = wiring.open_parts(board)
    app = kind(board, log, state)
    start(app.timekeeper)
    log.add("boot", f"{VERSION} {board.reset_cause()}")
    for fault in faults + ["state_lost"] * state.damaged:
        log.add("error", fault)
    if board.buzzer:
        app.player.sounds["buzzer"] = Beeps(board.buzzer)
    if board.relay:
        app.player.relay = Beeps(board.relay)
    if board.player:
        app.player.sounds["audio"] = Audio(board.player, board.relay)
    try:
        plan = Plan()
        if plan.head["stamp"] == stamp():
            config, app.view.plan = json.loads(plan.read(plan.head["config"])), plan
    except Exception:  # of any kind: in a plan cut short, any record may pass for the head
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
    trial = (read("istiwa-slot") or b"")[1:2]
    if trial == b"!":
        log.add("error", "update_undone")
    elif trial:
        supervisor.spawn("update", jobs.run, "proving", app, board.spec["radio"])
    _shed(app)
    if 0 < jobs.collect_bytes <= _TIGHT_BYTES:
        _shed_asyncio()
    return app
