"""Who may change the clock."""

import hashlib
import json
import re
from contextlib import ExitStack

from istiwa_tools import paths
from istiwa_tools.sim import WIFI
from support.phone import LOGIN_HEAD, PASSWORD, Phone, eventually

LOADED = "list(__import__('sys').modules)"


def stored_password(sim):
    return json.loads((sim.flash / "state.json").read_bytes()).get("web")


def test_every_route_but_signing_in_needs_a_session(phone):
    manual = (paths.PACKAGE.parents[1] / "docs" / "http-api.md").read_text()
    routes = re.findall(r"^\| `(GET|POST) /api/(\w+)`", manual[manual.index("## With `") :], re.M)
    assert len(routes) == 17  # the panel's too: its picture may show the access point's password
    for phone.token in ("", "0" * 32):
        replies = [phone.send(method, "/api/" + name) for method, name in routes]
        assert {reply.refusal for reply in replies} == {(401, "login")}


def test_a_provisioned_clock_cannot_be_claimed_from_the_mosques_wifi(clock):
    prankster = Phone(sim := clock(files={}))
    sim.set(phone_to="192.168.1.50")
    claim = {"new_password": "ha ha ha ha"}
    assert prankster.post("password", claim).refusal == (403, "button")
    assert prankster.log_in("").refusal == (403, "button")

    sim.press(3.5)
    sim.run(1)
    assert prankster.post("password", claim).refusal == (403, "wrong_code")
    assert prankster.post("password", claim, Host="192.168.4.1").refusal == (403, "wrong_code")
    assert not prankster.get("hello").json["claimed"]

    code = sim.events_of("access_point", open=True)[-1]["password"]
    assert prankster.post("password", {"new_password": PASSWORD, "code": code}).status == 200
    assert prankster.post("password", claim | {"code": code}).refusal == (403, "wrong_password")
    sim.run(5)
    assert not sim.events_of("access_point")[-1]["open"]


def test_the_password_is_stored_salted_and_hashed_and_survives_a_power_cut(clock):
    phone = Phone(sim := clock(settings=None, files={}))
    assert phone.post("password", {"new_password": "pendek"}).refusal == (400, "password_length")
    password = "é🕌" * 32  # longer than SHA-256's block
    assert phone.post("password", {"new_password": password}).status == 200
    first = stored_password(sim)
    expected = hashlib.pbkdf2_hmac("sha256", password.encode(), first["salt"].encode(), 1000)
    assert first == {"rounds": 1000, "salt": first["salt"], "hash": expected.hex()}

    sim.power_cut(5)
    sim.run(5)
    assert phone.post("password", {"password": password, "new_password": password}).status == 200
    assert stored_password(sim)["hash"] != first["hash"]


def test_a_password_that_the_flash_did_not_take_is_not_in_force(phone):
    phone.sim.set(flash="failing")
    change = {"password": PASSWORD, "new_password": "sandi baru"}
    assert phone.post("password", change).refusal == (400, "storage")
    phone.sim.press(10.5)  # nor is a reset by the button
    assert phone.get("status").status == 200
    assert (phone.log_in("sandi baru").status, phone.log_in().status) == (403, 200)


def test_a_fifth_session_ends_the_least_recently_used(phone):
    tokens = [phone.token] + [phone.log_in().json["token"] for _ in range(3)]
    phone.token = tokens[0]
    phone.get("status")
    phone.log_in()
    assert [phone.get("status").status for phone.token in tokens] == [200, 401, 200, 200]


def test_sessions_end(phone):
    other = Phone(phone.sim)
    other.log_in()
    assert other.post("logout").status == 200
    assert (other.get("status").status, phone.get("status").status) == (401, 200)

    change = {"password": PASSWORD, "new_password": "sandi baru"}
    other.token = other.post("password", change).json["token"]
    assert (other.get("status").status, phone.get("status").status) == (200, 401)
    assert phone.log_in().refusal == (403, "wrong_password")


def test_an_idle_session_lapses_and_the_code_is_unloaded(clock):
    phone = Phone(sim := clock(frame_ms=60000))
    phone.log_in()
    assert phone.get("settings").status == 200
    sim.run(31 * 60)
    assert [name for name in sim.evaluate(LOADED) if ".web." in name] == []
    assert phone.get("settings").status == 401
    phone.log_in()
    assert phone.post("settings", {"volume": 3}).status == 200


