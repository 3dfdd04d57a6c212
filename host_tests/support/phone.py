"""A phone talking to a simulated clock's HTTP API."""

import hashlib
import http.client
import json
import socket
import time
from dataclasses import dataclass
from urllib.parse import urlsplit

from istiwa_tools.build.fonts import read_text
from support.mosque import seal

PASSWORD = "sandi masjid"
LOGIN_HEAD = b"POST /api/login HTTP/1.1\r\nHost: 192.168.1.50\r\nContent-Type: application/json\r\n"


def with_password(**state):
    """Files for a clock whose password is PASSWORD, with few rounds so that tests are quick."""
    digest = hashlib.pbkdf2_hmac("sha256", PASSWORD.encode(), b"salt", 8).hex()
    web = {"rounds": 8, "salt": "salt", "hash": digest}
    return {"state.json": seal({"format": 1, "web": web} | state)}


def eventually(condition, within_s=30):
    deadline = time.monotonic() + within_s
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never came true"
        time.sleep(0.02)
    return result


def panel_says(sim, *texts, within_s=240):
    """Runs on until the decoded panel has shown each of these."""
    unseen = set(texts)
    for _ in range(within_s):
        sim.run(1)
        frame = sim.panel()
        shown = read_text(frame.bitmap, frame.width, frame.height)
        if not (unseen := {text for text in unseen if text not in shown}):
            return True
    return False


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)

    @property
    def refusal(self):
        return self.status, self.json["error"]


class Phone:
    def __init__(self, sim):
        self.sim, self.token = sim, ""
        self.url = sim.page_url()
        if sim.events_of("wifi") == sim.events_of("access_point") == []:
            sim.run(10)  # until there is a network to come through
        sim.go_live()
        self.address = ("127.0.0.1", urlsplit(self.url).port)

    def send(self, method, path, body=None, **headers):
        usual = {"Authorization": "Bearer " + self.token, "Content-Type": "application/json"}
        connection = http.client.HTTPConnection(*self.address, timeout=60)
        try:
            named = {name.replace("_", "-"): value for name, value in headers.items()}
            connection.request(method, path, body, usual | named)
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())
        finally:
            connection.close()

    def get(self, route, **headers):
        return self.send("GET", "/api/" + route, **headers)

    def post(self, route, body=None, **headers):
        if not isinstance(body, bytes):
            body = json.dumps(body or {}, ensure_ascii=False).encode()
        return self.send("POST", "/api/" + route, body, **headers)

    def log_in(self, password=PASSWORD):
        reply = self.post("login", {"password": password})
        self.token = reply.json.get("token", "")
        return reply

    def connect(self, first_bytes=b""):
        client = socket.create_connection(self.address, timeout=60)
        client.sendall(first_bytes)
        return client

    def raw_status(self, request):
        with self.connect(request) as client:
            return int(client.recv(100).split()[1])
