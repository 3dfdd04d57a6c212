"""The job that makes a plan. It stays in RAM under every stage, so it only calls them in turn."""

from istiwa import asset, jobs
from istiwa.store.plan_draft import Draft

if False:  # types only
    from istiwa.app import App


async def _write(app: "App", draft: Draft, urgent: bool, attempt: int) -> None:
    whole, notice = await jobs.run("settings.loading")
    if notice:
        app.log.add("error", notice)
        app.view.live[notice] = ()
        app.notice = notice
    head, days, settings = await jobs.run("preparing", app, whole, draft, urgent, attempt)
    # A day in UTC touches the local days on both sides, and their adzans the next ones.
    near = days and range(days[0] - 2, days[-1] + 3)
    almanac = await jobs.run("planner.almanac", jobs, whole, near)
    # Each stage needs all the RAM that it can get.
    messages = whole["mosque_name"], whole["announcements"]
    whole.clear()
    with open(asset(settings["language"] + ".words"), "rb") as file:
        words = [file.read(int(size)) for size in file.readline().split()]
    pictures = b""
    if settings["arabic"] or len(settings["pictures"]):
        pictures = await jobs.run("planner.pictures", settings, words, draft.write)
    head["pictures"] = draft.write(pictures)
    messages = await jobs.run("planner.messages", messages[0], messages[1], draft.write, pictures)
    del settings["arabic"], settings["pictures"], pictures
    scenes = await jobs.run("planner.scenes", words, draft.write)
    head["pages"] = scenes[3][:1], scenes[3][1:] if settings["latitude"] is None else None
    since_s = app.player.since_s
    if almanac:
        near = range(days[0] - 1, days[-1] + 2)
        pages = await jobs.run(
            "planner.pages", settings, almanac, words, draft.write, scenes[2], messages, near
        )
        del words, messages, file
        cue, since_s = not app.player.lost and app.player.cue, app.player.since_s
        playing = cue and (cue, app.view.plan, since_s)
        head.update(
            await jobs.run(
                "planner.cues", settings, almanac, draft.write, scenes, pages, days, playing
            )
        )
    del almanac, settings
    await jobs.run("adopting", app, draft, head, since_s)


async def run(app: "App", urgent: bool) -> bool:
    """If the flash won't take a plan, it tries a short one, and then one in RAM."""
    if app.player.lost or not urgent:  # or a phone has saved, and so has seen to it
        await jobs.run("naming", False)
    for attempt in range(3):
        draft = Draft()
        try:
            await _write(app, draft, urgent, attempt)
            break
        except OSError as error:
            if attempt == 2:
                raise
            app.log.failed("plan", error)
        finally:
            draft.close()
    return True
