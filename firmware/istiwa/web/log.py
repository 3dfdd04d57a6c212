"""A job: sends the log."""

from istiwa.store.log import FILES
from istiwa.web.page import pieces

if False:  # types only
    from collections.abc import Iterator
    from typing import Any

    from istiwa.app import App
    from istiwa.web.request import Request


async def run(app: "App", request: "Request") -> None:
    def source() -> "Iterator[bytes]":
        for file, size in files:
            yield from pieces(file, size)
        yield from pending

    files: list[tuple[Any, int]] = []
    pending = [line.encode() + b"\n" for line in app.log.pending]
    try:
        for path in FILES:  # with no pause, in which the clock might move them
            try:
                file = open(path, "rb")
                files.append((file, file.seek(0, 2)))
            except OSError:
                pass  # not written yet
        size = sum(map(len, pending)) + sum(size for _, size in files)
        await request.reply(200, b"Content-Type: text/plain\r\n", source(), size)
    finally:
        for file, _ in files:
            file.close()
