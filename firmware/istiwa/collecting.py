"""A Pico W's `jobs.paced`, which the build puts in place of the plain one.

Inflating needs free stretches of 3 KB, so garbage must be collected long before the heap is full.
That takes an RP2040 up to 18 ms, and so has a turn of its own, between two steps.
"""

import asyncio
import gc
import time

from istiwa import const

if False:  # types only
    from collections.abc import Generator
    from typing import Any

_GARBAGE_BYTES = const(16384)


async def paced(steps: "Generator[int | None, None, Any]") -> "Any":
    """A step may yield how little garbage is worth collecting after it."""
    try:
        while True:
            size = next(steps) or _GARBAGE_BYTES
            await asyncio.sleep_ms(0)
            limit, start = gc.threshold(), time.ticks_ms()
            gc.threshold(size)
            object()  # collects if that much has come; `mem_alloc` would take 2 ms to tell
            gc.threshold(limit)
            if time.ticks_diff(time.ticks_ms(), start) > 1:
                await asyncio.sleep_ms(0)
    except StopIteration as done:
        return done.value
    finally:
        steps.close()
