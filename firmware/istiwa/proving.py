"""A job: the trial of a new release. main.py counts its crashes; this finds its quieter faults."""

import asyncio
import sys

from istiwa import const, jobs

if False:  # types only
    from istiwa.app import App

_ROUND_MS = const(20_000)
_VISIT_MS = const(60_000)
_ROUNDS = const(30)
_MOST_FAULTS = const(3)


async def run(app: "App", radio: bool) -> None:
    done, count, at = False, 0, 0
    while count + app.supervisor.crashes < _MOST_FAULTS and (at < _ROUNDS or not done):
        await asyncio.sleep_ms(_ROUND_MS)
        at += 1
        try:
            # A phone comes first, and the heap has no room for both.
            if not (done or (radio and app.web.idle_ms < _VISIT_MS)):
                if await jobs.aside("replanning", app, False):
                    done = not radio or await jobs.run("web.self_check", app.web)
        except Exception as error:
            sys.print_exception(error)
            app.log.failed("update", error)
            count += 1
    done = count + app.supervisor.crashes < _MOST_FAULTS
    if await jobs.run("store.slots", app.log, done) and not done:
        await jobs.run("hardware.restart", app, app.supervisor.crashes > 0)
