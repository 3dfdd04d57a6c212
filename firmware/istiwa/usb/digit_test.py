"""Puts the host's bytes on a seven-segment board, whose digits may be in any order."""

from istiwa.hardware.digit_wiring import open_chain

_chain = open_chain()


def show(data: list[int], percent: int) -> None:
    _chain.write(bytes(data))
    _chain.set_brightness(percent)


def finish() -> None:
    _chain.close()
