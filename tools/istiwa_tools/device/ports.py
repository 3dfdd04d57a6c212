"""Finds the board's serial port and opens it, or says what to do about it."""

import argparse
import errno
import os
import string
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import serial
from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport
from serial.tools import list_ports

from istiwa import BadInput
from istiwa_tools.notes import say

# USB vendors, by MicroPython's port. Any other device may be a modem, so it gets no bytes unasked.
_VENDORS = {
    "rp2": {0x2E8A},  # Raspberry Pi
    "esp32": {0x10C4, 0x1A86, 0x0403, 0x303A},  # CP210x, CH34x, FTDI, Espressif
}
_STALL_S = 20
_POLL_S = 0.25
_SETTLE_S = 2.5  # for a new port to be usable, and for a Pico's to come back from a reset


def add_port(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port", help="such as COM4 or /dev/ttyUSB0 (default: the one board that is plugged in)"
    )


def _is_a_board(port: Any) -> bool:
    return any(port.vid in known for known in _VENDORS.values())


def arrivals() -> Iterator[str]:
    """The port of each board as it is plugged in, for ever. Earlier ones may stay plugged in."""
    known: set[tuple[str, str | None]] = set()
    while True:
        present = {(p.device, p.serial_number) for p in list_ports.comports() if _is_a_board(p)}
        new, known = present - known, present
        if len(new) > 1:
            say("note", "can't tell these boards apart: unplug them, and plug in one at a time")
        elif new:
            time.sleep(_SETTLE_S)
            yield new.pop()[0]
            time.sleep(_SETTLE_S)
        time.sleep(_POLL_S)


def find_port(family: str | None = None) -> str:
    usb = sorted(port for port in list_ports.comports() if port.vid is not None)
    boards = list(filter(_is_a_board, usb))
    boards = [port for port in boards if port.vid in _VENDORS.get(family or "", ())] or boards
    if len(boards) == 1:
        return boards[0].device
    if usb:
        listing = ", ".join(f"{port.device} ({port.description})" for port in boards or usb)
        raise BadInput(f"can't tell which port is the clock; choose with --port: {listing}")
    if family != "esp32" and uf2_drives():
        raise BadInput(
            "the Pico shows up as a drive, so it isn't running MicroPython: run `istiwa flash`"
        )
    raise BadInput(
        "no board found: plug it in with a USB cable that carries data (many only charge). "
        "An ESP32 may need the CP210x or CH340 driver, and a new Pico needs `istiwa flash`"
    )


def uf2_drives() -> list[Path]:
    """The drives that Picos present while they wait for an image."""
    if sys.platform == "win32":
        roots = [Path(f"{letter}:/") for letter in string.ascii_uppercase[3:]]
    else:
        patterns = ("Volumes/R*", "media/R*", "media/*/R*", "run/media/*/R*", "mnt/R*")
        roots = [root for pattern in patterns for root in Path("/").glob(pattern)]
    return [root for root in roots if os.path.isfile(root / "INFO_UF2.TXT")]


def open_port(port: str) -> SerialTransport:
    try:
        transport = SerialTransport(port, timeout=_STALL_S)
    except (TransportError, ValueError):
        check_port(port)  # mpremote drops the reason
        raise BadInput(f"can't open {port}: plug the board in again and retry") from None
    transport.serial.write_timeout = _STALL_S
    return transport


def check_port(port: str) -> None:
    try:
        serial.serial_for_url(port, exclusive=True).close()
    except (OSError, ValueError) as error:
        raise BadInput(explain_port_error(port, error)) from None


def explain_port_error(port: str, error: Exception) -> str:
    code = getattr(error, "errno", None)
    # On Windows pyserial gives the cause only as text, and a port in use is "access denied".
    if code in (errno.EBUSY, errno.EAGAIN) or "PermissionError(" in str(error):
        return (
            f"{port} is in use: close the program that has it open "
            "(Thonny, a serial monitor, another mpremote) and try again"
        )
    if code in (errno.EACCES, errno.EPERM):
        return (
            f"no permission to use {port}: run `sudo usermod -aG dialout $USER` "
            "(the group is uucp on Arch), then log out and in again"
        )
    if code == errno.ENOENT or "FileNotFoundError(" in str(error):
        return f"there is no port {port}: plug the board in, or leave out --port to search for it"
    return f"can't open {port} as a serial port ({error}): check --port and the cable"
