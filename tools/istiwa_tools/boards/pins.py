"""What each chip's pins can do. Numbers are GPIO numbers, not positions on a header."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from istiwa import BadInput
from istiwa_tools.boards.schema import wires

Board = Mapping[str, Any]

_ESP32_PINS = set(range(40)) - {20, 24, 28, 29, 30, 31}
_ESP32_TAKEN = dict.fromkeys(range(6, 12), "is wired to the flash chip") | dict.fromkeys(
    (1, 3), "carries the USB console, which deploying needs"
)
_ESP32_INPUT_ONLY = range(34, 40)
_ESP32_STRAPPING = (0, 2, 5, 12, 15)
_RP2040_PINS = set(range(30))
_PICO_W_TAKEN = dict.fromkeys((23, 24, 25, 29), "belongs to the Pico W's radio")
# GPIO number → position on the Pico's header, where every fifth pin is a ground.
PICO_HEADER = dict(
    zip(
        [*range(23), 26, 27, 28],
        [*(at for at in range(1, 30) if at % 5 != 3), 31, 32, 34],
        strict=True,
    )
)

# On the RP2040 a pin serves one signal of one bus. Each entry gives the kind of bus, the bus
# that a pin belongs to, and for each key the signal and the test of which pins can carry it.
_Signals = dict[str, tuple[str, Callable[[int], bool]]]
_UART_RX: _Signals = {"rx": ("RX", lambda pin: pin % 4 == 1)}
_RP2040_BUSES: dict[str, tuple[str, Callable[[int], int], _Signals]] = {
    "panel": (
        "SPI",
        lambda pin: pin >> 3 & 1,
        {"clk": ("SCK", lambda pin: pin % 4 == 2), "data": ("TX", lambda pin: pin % 4 == 3)},
    ),
    "rtc": (
        "I²C",
        lambda pin: pin >> 1 & 1,
        {"sda": ("SDA", lambda pin: pin % 2 == 0), "scl": ("SCL", lambda pin: pin % 2 == 1)},
    ),
    "audio": (
        "UART",
        lambda pin: (pin + 4) >> 3 & 1,
        {"tx": ("TX", lambda pin: pin % 4 == 0), **_UART_RX},
    ),
    "gps": ("UART", lambda pin: (pin + 4) >> 3 & 1, _UART_RX),
}
# The ESP32 routes any bus to any pin. The GPS has no TX, and UART1's default one is a flash pin.
_ESP32_BUSES = {"panel": 2, "rtc": 0, "audio": 1, "gps": 2}


def check_pins(board: Board) -> None:
    esp32 = board["chip"] == "esp32"
    taken = _ESP32_TAKEN if esp32 else _PICO_W_TAKEN if board["radio"] else {}
    users: dict[int, str] = {}
    for part, name, key in wires(board):
        pin, user = board[part][name], f"{part}.{name}"
        if pin not in (_ESP32_PINS if esp32 else _RP2040_PINS):
            raise BadInput(f"{user}: the {board['chip'].upper()} has no GPIO {pin}")
        if pin in taken:
            raise BadInput(f"{user}: GPIO {pin} {taken[pin]}")
        if esp32 and pin in _ESP32_INPUT_ONLY and (key.drives or key.pull_up):
            lack = "is input-only" if key.drives else "has no pull-up, which the button needs"
            raise BadInput(f"{user}: GPIO {pin} {lack}")
        if pin in users:
            raise BadInput(f"GPIO {pin} is used twice: by {users[pin]} and {user}")
        users[pin] = user
    panel = board["panel"]
    if not esp32 and panel["kind"] == "p10":
        control = sorted(panel[name] for name in ("oe", "a", "b", "latch"))
        if control[-1] - control[0] != 3:
            raise BadInput(
                "the RP2040's PIO needs panel.oe, a, b and latch on four consecutive GPIOs,"
                f" in any order, not {', '.join(map(str, control))}"
            )


def assign_buses(board: dict[str, Any]) -> None:
    """Give each part on a hardware bus that bus's number, as `bus`."""
    for part, number in _ESP32_BUSES.items():
        if part not in board:
            continue
        if board["chip"] == "esp32":
            board[part]["bus"] = number
        elif board[part].get("kind") != "p10":
            board[part]["bus"] = _rp2040_bus(part, board[part])
    if "audio" in board and "gps" in board and board["audio"]["bus"] == board["gps"]["bus"]:
        bus = board["gps"]["bus"]
        _, bus_of, signals = _RP2040_BUSES["gps"]
        free = _listed(p for p in _RP2040_PINS if signals["rx"][1](p) and bus_of(p) != bus)
        raise BadInput(f"audio and gps are both on UART{bus}: move gps.rx to one of {free}")


def _rp2040_bus(part: str, table: Mapping[str, Any]) -> int:
    kind, bus_of, signals = _RP2040_BUSES[part]
    bus = bus_of(table[next(iter(signals))])
    for position, (name, (signal, carries)) in enumerate(signals.items()):
        # The first pin may choose either bus; the others must follow it.
        able = [p for p in _RP2040_PINS if carries(p) and (position == 0 or bus_of(p) == bus)]
        if table[name] not in able:
            raise BadInput(
                f"{part}.{name}: GPIO {table[name]} can't be {kind}{bus if position else ''}"
                f" {signal} on the RP2040: use one of {_listed(able)}"
            )
    return bus


def _listed(pins: Iterable[int]) -> str:
    return ", ".join(str(pin) for pin in sorted(pins) if pin in PICO_HEADER)


def cautions(board: Board) -> list[str]:
    """Choices that work, but can surprise."""
    found = []
    for part, name, _ in wires(board):
        pin = board[part][name]
        if board["chip"] == "esp32" and pin in _ESP32_STRAPPING:
            found.append(
                f"{part}.{name}: GPIO {pin} is a strapping pin; if the part pulls on it at"
                " power-up, the ESP32 may not start or accept flashing."
            )
        elif board["chip"] == "rp2040" and pin not in PICO_HEADER:
            found.append(f"{part}.{name}: GPIO {pin} is not on a Pico's header.")
    return found
