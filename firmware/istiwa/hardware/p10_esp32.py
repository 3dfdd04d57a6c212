"""P10 panels on the ESP32: the picture goes into bit 0 of the samples that DMA repeats.

i2s_start.py lays those out, a row for each phase of each row of panels.
"""

import micropython

from istiwa.hardware.hub12 import Hub12

if False:  # types only
    from istiwa.hardware.i2s import Dma

    ptr8 = bytearray


class P10(Hub12):
    dma: "Dma"

    def show(self) -> None:
        """In place: a second buffer would save only a scan or two from being part old."""
        columns, at = self.width >> 3, 0
        for phase in range(4):
            for first, step in self.chain:
                first += phase * columns * step
                _pack(self.buffer, first, step, columns, self.invert, self.dma.rows[at])
                at += 1


@micropython.viper
def _pack(picture: ptr8, first: int, step: int, columns: int, invert: int, scan: ptr8) -> object:
    """One phase of one row of panels, in the order that hub12.py gives."""
    at = 0
    while at < columns << 5:
        bits = picture[first + step * ((at >> 5) + (12 - (at >> 1 & 12)) * columns)] ^ invert
        shift = 7 if step > 0 else 0
        end = at + 8
        while at < end:
            scan[at ^ 2] = scan[at ^ 2] & 0xFE | bits >> shift & 1
            shift -= step
            at += 1
    return None  # viper has no annotation for that
