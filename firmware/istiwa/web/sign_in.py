"""A job: who may log in or set the password, and the brake on guessing."""

import asyncio
import hashlib
import os
import time
from binascii import hexlify

from istiwa import BadInput, const, jobs
from istiwa.web.values import text_of

if False:  # types only
    from typing import Any

    from istiwa.web.service import Request, Service

PASSWORD_CHARS = (8, 64)
_KEY = const("web")  # in the state file: {"rounds": n, "salt": text, "hash": hex}
_ROUNDS = const(1000)
_MAX_SESSIONS = const(4)
_SESSION_MS = const(1_800_000)
_FREE_GUESSES = const(3)
_FIRST_WAIT_MS = const(5000)
_MAX_DOUBLINGS = const(6)


async def derive(password: str, salt: str, count: int) -> str:
    """PBKDF2-HMAC-SHA256 (RFC 8018), which the boards lack, a few rounds per turn of the loop."""
    sha256 = hashlib.sha256
    key = password.encode()
    if len(key) > 64:
        key = sha256(key).digest()
    key += bytes(64 - len(key))
    inner = bytes([byte ^ 0x36 for byte in key])
    outer = bytes([byte ^ 0x5C for byte in key])
    block = salt.encode() + b"\0\0\0\1"
    total = 0
    for done in range(count):
        block = sha256(outer + sha256(inner + block).digest()).digest()
        total ^= int.from_bytes(block, "big")
        if not done % 4:
            await asyncio.sleep_ms(0)
    return hexlify(total.to_bytes(32, "big")).decode()


async def _check(web: "Service", text: str, at_clock: int, code: str) -> None:
    """Raises BadInput unless `text` is the password, or else `code` where one is given.

    The mosque's network and the access point are counted apart, so that someone guessing on the
    first can't lock out the takmir who stands at the clock.
    """
    now = time.ticks_ms()
    wait_s = (time.ticks_diff(web.deadlines.get(at_clock, now), now) + 999) // 1000
    if wait_s > 0:
        raise BadInput("too many tries: wait %d s" % wait_s, "wait", "", (wait_s,))
    web.guesses[at_clock] += 1
    excess = web.guesses[at_clock] - _FREE_GUESSES
    if excess >= 0:
        web.deadlines[at_clock] = time.ticks_add(now, _FIRST_WAIT_MS << min(excess, _MAX_DOUBLINGS))
    if code:
        right = text == code
    else:
        stored = web.app.state.values[_KEY]
        right = await derive(text, stored["salt"], stored["rounds"]) == stored["hash"]
    if not right:
        if excess == _FREE_GUESSES:
            web.app.log.add("web", "someone keeps guessing the password")
        raise BadInput("wrong password", "wrong_code" if code else "wrong_password")
    web.guesses[at_clock] = 0
    web.deadlines.pop(at_clock, None)


async def run(web: "Service", request: "Request") -> "dict[str, Any]":
    changes, at_clock = request.route == b"POST password", request.at_clock
    if request.size:
        raise BadInput("the body is too long for a password", "bad_request")
    values = await jobs.run("web.body", web, request)
    app = web.app
    hotspot = app.wifi and app.wifi.hotspot
    before = app.state.values.get(_KEY)
    if before:
        await _check(web, text_of(values, "password"), int(at_clock), "")
    elif not (changes and hotspot):
        raise BadInput("no password is set: hold the clock's button for 3 s to set one", "button")
    elif not at_clock:
        await _check(web, text_of(values, "code"), 0, hotspot.password)
    if changes:
        password, salt = text_of(values, "new_password"), hexlify(os.urandom(16)).decode()
        if not PASSWORD_CHARS[0] <= len(password) <= PASSWORD_CHARS[1]:
            text = "a password has %d to %d characters" % PASSWORD_CHARS
            raise BadInput(text, "password_length", "", PASSWORD_CHARS)
        stored = {"rounds": _ROUNDS, "salt": salt, "hash": await derive(password, salt, _ROUNDS)}
    if app.state.values.get(_KEY) is not before:
        raise BadInput("the button has reset the password meanwhile", "login")
    if changes:
        try:
            app.state.update(_KEY, stored)
        except OSError as error:
            raise BadInput("the password could not be stored: " + repr(error), "storage")
        app.log.add("web", "password set")
        app.view.live.pop("password_reset", None)
        if hotspot and not at_clock and not before:
            hotspot.close_soon()  # it was opened only to show the code
    now, token = time.ticks_ms(), hexlify(os.urandom(16))
    sessions = [
        (time.ticks_diff(end, now), key) for key, end in web.deadlines.items() if type(key) is bytes
    ]
    for _, key in sorted(sessions)[: None if changes else 1 - _MAX_SESSIONS]:
        del web.deadlines[key]
    web.deadlines[token] = time.ticks_add(now, _SESSION_MS)
    return {"token": token.decode()}
