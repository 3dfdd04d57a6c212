"""Writes a MicroPython image: with esptool on an ESP32, through its drive on a Pico."""

import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from istiwa import BadInput
from istiwa_tools.device import ports
from istiwa_tools.device.images import ESP32_OFFSET

DRIVE_LEAVES_S = 15.0


def flash_esp32(port: str, image: bytes) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "micropython.bin")
        path.write_bytes(image)
        complaint = _esptool(port, 460_800, path)
        if complaint and not _known_trouble(complaint, port):
            print("Trying again at a slower speed, which poor cables need", flush=True)
            complaint = _esptool(port, 115_200, path)
    if complaint:
        raise BadInput(
            _known_trouble(complaint, port)
            or f"esptool failed ({complaint}): try another cable or USB socket, and flash again"
        )


def _esptool(port: str, baud: int, image: Path) -> str | None:
    """What went wrong, if anything. It checks the chip before it erases."""
    command = [sys.executable, "-m", "esptool", "--chip", "esp32", "--port", port]
    command += ["--baud", str(baud), "write-flash", "--erase-all", hex(ESP32_OFFSET), str(image)]
    done = subprocess.run(command, stderr=subprocess.PIPE, errors="replace")
    if done.returncode == 0:
        return None
    return " ".join(done.stderr.split()).rpartition("error occurred: ")[2][-400:] or "no message"


def _known_trouble(complaint: str, port: str) -> str | None:
    if other := re.search(r"This chip is (\S+),", complaint):
        return (
            f"wrong chip: {port} has an {other[1]}, and the clock needs the original ESP32 "
            "(a WROOM or WROVER module). Nothing was erased"
        )
    if "Failed to connect" in complaint:
        return (
            f"no ESP32 answers on {port}: hold the board's BOOT button while this runs again, "
            "with nothing wired to pins 0, 2 and 12. Nothing was erased"
        )
    return None


def find_drive(given: Path | None) -> Path:
    drives = [given] if given else ports.uf2_drives()
    if not drives:
        raise BadInput(
            "no Pico drive found: hold the BOOTSEL button while you plug the Pico in, and run "
            "this again. If a drive named RPI-RP2 has appeared, give it with --drive"
        )
    if len(drives) > 1:
        raise BadInput(f"choose a Pico with --drive: {', '.join(map(str, drives))}")
    try:
        about = (drives[0] / "INFO_UF2.TXT").read_text(errors="replace")
    except OSError:
        raise BadInput(f"{drives[0]} is not a Pico's drive: it has no INFO_UF2.TXT") from None
    if "Board-ID: RPI-RP2" not in about:
        model = re.search(r"Model: (.*)", about)
        raise BadInput(
            f"wrong chip: {drives[0]} is a {model[1].strip() if model else 'different board'}, "
            "and the clock needs a Pico or Pico W with an RP2040"
        )
    return drives[0]


def flash_pico(drive: Path, image: bytes) -> None:
    """A Pico that has taken the whole image restarts, and its drive goes away."""
    trouble = "the Pico did not restart"
    try:
        file = (drive / "micropython.uf2").open("wb")
    except OSError as error:
        raise BadInput(f"can't write to {drive} ({error.strerror}): mount it writable") from None
    try:
        with file:
            file.write(image)
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:  # also when it restarts before the file is closed
        trouble = str(error)
    deadline = time.monotonic() + DRIVE_LEAVES_S
    while os.path.exists(drive / "INFO_UF2.TXT"):
        if time.monotonic() > deadline:
            raise BadInput(f"the image was not taken ({trouble}): plug the Pico in again and retry")
        time.sleep(0.1)
