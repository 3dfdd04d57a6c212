"""All that differs from chip to chip, a row for each. Pins are GPIO numbers."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

Board = Mapping[str, Any]


@dataclass(frozen=True)
class Chip:
    label: str
    port: str  # MicroPython's
    architecture: str  # mpy-cross's
    image: str  # as micropython.org names it; on the rp2 port, _W is added for a radio
    image_id: int  # the chip's number in an ESP image's header, or its UF2 family
    pins: Collection[int]
    supply_ma: int
    taken: Mapping[int, str] = field(default_factory=dict)
    input_only: Collection[int] = ()
    strapping: Collection[int] = ()
    psram_image: str = ""  # the variant for `psram = true`
    psram_pins: Collection[int] = ()
    flash_offset: int = 0  # of an ESP image
    drive: str = ""  # the name and Board-ID of the drive that takes a UF2
    tight_heap: bool = False  # without PSRAM
    i2s: bool = False  # has the parallel I2S that firmware/istiwa/hardware/i2s.py drives
    cpu_hz: int = 0  # 0 leaves it as it starts
    watchdog: int = 0  # WATCHDOG_BASE in pico-sdk's addressmap.h


def _taken(flash: range, console: tuple[int, ...]) -> dict[int, str]:
    return dict.fromkeys(flash, "is wired to the flash chip") | dict.fromkeys(
        console, "carries the USB console, which deploying needs"
    )


CHIPS = {
    "esp32": Chip(
        label="ESP32",
        port="esp32",
        architecture="xtensawin",
        image="ESP32_GENERIC",
        image_id=0,
        pins=set(range(40)) - {20, 24, 28, 29, 30, 31},
        supply_ma=500,
        taken=_taken(range(6, 12), (1, 3)),
        input_only=range(34, 40),
        strapping=(0, 2, 5, 12, 15),
        psram_image="SPIRAM",
        psram_pins=(16, 17),
        flash_offset=0x1000,
        tight_heap=True,
        i2s=True,
        cpu_hz=240_000_000,
    ),
    "esp32s3": Chip(
        label="ESP32-S3",
        port="esp32",
        architecture="xtensawin",
        image="ESP32_GENERIC_S3",
        image_id=9,
        pins=set(range(49)) - {22, 23, 24, 25},
        supply_ma=500,
        taken=_taken(range(26, 33), (19, 20, 43, 44)),
        strapping=(0, 3, 45, 46),
        psram_image="SPIRAM_OCT",  # the plain image finds quad PSRAM by itself
        psram_pins=range(33, 38),
        cpu_hz=240_000_000,
    ),
    "rp2040": Chip(
        label="RP2040",
        port="rp2",
        architecture="armv6m",
        image="RPI_PICO",
        image_id=0xE48BFF56,
        pins=range(30),
        supply_ma=300,
        drive="RPI-RP2",
        watchdog=0x40058000,
    ),
    "rp2350": Chip(
        label="RP2350",
        port="rp2",
        architecture="armv7m",
        image="RPI_PICO2",
        image_id=0xE48BFF59,  # for its Arm cores
        pins=range(30),
        supply_ma=300,
        drive="RP2350",
        watchdog=0x400D8000,
    ),
}


def chip_of(board: Board) -> Chip:
    return CHIPS[board["chip"]]


def is_short_of_flash(board: Board) -> bool:
    """A Pico W's image leaves 848 KB for files; the others' leave 1408 KB or more."""
    return bool(board["chip"] == "rp2040" and board["radio"])


def is_short_of_ram(board: Board) -> bool:
    """A plain ESP32 leaves Python about 100 KB beside its Wi-Fi; the others leave 180 or more."""
    return chip_of(board).tight_heap and not board.get("psram")


def why_no_i2s(board: Board) -> str:
    """What keeps an ESP32 from scanning its panel by DMA; empty if nothing does."""
    if not chip_of(board).i2s:
        return f"Istiwa has no DMA scan for the {chip_of(board).label}"
    return "DMA can't reach PSRAM, where psram = true puts the heap" if board["psram"] else ""


def chip_named(name: str) -> str:
    """The key for a name as MicroPython gives it: ESP32S3 or ESP32-S3, ESP32-D2WD."""
    return name.lower().removesuffix("-d2wd").removesuffix("-unicore").replace("-", "")


def firmware_facts(board: Board) -> dict[str, Any]:
    """What board.json says of the chip, so that the firmware need not know one from another."""
    chip, tight = chip_of(board), is_short_of_flash(board)
    return {
        "port": chip.port,
        "cpu_hz": chip.cpu_hz,
        "watchdog": chip.watchdog,
        # See jobs.py. A board that inflates its modules mostly collects sooner: see collecting.py.
        "collect_bytes": 2048 if is_short_of_ram(board) else 49152 if tight else -1,
        # Of a plan. Each takes 2.4 KB of flash, and up to 160 bytes of heap while the plan is made.
        "days": 10 if tight else 14 if is_short_of_ram(board) else 40,
    }
