"""What each chip's pins can do. Numbers are GPIO numbers, not positions on a header."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from istiwa import BadInput
from istiwa_tools.boards.chips import Board, chip_of
from istiwa_tools.boards.hub75 import check_pio_pins
from istiwa_tools.boards.schema import wires

_PICO_W_TAKEN = dict.fromkeys((23, 24, 25, 29), "belongs to the Pico W's radio")
# GPIO number → position on the Pico's header, where every fifth pin is a ground.
PICO_HEADER = dict(
    zip(
        [*range(23), 26, 27, 28],
        [*(at for at in range(1, 30) if at % 5 != 3), 31, 32, 34],
        strict=True,
    )
)

# On a Pico a pin serves one signal of one bus. Each entry gives the kind of bus, the bus
# that a pin belongs to, and for each key the signal and the test of which pins can carry it.
_Signals = dict[str, tuple[str, Callable[[int], bool]]]
_UART_RX: _Signals = {"rx": ("RX", lambda pin: pin % 4 == 1)}
_RP2_BUSES: dict[str, tuple[str, Callable[[int], int], _Signals]] = {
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
_RP2_BUSES["segments"] = _RP2_BUSES["panel"]
# An ESP32 routes any bus to any pin. Its RTC gets no bus, and so I²C in software: the hardware's
# driver ignores the timeout, and can wait over a second on a stuck line (esp32/machine_i2c.c).
_ESP32_BUSES = {"panel": 2, "segments": 1, "audio": 1, "gps": 2}


def _taken(board: Board) -> Mapping[int, str]:
    chip = chip_of(board)
    if chip.port == "rp2" and board["radio"]:
        return _PICO_W_TAKEN
    psram_pins = chip.psram_pins if board["psram"] else ()
    return {**chip.taken, **dict.fromkeys(psram_pins, "belongs to the PSRAM, as psram = true")}


def check_pins(board: Board) -> None:
    chip, taken = chip_of(board), _taken(board)
    users: dict[int, str] = {}
    for part, name, key in wires(board):
        pin, user = board[part][name], f"{part}.{name}"
        if pin not in chip.pins:
            raise BadInput(f"{user}: the {chip.label} has no GPIO {pin}")
        if pin in taken:
            raise BadInput(f"{user}: GPIO {pin} {taken[pin]}")
        if pin in chip.input_only and (key.drives or key.pull_up):
            lack = "is input-only" if key.drives else "has no pull-up, which the button needs"
            raise BadInput(f"{user}: GPIO {pin} {lack}")
        if pin in users:
            raise BadInput(f"GPIO {pin} is used twice: by {users[pin]} and {user}")
        users[pin] = user
    if chip.port == "rp2":
        _check_pwm_slices(board)
    panel = board.get("panel", {})
    if chip.port == "rp2" and panel.get("kind") == "hub75":
        check_pio_pins(panel, chip.label)
    if chip.port == "rp2" and panel.get("kind") == "p10":
        control = sorted(panel[name] for name in ("oe", "a", "b", "latch"))
        if control[-1] - control[0] != 3:
            raise BadInput(
                f"the {chip.label}'s PIO needs panel.oe, a, b and latch on four consecutive GPIOs,"
                f" in any order, not {', '.join(map(str, control))}"
            )


def _check_pwm_slices(board: Board) -> None:
    """The pins of one slice share a frequency, and those 16 apart their duty too."""
    dimmer, buzzer = board.get("segments", {}).get("oe"), board.get("buzzer", {})
    if dimmer is not None and buzzer.get("kind") == "passive":
        if dimmer >> 1 & 7 == buzzer["pin"] >> 1 & 7:
            raise BadInput(
                f"segments.oe on GPIO {dimmer} and the passive buzzer on GPIO {buzzer['pin']}"
                f" both need PWM slice {dimmer >> 1 & 7}: move one of them"
            )


def psram_fault(board: Board, psram_image: bool) -> str | None:
    """Why the PSRAM image, or the plain one, doesn't suit this board."""
    if board["psram"] and not psram_image:
        return f"is the plain image, but {board['name']} says psram = true"
    for part, name, _ in wires(board):
        if psram_image and (pin := board[part][name]) in chip_of(board).psram_pins:
            return f"is the PSRAM image, which keeps GPIO {pin} from {part}.{name}"
    return None


def assign_buses(board: dict[str, Any]) -> None:
    """Give each part on a hardware bus that bus's number, as `bus`."""
    if chip_of(board).port == "esp32":
        _assign_esp32_buses(board)
        return
    for part in _RP2_BUSES:
        if part in board and board[part].get("kind") not in ("p10", "hub75"):
            board[part]["bus"] = _rp2_bus(part, board)
    for first, second, name in ("audio", "gps", "rx"), ("panel", "segments", "clk"):
        if second in board and (bus := board[second]["bus"]) == board.get(first, {}).get("bus"):
            kind, bus_of, signals = _RP2_BUSES[second]
            free = _listed(p for p in PICO_HEADER if signals[name][1](p) and bus_of(p) != bus)
            raise BadInput(
                f"{first} and {second} are both on {kind}{bus}:"
                f" move {second}.{name} to one of {free}"
            )


def _assign_esp32_buses(board: dict[str, Any]) -> None:
    for part in _ESP32_BUSES.keys() & board.keys():
        board[part]["bus"] = _ESP32_BUSES[part]
    if "gps" in board:
        # A UART must have a TX pin, and the default, 17, may be the PSRAM's clock or an input.
        # This one is an output anyway, and the panel takes it back as it opens.
        panel = board.get("panel") or board["segments"]
        board["gps"]["tx"] = panel["latch" if "latch" in panel else "cs"]


def _rp2_bus(part: str, board: Board) -> int:
    chip, table = chip_of(board), board[part]
    kind, bus_of, signals = _RP2_BUSES[part]
    bus = bus_of(table[next(iter(signals))])
    for position, (name, (signal, carries)) in enumerate(signals.items()):
        # The first pin may choose either bus; the others must follow it.
        able = [p for p in chip.pins if carries(p) and (position == 0 or bus_of(p) == bus)]
        if table[name] not in able:
            raise BadInput(
                f"{part}.{name}: GPIO {table[name]} can't be {kind}{bus if position else ''}"
                f" {signal} on the {chip.label}: use one of {_listed(able)}"
            )
    return bus


def _listed(pins: Iterable[int]) -> str:
    return ", ".join(str(pin) for pin in sorted(pins) if pin in PICO_HEADER)


def cautions(board: Board) -> list[str]:
    """Choices that work, but can surprise."""
    chip, found = chip_of(board), []
    for part, name, _ in wires(board):
        pin = board[part][name]
        if pin in chip.strapping:
            found.append(
                f"{part}.{name}: GPIO {pin} is a strapping pin; if the part pulls on it at"
                f" power-up, the {chip.label} may not start or accept flashing."
            )
        elif pin in chip.psram_pins and board["chip"] == "esp32s3":
            found.append(f"{part}.{name}: GPIO {pin} is not free on a module with octal PSRAM.")
        elif chip.port == "rp2" and pin not in PICO_HEADER:
            found.append(f"{part}.{name}: GPIO {pin} is not on a Pico's header.")
    return found
