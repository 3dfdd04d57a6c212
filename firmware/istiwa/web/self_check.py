"""A job: a release on trial asks itself for the page, as a phone would."""

import asyncio

from istiwa import jobs

if False:  # types only
    from istiwa.web.service import Service


class Request:
    """It is the socket too."""

    route, size = b"GET update", 1  # until it is closed
    data, text = b"GET / HTTP/1.0\r\nHost: localhost\r\n\r\n", b""

    def setblocking(self, value: bool) -> None:
        pass

    def read(self, size: int) -> bytes:
        data, self.data = self.data[:size], self.data[size:]
        return data

    def write(self, data: bytes) -> int:
        self.text = self.text or data[:12]
        return len(data)

    def close(self) -> None:
        self.size = 0


async def run(web: "Service") -> bool:
    """False if phones have put it off. Raises if the page is not served."""
    if web.waiting:
        return False
    request = Request()
    web.accept(request, ("",))
    for _ in range(600):
        await asyncio.sleep_ms(100 * request.size)
    if request.text != b"HTTP/1.0 200":
        raise OSError(request.text)
    async with jobs.turn:
        await jobs.run("web.updating", web, request)  # or there would be no way back by hand
    return True
