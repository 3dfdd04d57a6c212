"""A job: changes or restores the settings."""

import json

from istiwa import BadInput, jobs
from istiwa.settings.lines import tidy
from istiwa.web.routes import JSON, describe, revision

if False:  # types only
    from typing import Any

    from istiwa.app import App
    from istiwa.web.request import Request


async def _store(app: "App", request: "Request", backup: bool, remarks: "list[Any]") -> bool:
    """Whether anything was stored."""
    wanted = request.headers.get(b"if-match", b"*")
    if wanted != b"*" and revision(app) not in wanted:
        raise BadInput("the settings have changed since they were read", "stale")
    settings = await jobs.run("web.body", request, "bad_file" if backup else "bad_request")
    if backup:
        if "wifi_password" not in settings:  # none is exported, and the clock must not be cut off
            settings.pop("wifi_ssid", None)
        await jobs.run("settings.restoring", settings)
        remarks += await jobs.run("settings.naming", settings)
    before = (await jobs.run("web.changes", app, settings, remarks if backup else None))[0]
    for key in "wifi_ssid", "wifi_password":
        if key in before and settings[key] != settings[key].strip():
            remarks.append(BadInput(key + " starts or ends with a space", "edge_space", key))
    if not (before or app.notice):
        return False
    utc_s = app.clock.now_s() if app.clock.trusted else None
    remarks += await jobs.run("planner.remarks", settings, list(before), utc_s)
    try:
        await jobs.run("settings.writing", settings)
    except OSError as error:
        raise BadInput("the settings could not be stored: " + repr(error), "storage")
    app.stale = True  # so that the plan follows even if this request goes no further
    app.view.live.pop(app.notice, None)
    app.notice = ""
    app.log.add("settings", " ".join(sorted(before)[:20]))
    return True


async def run(app: "App", request: "Request", backup: bool) -> None:
    remarks: list[Any] = []
    async with jobs.turn:
        try:
            stored = await _store(app, request, backup, remarks)
        finally:
            tidy()
        headers = JSON + b'ETag: "%s"\r\n' % revision(app)
    if stored:
        if not await app.replan():
            text = "the settings are stored, but the clock has yet to plan with them"
            remarks.append(BadInput(text, "not_planned"))
        elif name := app.view.plan.head["held"]:
            text = name + " keeps its old times this once"
            remarks.append(BadInput(text, "from_next_time", "", (name,)))
    source = [b'{"remarks": [' if remarks else b"{}"]
    while remarks:
        item = remarks.pop(0)
        text = json.dumps(item if type(item) is dict else describe(item))
        source.append(text.encode() + (b", " if remarks else b"]}"))
    await request.reply(200, headers, source)
