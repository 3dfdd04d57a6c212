"""A job: sends the settings, which are also the backup file."""

import asyncio

from istiwa import jobs
from istiwa.settings.writing import pieces
from istiwa.web.values import revision

if False:  # types only
    from istiwa.web.service import Request, Service


async def run(web: "Service", request: "Request") -> int:
    settings, size = (await jobs.run("settings.loading"))[0], 0
    for data in pieces(settings, True):
        size += len(data)
        await asyncio.sleep_ms(0)
    headers = b'ETag: "%s"\r\n' % revision(web.app)
    request.result = 200, headers, pieces(settings, True), size
    await jobs.run("web.visit", web, request)  # here, while the code of `pieces` is accounted for
    return 200
