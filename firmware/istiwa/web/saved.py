"""A job: the reply to a save, once the clock has planned with it or failed to."""

import json

from istiwa import BadInput
from istiwa.web.routes import JSON, describe

if False:  # types only
    from typing import Any

    from istiwa.app import App
    from istiwa.web.request import Request


async def run(
    app: "App", request: "Request", done: "bool | None", remarks: "list[Any]", revision: bytes
) -> None:
    """`done` is what `replan` gave, or None where nothing had changed."""
    if done is False:
        text = "the settings are stored, but the clock has yet to plan with them"
        remarks.append(BadInput(text, "not_planned"))
    elif done and (name := app.view.plan.head["held"]):
        remarks.append(
            BadInput(name + " keeps its old times this once", "from_next_time", "", (name,))
        )
    source = [b'{"remarks": [' if remarks else b"{}"]
    while remarks:
        item = remarks.pop(0)
        text = json.dumps(item if type(item) is dict else describe(item))
        source.append(text.encode() + (b", " if remarks else b"]}"))
    await request.reply(200, JSON + b'ETag: "%s"\r\n' % revision, source)
