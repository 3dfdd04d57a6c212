"""Phones, as generators: each yields a request and is sent its reply, so that two can overlap."""

import json
import re

from heap.board import Failure

_PATIENCE_S = 60
_BROWSER = (
    "User-Agent: Mozilla/5.0 (Linux; Android 14; SM-A155F) AppleWebKit/537.36 (KHTML, like Gecko) "
    "Chrome/131.0.0.0 Mobile Safari/537.36\r\nAccept: */*\r\nAccept-Encoding: gzip, deflate\r\n"
    "Accept-Language: id-ID,id;q=0.9,en-US;q=0.8,en;q=0.7\r\nConnection: keep-alive\r\n"
)


class Phone:
    def __init__(self, board):
        self._board, self.token = board, ""

    def send(self, method, path, body=b"", host="", expect=(200,), kind="json"):
        host = host or self._board.address
        head = f"{method} {path} HTTP/1.1\r\nHost: {host}\r\n{_BROWSER}"
        if self.token:
            head += f"Authorization: Bearer {self.token}\r\n"
        if method == "POST":
            head += f"Origin: http://{host}\r\nContent-Type: application/{kind}\r\n"
            head += f"Content-Length: {len(body)}\r\n"
        status, reply = yield head.encode() + b"\r\n" + body
        if status not in expect:
            raise Failure(f"{method} {path} got {status or 'no whole reply'} {reply[:300]}")
        return reply

    def get(self, route):
        return self.send("GET", "/api/" + route)

    def post(self, route, body=None, **options):
        if not isinstance(body, bytes):
            body = json.dumps(body or {}, ensure_ascii=False, separators=(",", ":")).encode()
        return json.loads((yield from self.send("POST", "/api/" + route, body, **options)))


def _reply(connection):
    """Its status and body, once it is whole."""
    head, ended, body = bytes(connection.sent).partition(b"\r\n\r\n")
    length = re.search(rb"(?i)\ncontent-length: *(\d+)", head)
    if ended and (len(body) >= int(length[1]) if length else connection.closed):
        return int(head.split()[1]), body
    return (0, head) if connection.closed else None


def together(board, *visits):
    """Runs the visits at once, and gives what each returns."""
    results, open_now, seen = {}, {}, {}

    def proceed(visit, reply):
        try:
            request = visit.send(reply)
        except StopIteration as end:
            results[visit] = end.value
            return
        if not board.listener(80):
            raise Failure("nothing listens for a phone")
        open_now[visit] = board.connect(request)

    def answered():
        for visit, connection in open_now.items():
            state = len(connection.sent), connection.closed
            if seen.get(connection) != state:
                seen[connection] = state
                if reply := _reply(connection):
                    return visit, reply
        return None

    for visit in visits:
        proceed(visit, None)
    while open_now:
        found = board.run(_PATIENCE_S, answered)
        if not found:
            raise Failure(f"a phone has had no reply in {_PATIENCE_S} s")
        open_now.pop(found[0]).hung_up = True
        proceed(*found)
    return [results[visit] for visit in visits]
