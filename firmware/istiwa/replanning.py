"""The job that makes a plan. It stays in RAM under every stage, so it only calls them in turn."""

from istiwa import asset, const, jobs
from istiwa.store.plan_draft import Draft

if False:  # types only
    from typing import Any

    from istiwa.app import App

_ENOSPC = const(28)
_TIGHT_BYTES = const(4096)
# The attempts, as in preparing.py.
_IN_SPARE = const(2)
_SHORT = const(3)
_IN_RAM = const(4)


async def _write(app: "App", draft: Draft, urgent: bool, attempt: int, day: int) -> None:
    whole, notice = await jobs.run("settings.loading")
    if notice:
        app.log.add("error", notice)
        app.view.live[notice] = ()
        app.notice = notice
    head, days, settings = await jobs.run("preparing", app, whole, draft, urgent, attempt, day)
    # A day in UTC touches the local days on both sides, and their adzans the next ones.
    near = days and range(days[0] - 2, days[-1] + 3)
    almanac = await jobs.run("planner.almanac", jobs, whole, near)
    # Each stage needs all the RAM that it can get.
    whole.clear()
    if head["bells"]:
        near = range(days[0] - 1, days[-1] + 2)
        try:
            head["bells"] = await jobs.run(
                "planner.occasions", jobs, settings, almanac, draft.write, near, lambda *_: None
            )
        except (LookupError, TypeError, ValueError) as error:  # an entry from a later release
            head["bells"] = 0
            app.log.failed("plan", error)
    words: Any = [asset(settings["language"] + ".words")]
    if not 0 < jobs.collect_bytes <= _TIGHT_BYTES:  # there is room, and this is quicker
        with open(words[0], "rb") as file:
            words = [file.read(int(size)) for size in file.readline().split()]
    scenes, texts = await jobs.run(
        "planner.wording", jobs, settings, almanac, words, draft.write, days, head
    )
    since_s = app.player.since_s
    if almanac:
        near = range(days[0] - 1, days[-1] + 2)
        pages = await jobs.run(
            "planner.pages", settings, almanac, words, draft.write, scenes[2], texts, near
        )
        del words, texts, settings["pages"], settings["page_s"]
        cue, since_s = not (day or app.player.lost) and app.player.cue, app.player.since_s
        playing = cue and (cue, app.view.plan, since_s)
        head.update(
            await jobs.run(
                "planner.cues", settings, almanac, draft.write, scenes, pages, days, playing
            )
        )
    del almanac, settings
    await jobs.run("adopting", app, draft, head, None if day else since_s)


async def run(app: "App", urgent: bool, day: int = 0) -> bool:
    """If the flash won't take a plan, it makes room, then tries a short one, and then one in RAM.

    A plan around a `day` is for a phone to look at, and is not played.
    """
    if app.player.lost or not urgent:  # or a phone has saved, and so has seen to it
        await jobs.run("naming", False)
    attempt = 0
    while True:
        draft = Draft()
        try:
            await _write(app, draft, urgent, attempt, day)
            break
        except OSError as error:
            if error.errno != _ENOSPC or attempt >= _IN_SPARE:
                if day or attempt == _IN_RAM:
                    raise
                app.log.failed("plan", error)
                attempt = max(attempt, _IN_SPARE)
            attempt += 1
        except BaseException:
            if draft.lent and app.view.plan:  # it gave way, and the next try has to make the copy
                app.view.plan.head["renew_s"] = 1
            raise
        finally:
            draft.close()
    if attempt >= _SHORT:
        await jobs.run("settings.loading")  # which makes the copy again, if there is room now
    return True
