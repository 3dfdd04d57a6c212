"""Writes a MicroPython image: with esptool on an ESP32, through its drive on a Pico."""

import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from istiwa import BadInput
from istiwa_tools.boards.chips import CHIPS, Chip
from istiwa_tools.device import ports

DRIVE_LEAVES_S = 15.0


def flash_esp32(port: str, image: bytes, chip: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "micropython.bin")
        path.write_bytes(image)
        complaint = _esptool(port, 460_800, path, chip)
        if complaint and not _known_trouble(complaint, port, CHIPS[chip]):
            print("Trying again at a slower speed, which poor cables need", flush=True)
            complaint = _esptool(port, 115_200, path, chip)
    if complaint:
        raise BadInput(
            _known_trouble(complaint, port, CHIPS[chip])
            or f"esptool failed ({complaint}): try another cable or USB socket, and flash again"
        )


def _esptool(port: str, baud: int, image: Path, chip: str) -> str | None:
    """What went wrong, if anything. It checks the chip before it erases."""
    command = [sys.executable, "-m", "esptool", "--chip", chip, "--port", port]
    command += ["--baud", str(baud), "write-flash", "--erase-all"]
    command += [hex(CHIPS[chip].flash_offset), str(image)]
    done = subprocess.run(command, stderr=subprocess.PIPE, errors="replace")
    if done.returncode == 0:
        return None
    return " ".join(done.stderr.split()).rpartition("error occurred: ")[2][-400:] or "no message"


def _known_trouble(complaint: str, port: str, chip: Chip) -> str | None:
    if other := re.search(r"This chip is (\S+),", complaint):
        return (
            f"wrong chip: {port} has an {other[1]}, and this board file is for an {chip.label}; "
            "`istiwa boards` lists the others. Nothing was erased"
        )
    if "Failed to connect" in complaint:
        return (
            f"no {chip.label} answers on {port}: hold the board's BOOT button while this runs "
            f"again, with nothing wired to pins {', '.join(map(str, chip.strapping))}. "
            "Nothing was erased"
        )
    return None


def find_drive(given: Path | None, chip: Chip) -> Path:
    drives = [given] if given else ports.uf2_drives()
    if not drives:
        raise BadInput(
            "no Pico drive found: hold the BOOTSEL button while you plug the Pico in, and run "
            f"this again. If a drive named {chip.drive} has appeared, give it with --drive"
        )
    if len(drives) > 1:
        raise BadInput(f"choose a Pico with --drive: {', '.join(map(str, drives))}")
    try:
        about = (drives[0] / "INFO_UF2.TXT").read_text(errors="replace")
    except OSError:
        raise BadInput(f"{drives[0]} is not a Pico's drive: it has no INFO_UF2.TXT") from None
    if f"Board-ID: {chip.drive}" not in about:
        model = re.search(r"Model: (.*)", about)
        raise BadInput(
            f"wrong chip: {drives[0]} is a {model[1].strip() if model else 'different board'}, "
            f"and this board file is for an {chip.label}; `istiwa boards` lists the others"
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
