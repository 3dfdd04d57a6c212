"""The job that starts all that needs the radio. Their tasks keep these modules in RAM."""

from istiwa.net import sntp, wifi
from istiwa.web import service

if False:  # types only
    from istiwa.app import App


async def run(app: "App") -> None:
    app.web = app.web or service.Service(app)
    service.Service.__init__ = None  # type: ignore[assignment,method-assign]  # its code can go
    app.supervisor.spawn("web", app.web.serve)
    for name, part in (("wifi", wifi), ("sntp", sntp), ("web", service)):
        app.supervisor.spawn(name, part.run, app)