def test_no_request_leaves_its_own_code_in_the_heap_even_when_refused(clock):
    sim = clock(settings=None)
    sim.run(30)  # until the clock's own tasks have loaded all that they use
    phone = Phone(sim)
    phone.log_in()
    phone.get("status")
    before = set(sim.evaluate(LOADED))
    assert not [name for name in before if name.startswith("istiwa.settings.")]
    point = {"latitude": -6.9, "longitude": 107.6}
    for route, body, status in (
        ("coordinates", {"text": "-6,9 107,6"}, 200),
        ("preview", {"changes": point, "unix_ms": 1_800_000_000_000}, 200),
        ("text", {"text": "é"}, 200),
        ("settings", point, 200),
        ("settings", {"latitude": 6.9}, 400),
        ("restore", phone.get("settings").body, 200),
    ):
        assert phone.post(route, body).status == status
        eventually(lambda: set(sim.evaluate(LOADED)) <= before, 5)  # a save's plan is extended


def test_guessing_slows_down_but_cannot_lock_out_whoever_holds_the_button(phone):
    phone.sim.go_live(speed=0.1)
    assert [phone.log_in("tebak").status for _ in range(3)] == [403] * 3
    waits = []
    for _ in range(4):
        reply = phone.log_in()  # even the right one must wait, or it would still be an oracle
        assert reply.refusal == (429, "wait")
        waits += reply.json["values"]
        phone.sim.run(waits[-1] + 1)
        assert phone.log_in("tebak").status == 403
    assert all(most / 2 < wait <= most for wait, most in zip(waits, (5, 10, 20, 40), strict=True))
    phone.sim.press(3.5)
    phone.sim.run(1)
    assert phone.log_in().status == 200


def test_guesses_sent_together_gain_nothing(phone):
    phone.sim.run(2)
    phone.sim.pause()
    guess = LOGIN_HEAD + b'Content-Length: 16\r\n\r\n{"password":"x"}'
    with ExitStack() as stack:
        clients = [stack.enter_context(phone.connect(guess)) for _ in range(4)]
        phone.sim.go_live()
        statuses = sorted(client.recv(100).split()[1] for client in clients)
    assert statuses == [b"403", b"403", b"403", b"429"]


def test_only_the_button_resets_the_password(phone):
    sim = phone.sim
    sim.press(3.5)
    assert phone.post("password", {"new_password": "sandi baru"}).status == 403
    sim.press(10.5)
    assert stored_password(sim) is None
    assert phone.get("settings").status == 401
    phone.token = phone.post("password", {"new_password": "sandi baru"}).json["token"]
    assert phone.get("settings").json["place"] == "Kota Jakarta"


def test_other_sites_cannot_forge_a_request(phone):
    change = {"mosque_name": "forged"}
    for headers in (
        {"Origin": "http://prank.example"},
        {"Origin": "null"},
        {"Content_Type": "text/plain"},
        {"Content_Type": "text/plain; application/json"},
        {"Host": "prank.example", "Origin": "http://prank.example"},  # DNS rebinding
        {"Host": "192.168.1.50.prank.example"},
    ):
        assert phone.post("settings", change, **headers).refusal == (403, "foreign"), headers
        assert phone.post("login", {"password": PASSWORD}, **headers).status == 403
    preflight = phone.send("OPTIONS", "/api/settings", Origin="http://prank.example")
    assert not any(name.lower().startswith("access-control") for name in preflight.headers)
    assert phone.get("settings").json["mosque_name"] == ""
    assert phone.send("GET", "/").headers["X-Frame-Options"] == "DENY"
    assert phone.post("settings", change, Origin=phone.url.rstrip("/")).status == 200


def test_no_password_is_sent_back_or_logged(phone):
    secret = WIFI["wifi_password"]
    tried = ([secret], secret * 9, secret)
    said = [phone.post("settings", {"wifi_password": value}).body for value in tried]
    said += [phone.get(route).body for route in ("hello", "settings", "status", "log")]
    said += [line.encode() for line in phone.sim.console]
    assert not [text for text in said if secret.encode() in text or PASSWORD.encode() in text]
