"""Who may log in, and who may set the password."""

from istiwa import BadInput
from istiwa.web.values import member

if False:  # types only
    from typing import Any

    from istiwa.web.service import WebService


async def sign_in(web: "WebService", name: str, given: "dict[str, Any]", at_clock: bool) -> object:
    access = web.access
    claimed = access.claimed
    if claimed:
        await access.check(member(given, "password", ""), at_clock)
    elif name == "login" or not web.hotspot:
        raise BadInput("no password is set: hold the clock's button for 3 s to set one", "button")
    elif not at_clock:
        await access.check(member(given, "code", ""), False, web.hotspot.password)
    if name == "password":
        await access.set_password(member(given, "new_password", ""))
        web.app.view.notice = web.app.notice  # in place of "password_reset"
    if web.hotspot and not at_clock and not claimed:
        web.hotspot.close_soon()  # it was opened only to show the code
    return {"token": access.start_session()}
