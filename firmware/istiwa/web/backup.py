"""A job: sends the settings, which are also the backup file."""

import asyncio

from istiwa import jobs
from istiwa.settings.writing import pieces
from istiwa.web.routes import JSON

if False:  # types only
    from istiwa.app import App
    from istiwa.web.request import Request


async def run(app: "App", request: "Request") -> None:
    settings = (await jobs.run("settings.loading"))[0]
    revision, size = await jobs.run("web.revision", app), 0
    for data in pieces(settings, True):
        size += len(data)
        await asyncio.sleep_ms(0)
    await request.reply(200, JSON + b'ETag: "%s"\r\n' % revision, pieces(settings, True), size)
