"""The wires between the microcontroller's pins and the parts, by GPIO number."""

from . import timeline

if False:  # types only
    from collections.abc import Callable

    from .port.i2c import Device

FLOATING, TONE = -1, 2  # levels beside 0 and 1: not driven, and oscillating

levels = [FLOATING] * 49
owners = [""] * 49  # what drives each pin: "gpio" or a peripheral
duties: "dict[int, float]" = {}  # the share of time that an oscillating pin is high
grounded: "set[int]" = set()  # by a pressed button
readers: "dict[str, Callable[[int], int]]" = {}  # by owner, where a level changes unwatched
watchers: "dict[int, Callable[[int, int], None]]" = {}  # get the new level and its time
spi_receivers: "dict[tuple[int, int], Callable[[bytes], None]]" = {}  # by clock and data
sample_receivers: "dict[tuple[int, ...], Callable[[bytes], None]]" = {}  # by clock and lines
i2c_devices: "dict[tuple[int, int], Device]" = {}  # by SCL and SDA
serial_receivers: "dict[int, Callable[[bytes, int], None]]" = {}  # at either end; get the baud rate
serial_full: "set[int]" = set()  # pins whose receiver has no room, so nothing need be sent
coming: "list[tuple[int, int, int]]" = []  # time, pin and level of edges that hardware will make
engines: "list[Callable[[], None]]" = []  # the running state machines, which work only on demand
skipped_us = 0  # time that they have left out, which the panel must not count

_line_free_us: "dict[int, int]" = {}


def drive_at(pin: int, level: int, time_us: int) -> None:
    if levels[pin] != level:
        levels[pin] = level
        if pin in watchers:
            watchers[pin](level, time_us)


def settle() -> None:
    while coming and coming[0][0] <= timeline.now:
        time_us, pin, level = coming.pop(0)
        drive_at(pin, level, time_us)


def drive(pin: int, level: int) -> None:
    if coming:
        settle()
    drive_at(pin, level, timeline.now)


def catch_up() -> None:
    """Bring the pins that hardware drives up to the present."""
    for engine in engines:
        engine()
    settle()


def claim(pin: int, owner: str, level: int = FLOATING) -> None:
    if owners[pin] in ("pio", "rmt", "i2s"):
        catch_up()
    coming[:] = [edge for edge in coming if edge[1] != pin]
    owners[pin] = owner
    drive(pin, level)


def send_serial(pin: int, data: bytes, baud: int) -> None:
    """Deliver `data` at the line's pace, in the bites that a UART's FIFO would take."""

    def deliver(bite: bytes) -> None:
        if pin in serial_receivers:
            serial_receivers[pin](bite, baud)

    free_us = max(timeline.now, _line_free_us.get(pin, 0))
    for start in range(0, len(data), 8):
        bite = data[start : start + 8]
        free_us += len(bite) * 10_000_000 // baud
        timeline.at(free_us, lambda bite=bite: deliver(bite))  # type: ignore[misc]
    _line_free_us[pin] = free_us
