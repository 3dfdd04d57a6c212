"""What the soak runs on the board: it keeps hold of the app, and does what the phone page does."""

# Only main.py knows which slot starts, so the rest waits until that has loaded its app.
_PRELUDE = """
import asyncio, builtins, sys, time
caller, events, lulls = (sys.modules["inside." + name] for name in ("caller", "events", "lulls"))
sys.modules["inside.port.flash"].traced = True
app = None

def importing(name, *rest, plain=builtins.__import__):
    module = plain(name, *rest)
    if name == "istiwa.app":
        builtins.__import__ = plain
        exec(%r, globals())
    return module
builtins.__import__ = importing
"""
_WATCH = """
from istiwa import jobs
from istiwa.app import App
from istiwa.player import trial
import istiwa.settings.items  # held, as by web.saving, so that every step knows the same class

def watched(self, *args, plain=App.__init__):
    global app
    plain(self, *args)
    app = self
    if %r:
        lulls.allow(app)
App.__init__ = watched

async def save(changes):
    async with jobs.turn:
        settings = (await jobs.run("settings.loading"))[0]
        settings.update(changes)
        events.emit("saving", changes=changes)
        try:
            await jobs.run("settings.storing", jobs, app.log, settings)
        except OSError:
            return events.emit("unsaved")
        events.emit("saved")
    await app.replan()

def set_by_hand(utc_ms):
    job = jobs.run("timekeeping.by_hand", app.timekeeper, utc_ms, time.ticks_ms(), "phone")
    asyncio.create_task(job)
"""
STARTED = "bool(globals().get('app') and app.config)"
TRUSTED = "bool(globals().get('app') and app.clock.trusted)"
PUT_OFF_LULLS = "__import__('sys').modules['inside.lulls'].put_off(%d)"


def prelude(lulls: bool, sabotage: str) -> str:
    return _PRELUDE % (_WATCH % lulls + sabotage)
