"""A job: sends the settings, which are also the backup file."""

import asyncio

from istiwa import jobs
from istiwa.settings.writing import pieces

if False:  # types only
    from istiwa.web.service import Service
    from istiwa.web.visit import Request


async def run(web: "Service", request: "Request") -> None:
    headers = (await jobs.run("web.replies", web, request, []))[1]  # with the revision
    settings, size = (await jobs.run("settings.loading"))[0], 0
    for data in pieces(settings, True):
        size += len(data)
        await asyncio.sleep_ms(0)
    await request.send(200, headers, pieces(settings, True), size)
