"""A sleep that another task can cut short."""

import asyncio


async def nap(wake: asyncio.Event, longest_ms: int) -> None:
    try:
        await asyncio.wait_for_ms(wake.wait(), longest_ms)
    except asyncio.TimeoutError:
        pass
    wake.clear()
