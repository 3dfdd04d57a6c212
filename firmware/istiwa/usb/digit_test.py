"""Puts the host's bytes on a seven-segment board, whose digits may be in any order."""

import os

from istiwa.hardware.digit_wiring import open_chain

_DESCRIPTION = "/mpy/digits.json.gz"
_chain = open_chain()


def description() -> str:
    """The board's groups, gzipped, in hex. A file in the bundle has no end of its own."""
    with open(_DESCRIPTION, "rb") as file:
        return file.read(os.stat(_DESCRIPTION)[6]).hex()


def show(data: list[int], percent: int) -> None:
    _chain.write(bytes(data))
    _chain.set_brightness(percent)


def finish() -> None:
    _chain.close()
