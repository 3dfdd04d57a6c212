"""`select`: the place where the firmware waits, and so where virtual time leaps ahead."""

import select as host_select

from .. import pace, timeline

if False:  # types only
    from collections.abc import Sequence
    from typing import Any

POLLIN, POLLOUT, POLLERR, POLLHUP = 1, 4, 8, 16
STREAM_POLL = 3  # the ioctl by which a stream says whether it is ready

TURN_US = 10  # so that tasks which only ever yield still let time pass


class poll:
    """Simulated streams answer an ioctl. Those with a `host_socket` are heard only while live."""

    def __init__(self) -> None:
        self.simulated: dict[Any, int] = {}
        self._host = host_select.poll()
        self._by_host_socket: dict[int, Any] = {}

    def register(self, stream: "Any", mask: int = POLLIN | POLLOUT) -> None:
        if hasattr(stream, "ioctl"):
            self.simulated[stream] = mask
        host_socket = getattr(stream, "host_socket", None)
        if host_socket:
            self._host.register(host_socket, mask & getattr(stream, "host_mask", mask))
            self._by_host_socket[id(host_socket)] = stream

    modify = register

    def unregister(self, stream: "Any") -> None:
        self.simulated.pop(stream, None)
        host_socket = getattr(stream, "host_socket", None)
        if host_socket and self._by_host_socket.pop(id(host_socket), None):
            self._host.unregister(host_socket)

    def _ready(self) -> "list[tuple[Any, int]]":
        ready = []
        for stream, mask in self.simulated.items():
            flags = stream.ioctl(STREAM_POLL, mask)
            if flags:
                ready.append((stream, flags))
        return ready

    def _wait_live(self, end_us: int) -> "list[tuple[Any, int]]":
        end_us = min(end_us, max(timeline.due, timeline.now))
        heard = self._host.poll(max(0, pace.wait_ms(end_us)))
        ready = [(self._by_host_socket[id(entry[0])], entry[1]) for entry in heard]
        if ready:
            end_us = min(end_us, max(pace.board_us(), timeline.now + TURN_US))
        timeline.step(end_us)
        return ready

    def turn(self, timeout_ms: int) -> "Sequence[tuple[Any, int]]":
        """Wait, but come back after anything at all has happened."""
        if self.simulated:
            ready = self._ready()
            if ready:
                timeline.spend(TURN_US)
                return ready
        if timeout_ms < 0:
            timeout_ms = 3_600_000
        end_us = timeline.now + (timeout_ms * 1000 or TURN_US)
        if pace.speed:
            return self._wait_live(end_us)
        timeline.step(end_us, timeout_ms > 0)
        return ()

    def poll(self, timeout_ms: int = -1) -> "list[tuple[Any, int]]":
        end_us = timeline.NEVER if timeout_ms < 0 else timeline.now + timeout_ms * 1000
        while True:
            ready = self.turn(min(3_600_000, max(0, end_us - timeline.now + 999) // 1000))
            if ready or timeline.now >= end_us:
                return list(ready) or self._ready()

    def ipoll(self, timeout_ms: int = -1, flags: int = 0) -> "Sequence[tuple[Any, int]]":
        return self.poll(timeout_ms)
