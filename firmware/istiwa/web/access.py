"""Who may change the clock: the mosque's password, sessions, and the brake on guessing."""

import asyncio
import hashlib
import os
from binascii import hexlify

from istiwa import BadInput, const

if False:  # types only
    from istiwa.store.files import State
    from istiwa.store.log import Log

MIN_PASSWORD_CHARS = const(8)
MAX_PASSWORD_CHARS = const(64)
_KEY = const("web")  # in the state file: {"rounds": n, "salt": text, "hash": hex}
_ROUNDS = const(1000)
_MAX_SESSIONS = const(4)
_SESSION_IDLE_MS = const(1_800_000)
_FREE_GUESSES = const(3)
_FIRST_WAIT_MS = const(5000)
_MAX_DOUBLINGS = const(6)


def forget_password(state: "State") -> None:
    if state.values.pop(_KEY, None):
        state.save()


def _random_hex() -> str:
    return hexlify(os.urandom(16)).decode()


async def derive(password: str, salt: str, rounds: int) -> str:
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
    for done in range(rounds):
        block = sha256(outer + sha256(inner + block).digest()).digest()
        total ^= int.from_bytes(block, "big")
        if not done % 4:
            await asyncio.sleep(0)
    return hexlify(total.to_bytes(32, "big")).decode()


class Access:
    def __init__(self, state: "State", log: "Log") -> None:
        self._state = state
        self._log = log
        self._sessions: "dict[str, int]" = {}  # token: ms left
        self.forgive()

    @property
    def claimed(self) -> bool:
        return _KEY in self._state.values

    def forgive(self) -> None:
        # Each is [the mosque's network, the access point]: someone guessing on the first can't
        # lock out the takmir who stands at the clock.
        self._guesses = [0, 0]
        self._wait_ms = [0, 0]

    def tick(self, elapsed_ms: int) -> bool:
        """Count down; True while anything is left to count."""
        for side in range(2):
            self._wait_ms[side] = max(0, self._wait_ms[side] - elapsed_ms)
        for token in self._sessions:
            self._sessions[token] -= elapsed_ms
            if self._sessions[token] <= 0:
                del self._sessions[token]
                break  # the dict has changed; the rest can wait a tick
        return bool(self._sessions) or any(self._wait_ms)

    def admits(self, token: str) -> bool:
        if not (self.claimed and token in self._sessions):
            return False
        self._sessions[token] = _SESSION_IDLE_MS
        return True

    def start_session(self) -> str:
        sessions = self._sessions
        if len(sessions) >= _MAX_SESSIONS:
            del sessions[min(sessions, key=lambda token: sessions[token])]
        token = _random_hex()
        sessions[token] = _SESSION_IDLE_MS
        return token

    def end_session(self, token: str) -> None:
        self._sessions.pop(token, None)

    async def check(self, guess: str, at_clock: bool, code: str = "") -> None:
        """Raise BadInput unless `guess` is the password, or else `code` where one is given."""
        wait_s = (self._wait_ms[at_clock] + 999) // 1000
        if wait_s:
            raise BadInput(f"too many tries: wait {wait_s} s", "wait", "", (wait_s,))
        # Counted before hashing, so that guesses sent together gain nothing.
        self._guesses[at_clock] += 1
        excess = self._guesses[at_clock] - _FREE_GUESSES
        if excess >= 0:
            self._wait_ms[at_clock] = _FIRST_WAIT_MS << min(excess, _MAX_DOUBLINGS)
        if code:
            right = guess == code
        else:
            stored = self._state.values[_KEY]
            right = await derive(guess, stored["salt"], stored["rounds"]) == stored["hash"]
        if not right:
            if excess == _FREE_GUESSES:
                self._log.add("web", "someone keeps guessing the password")
            raise BadInput("wrong password", "wrong_code" if code else "wrong_password")
        self._guesses[at_clock] = self._wait_ms[at_clock] = 0

    async def set_password(self, password: str) -> None:
        limits = (MIN_PASSWORD_CHARS, MAX_PASSWORD_CHARS)
        if not limits[0] <= len(password) <= limits[1]:
            message = "a password has {} to {} characters".format(*limits)
            raise BadInput(message, "password_length", "", limits)
        before = self._state.values.get(_KEY)
        salt = _random_hex()
        digest = await derive(password, salt, _ROUNDS)
        if self._state.values.get(_KEY) is not before:
            raise BadInput("the password was changed meanwhile", "login")
        self._state.values[_KEY] = {"rounds": _ROUNDS, "salt": salt, "hash": digest}
        self._sessions.clear()
        self._log.add("web", "password set")
        self._state.save()
