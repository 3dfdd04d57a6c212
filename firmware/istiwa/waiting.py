"""A sleep that another task can cut short."""

import asyncio


async def nap(wake: asyncio.Event, span_ms: int) -> bool:
    """True if it was cut short."""
    woken = True
    try:
        await asyncio.wait_for_ms(wake.wait(), span_ms)
    except asyncio.TimeoutError:
        woken = False
    wake.clear()
    return woken
