"""MicroPython's official images: which one a board needs, and whether a file is such a one."""

import http.client
import re
import struct
import urllib.request
from pathlib import Path

from esptool.bin_image import LoadFirmwareImage

from istiwa import BadInput
from istiwa_tools.boards.chips import Board, chip_of
from istiwa_tools.boards.pins import psram_fault

DOWNLOADS = "https://micropython.org/resources/firmware/"
_RELEASE = "20260824-v1.29.0"
_MOST_BYTES = 16 << 20

_UF2_BLOCK = struct.Struct("<8I476sI")
_UF2_MAGIC = (0x0A324655, 0x9E5D5157, 0x0AB16F30)
_UF2_ABSOLUTE = 0xE48BFF57  # the family of an extra first block, for the RP2350's erratum E10
_ESP_MAGIC = 0xE9
# Places in the flash.
_ESP_PARTITION_TABLE = 0x8000
_ESP_APPLICATION = 0x10000


def _names(board: Board) -> tuple[str, str, str]:
    """The product, its variant and the file's suffix."""
    chip = chip_of(board)
    if chip.port == "esp32":
        return chip.image, f"-{chip.psram_image}" * board["psram"], ".bin"
    return chip.image + "_W" * board["radio"], "", ".uf2"


def _advice(board: Board) -> str:
    product, variant, suffix = _names(board)
    return (
        f"get the {product}{variant} {suffix} file from https://micropython.org/download/{product}/"
    )


def official_url(board: Board) -> str:
    product, variant, suffix = _names(board)
    return f"{DOWNLOADS}{product}{variant}-{_RELEASE}{suffix}"


def load_image(source: str, board: Board) -> bytes:
    """The image in a file or at a URL, once it is known to suit the board."""
    try:
        is_url = re.match(r"https?://", source)
        with (
            urllib.request.urlopen(source, timeout=30)
            if is_url
            else Path(source).open("rb") as file
        ):
            image: bytes = file.read(_MOST_BYTES)
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise BadInput(
            f"can't read {source} ({error}): {_advice(board)} and give it with --image"
        ) from None
    fault = (_esp32_fault if board["port"] == "esp32" else _rp2_fault)(image, board)
    if fault:
        raise BadInput(f"{source} {fault}: {_advice(board)}")
    return image


def _rp2_fault(image: bytes, board: Board) -> str | None:
    if not image.startswith(b"UF2\n"):
        return "is not a UF2 image for a Pico"
    if len(image) % _UF2_BLOCK.size:
        return "is cut short"
    blocks = list(_UF2_BLOCK.iter_unpack(image))
    if any((block[0], block[1], block[9]) != _UF2_MAGIC for block in blocks):
        return "is damaged"
    blocks = [block for block in blocks if block[7] != _UF2_ABSOLUTE]
    if any(block[7] != chip_of(board).image_id for block in blocks):
        return f"is for another chip than the {chip_of(board).label} with its Arm cores"
    if not blocks or len(blocks) != blocks[0][6]:
        return "is cut short"
    flash = b"".join(block[8][: block[4]] for block in blocks)
    if b"MicroPython" not in flash:
        return "is not MicroPython"
    if board["radio"] and b"WLAN" not in flash:
        return f"has no Wi-Fi, which {board['name']} needs"
    return None


def _esp32_fault(image: bytes, board: Board) -> str | None:
    chip = chip_of(board)
    if len(image) < 24 or image[0] != _ESP_MAGIC:
        return "is not an image for an ESP32"
    if int.from_bytes(image[12:14], "little") != chip.image_id:
        return f"is for another chip of the family than the {chip.label}"
    flash = bytes(chip.flash_offset) + image
    if not flash.startswith(b"\xaa\x50", _ESP_PARTITION_TABLE):
        return "has no bootloader and partition table (an .app-bin won't do)"
    application = flash[_ESP_APPLICATION:]
    if not all(_is_whole(program, board["chip"]) for program in (image, application)):
        return "is cut short or damaged"
    if b"MicroPython" not in application:
        return "is not MicroPython"
    return psram_fault(board, bool(re.search(rb"module with (Octal-)?SPIRAM", application)))


def _is_whole(program: bytes, chip: str) -> bool:
    try:
        parsed = LoadFirmwareImage(chip, program)
    except (RuntimeError, struct.error, TypeError):
        return False
    return bool(
        parsed.checksum == parsed.calculate_checksum()
        and (not parsed.append_digest or parsed.stored_digest == parsed.calc_digest)
    )
