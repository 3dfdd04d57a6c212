"""MicroPython's official images: which one a board needs, and whether a file is such a one."""

import http.client
import re
import struct
import urllib.request
from pathlib import Path
from typing import Any

from istiwa import BadInput

DOWNLOADS = "https://micropython.org/resources/firmware/"
_RELEASE = "20260824-v1.29.0"
_MOST_BYTES = 16 << 20

_UF2_BLOCK = struct.Struct("<8I476sI")
_UF2_MAGIC = (0x0A324655, 0x9E5D5157, 0x0AB16F30)
_UF2_RP2040 = 0xE48BFF56
ESP32_OFFSET = 0x1000  # where its bootloader, the image's first part, goes in the flash
_ESP_MAGIC = 0xE9
_ESP_PARTITION_TABLE = 0x8000 - ESP32_OFFSET
_ESP_APPLICATION = 0x10000 - ESP32_OFFSET


def _product(board: dict[str, Any]) -> str:
    if board["chip"] == "esp32":
        return "ESP32_GENERIC"
    return "RPI_PICO_W" if board["radio"] else "RPI_PICO"


def _advice(board: dict[str, Any]) -> str:
    kind = ".bin" if board["chip"] == "esp32" else ".uf2"
    return f"get the {kind} file from https://micropython.org/download/{_product(board)}/"


def official_url(board: dict[str, Any]) -> str:
    return f"{DOWNLOADS}{_product(board)}-{_RELEASE}.{'bin' if board['chip'] == 'esp32' else 'uf2'}"


def load_image(source: str, board: dict[str, Any]) -> bytes:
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
    fault = _esp32_fault(image) if board["chip"] == "esp32" else _rp2040_fault(image, board)
    if fault:
        raise BadInput(f"{source} {fault}: {_advice(board)}")
    return image


def _rp2040_fault(image: bytes, board: dict[str, Any]) -> str | None:
    if not image.startswith(b"UF2\n"):
        return "is not a UF2 image for a Pico"
    if len(image) % _UF2_BLOCK.size:
        return "is cut short"
    blocks = list(_UF2_BLOCK.iter_unpack(image))
    if any((block[0], block[1], block[9]) != _UF2_MAGIC for block in blocks):
        return "is damaged"
    if any(block[7] != _UF2_RP2040 for block in blocks):
        return "is for another chip than the RP2040 (a Pico 2, perhaps)"
    if len(blocks) != blocks[0][6]:
        return "is cut short"
    flash = b"".join(block[8][: block[4]] for block in blocks)
    if b"MicroPython" not in flash:
        return "is not MicroPython"
    if board["radio"] and b"WLAN" not in flash:
        return f"has no Wi-Fi, which {board['name']} needs"
    return None


def _esp32_fault(image: bytes) -> str | None:
    if len(image) < 24 or image[0] != _ESP_MAGIC:
        return "is not an image for an ESP32"
    if image[12:14] != b"\0\0":  # the chip's number in the extended header
        return "is for another chip of the ESP32 family (such as the S3 or C3)"
    if image[_ESP_PARTITION_TABLE:][:2] != b"\xaa\x50":
        return "has no bootloader and partition table (an .app-bin won't do)"
    application = image[_ESP_APPLICATION:]
    if len(application) < 24 or _esp_image_bytes(application) > len(application):
        return "is cut short"
    return None if b"MicroPython" in application else "is not MicroPython"


def _esp_image_bytes(image: bytes) -> int:
    """The length that its header, segments, checksum and optional SHA-256 should come to."""
    end = 24
    for _ in range(image[1]):
        end += 8 + int.from_bytes(image[end + 4 : end + 8], "little")
    return (end | 15) + 1 + 32 * image[23]
