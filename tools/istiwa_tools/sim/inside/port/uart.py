"""`machine.UART`."""

from .. import timeline, wires, world
from .gpio import PSRAM_PINS, number, output_number
from .select import POLLIN, POLLOUT

if False:  # types only
    from typing import Any

# TX and RX of each UART. A default pin is taken even if nothing is wired to it.
_DEFAULT_PINS = {0: (1, 3), 1: (10, 9), 2: (17, 16)} if world.esp32 else {0: (0, 1), 1: (4, 5)}


class UART:
    def __init__(self, id: int, *args: "Any", **options: "Any") -> None:
        if id not in _DEFAULT_PINS:
            raise ValueError(f"UART({id}) doesn't exist")
        self._id = id
        self._tx, self._rx = _DEFAULT_PINS[id]
        self._received = b""
        self.init(*args, **options)

    def init(
        self,
        baudrate: int = 115200,
        bits: int = 8,
        parity: "int | None" = None,
        stop: int = 1,
        *,
        tx: "Any" = None,
        rx: "Any" = None,
        rxbuf: int = 256,
        txbuf: int = 256,
        timeout: int = 0,
        timeout_char: int = 0,
    ) -> None:
        if tx is not None:
            self._tx = output_number(tx)
        if rx is not None:
            self._rx = number(rx)
        for name, pin, place in (("TX", self._tx, 0), ("RX", self._rx, 1)):
            if not world.esp32 and (pin + 4) & 11 != self._id << 3 | place:
                raise ValueError(f"bad {name} pin")
        # Any other framing is as unreadable to the parts as a wrong speed.
        self._baud = baudrate if (bits, parity) == (8, None) else baudrate + 1
        self._room, self._timeout_ms = rxbuf, timeout
        if self._tx in PSRAM_PINS:
            raise SystemExit("the UART's default TX pin is the PSRAM's: the chip crashes")
        wires.claim(self._tx, "uart", 1)
        wires.claim(self._rx, "")
        wires.serial_receivers[self._rx] = self._receive

    def deinit(self) -> None:
        wires.serial_receivers.pop(self._rx, None)

    def _receive(self, data: bytes, baud: int) -> None:
        if baud != self._baud:
            data = bytes([byte << 1 & 0xFF | 0x80 for byte in data])
        self._received = (self._received + data)[: self._room]
        if len(self._received) == self._room:
            wires.serial_full.add(self._rx)

    def any(self) -> int:
        return len(self._received)

    def ioctl(self, request: int, mask: int) -> int:
        return mask & (POLLOUT | (POLLIN if self._received else 0))

    def read(self, count: int = -1) -> "bytes | None":
        for _ in range(self._timeout_ms):
            if self._received:
                break
            timeline.spend(1000, True)
        if not self._received:
            return None
        wires.serial_full.discard(self._rx)
        count = len(self._received) if count < 0 else count
        data, self._received = self._received[:count], self._received[count:]
        return data

    def readinto(self, buffer: bytearray, count: int = -1) -> "int | None":
        data = self.read(len(buffer) if count < 0 else min(count, len(buffer)))
        if data is None:
            return None
        buffer[: len(data)] = data
        return len(data)

    def readline(self) -> "bytes | None":
        return self.read(self._received.find(b"\n") + 1 or -1)

    def write(self, data: bytes, count: int = -1) -> int:
        data = bytes(data) if count < 0 else bytes(data)[:count]
        wires.send_serial(self._tx, data, self._baud)
        return len(data)

    def flush(self) -> None:
        """Nothing waits in a buffer here: `write` has already timed each byte."""
