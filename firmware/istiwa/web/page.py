"""A job: every request that is not for the API. It gets the page, or is led there."""

from istiwa import BadInput, asset

if False:  # types only
    from collections.abc import Iterator
    from typing import Any

    from istiwa.web.request import Request


def pieces(file: "Any", size: int) -> "Iterator[bytes]":
    file.seek(0)
    while size and (data := file.read(min(size, 400))):
        size -= len(data)
        yield data


async def run(request: "Request", path: bytes, hotspot: "Any") -> None:
    """`path` is empty for a request that names another host."""
    if path == b"/":
        with open(asset("page.html.gz"), "rb") as file:
            size = file.seek(0, 2)
            headers = b"Content-Type: text/html\r\nContent-Encoding: gzip\r\n"
            await request.reply(200, headers, pieces(file, size), size)
    elif path:
        raise BadInput("no such page", "not_found")
    elif hotspot:
        # A phone's test for internet lands here. An iPhone opens the page only if there is a body.
        path = b"http://%s/" % hotspot.address.encode()
        text = b'<html><body><a href="%s">Istiwa</a></body></html>' % path
        await request.reply(302, b"Location: %s\r\nContent-Type: text/html\r\n" % path, [text])
    else:
        raise BadInput("open the clock by its IP address", "foreign")
