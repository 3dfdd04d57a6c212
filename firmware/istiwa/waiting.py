"""A sleep that another task can cut short."""

import asyncio

if False:  # types only
    from typing import Any


async def _ring(task: "Any", span_ms: int) -> None:
    await asyncio.sleep_ms(span_ms)
    task.cancel()


async def nap(wake: asyncio.Event, span_ms: int) -> bool:
    """True if it was cut short. It holds less RAM than `wait_for` would."""
    task = asyncio.create_task(_ring(asyncio.current_task(), span_ms))
    try:
        await wake.wait()
        return True
    except asyncio.CancelledError:
        if not task.done():
            raise
        return False
    finally:
        task.cancel()
        wake.clear()
