"""The job that hands the resident parts their share of the settings."""

from istiwa import jobs

if False:  # types only
    from typing import Any

    from istiwa.app import App


async def run(app: "App", config: "dict[str, Any]", rule: str = "") -> None:
    """The zone's `rule` lets a player that has no cue yet show the time."""
    old, board = app.config, app.board
    if app.display and any(old[key] != config[key] for key in old if "panels" in key):
        app.display.close()
        app.display = board.panel = board.dma = None
    if not app.display or old["layout"] != config["layout"]:
        # If this fails, the display must stall and so reset the board.
        app.display = None
        try:
            app.display = await jobs.run("hardware.wiring", board, config)
        except ValueError as error:  # settings from a clock with another kind of panel
            app.log.failed("panel", error)
            app.display = await jobs.run("hardware.wiring", board, {"layout": config["layout"]})
        if board.problem:
            app.log.add("error", "panel " + board.problem)
    for key in old:
        if key in config and old[key] == config[key]:
            config[key] = old[key]  # the parts hold these, and a second copy would stay too
    for part in (app.display, app.player, app.wifi):
        if part:
            part.configure(config)
    app.config = config
    if board.relay and "audio" in app.player.sounds:
        if config["relay_bell"] != old.get("relay_bell"):
            board.relay.off()
        app.player.sounds["audio"].relay = None if config["relay_bell"] else board.relay
    if app.player.wake_s or (app.view.plan and app.view.plan.head["bells"]):
        app.player.wake_s = 1
    if old and old["ntp_servers"] != config["ntp_servers"]:
        app.timekeeper.sync_wanted.set()
    rtc = board.rtc
    if rtc and rtc["kind"] == "ds3231":
        rtc.pop("live", None)
        if "temperature" in config:
            rtc["live"] = app.view.live, config["temperature"]
            await jobs.run("timekeeping.thermometer", rtc)
    if not config["placed"]:
        app.player.offset_s = None
    elif rule:
        app.player.offset_s = await jobs.run("hisab.zone", rule, app.clock.now_s())
    app.player.tick()
