"""An update by phone: what is refused, the trial, going back, and power cuts."""

import shutil
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from istiwa import VERSION
from istiwa_tools.boards import load_board
from istiwa_tools.build import signing
from istiwa_tools.build.tree import MANIFEST
from istiwa_tools.sim import Simulator, provisioned
from istiwa_tools.sim.releases import FAULTS, NEWER, newer_release
from support.phone import Phone
from support.updates import keyed, lose_module, signed, upload

BOARD = load_board("esp32-p10")
SMALL = {"istiwa/a/pt-BR.words": bytes(range(256)) * 3, MANIFEST: b'{"version":"9.1.0"}'}


def signed_in(sim):
    phone = Phone(sim)
    assert phone.log_in().status == 200
    sim.go_live(20)
    return phone


def code(sim):
    found = (path for path in sim.flash.glob("istiwa-*/**/*") if path.is_file())
    return {path.relative_to(sim.flash).as_posix(): path.read_bytes() for path in found}


def slot(sim):
    return (sim.flash / "istiwa-slot").read_bytes()


def starts(sim):
    return [line.split()[2] for line in sim.console if line.startswith("istiwa: up ")]


def in_b(files):
    return {"istiwa-b/" + name: content for name, content in files.items()}


def test_each_bad_file_is_refused_with_its_cause_and_nothing_changes(clock, key_file, tmp_path):
    sim = clock(files=keyed(key_file) | in_b(SMALL))
    phone, good, before = signed_in(sim), signed(BOARD, key_file, SMALL), code(sim)
    signing.new_key(tmp_path / "other")

    def altered(at):
        return good[:at] + bytes([good[at] ^ 1]) + good[at:][1:]

    outside = ("../main.py", "/main.py", "istiwa/../../settings.json", "a\\b", "", "a//b")
    refused = {
        "file": [b"", b"PK" + bytes(2000)],
        "key": [signed(BOARD, tmp_path / "other", SMALL)],
        "damaged": [*map(altered, (100, 280, 320, 440, 466, 475, 700, -25, -1)), good + b"\n"],
        "short": [good[:-1], good[:300], good[:12]],
        "board": [
            signed(load_board("esp32-max7219"), key_file, SMALL),
            signed(BOARD | {"buzzer": BOARD["buzzer"] | {"pin": 13}}, key_file, SMALL),
        ],
        "bytecode": [signed(BOARD, key_file, SMALL, "xtensawin")],
        "older": [signed(BOARD, key_file, SMALL, version="0.10.0")],
        "flash": [signed(BOARD, key_file, {f"f{n}": bytes(129) for n in range(600)} | SMALL)],
        "path": [signed(BOARD, key_file, {path: b"x"} | SMALL) for path in outside],
    }
    for cause, files in refused.items():
        for data in files:
            assert upload(phone, "check", data).refusal == (400, "update_" + cause)
    assert upload(phone, "install", good).refusal == (400, "update_unchecked")
    assert upload(phone, "install", altered(-1)).refusal == (400, "update_unchecked")
    assert phone.post("update/check", good, Content_Type="text/plain").refusal == (403, "foreign")
    assert phone.post("update/check", good, Authorization="").refusal == (401, "login")
    assert phone.post("update/check", Content_Length="2000000").status == 413
    assert (code(sim), slot(sim)) == (before, b"a")

    assert upload(phone, "check", good).json["other"] == NEWER
    assert upload(phone, "install", altered(-1)).refusal == (400, "update_damaged")
    sim.set(flash="garbling")
    assert upload(phone, "install", good).refusal == (400, "update_written")
    sim.set(flash="ok")
    assert not (sim.flash / "istiwa-b").exists()  # half a release would only take room
    assert phone.post("update/back").refusal == (400, "update_no_other")
    (sim.flash / "istiwa-key").unlink()
    reply = upload(phone, "check", good)
    assert reply.refusal == (400, "update_no_key") and "deploy --key" in reply.json["message"]
    assert slot(sim) == b"a"


def test_it_calls_the_adzan_meanwhile_restarts_after_the_prayer_and_can_go_back(clock, key_file):
    sim = clock(files=keyed(key_file), start="2027-01-04T11:59:30+07:00", frame_ms=5000)
    phone, release = signed_in(sim), newer_release(BOARD)
    data = signed(BOARD, key_file, release)
    assert upload(phone, "check", data).status == 200
    sim.pause()
    adzan = sim.now.replace(hour=12, minute=1, second=0, microsecond=0)
    sim.run((adzan - sim.now).total_seconds() - 3)
    with ThreadPoolExecutor() as pool:
        sending = pool.submit(upload, phone, "install", data)
        sim.go_live(0.5)  # or on a busy computer the adzan would come before the phone
        while not (sending.done() or (sim.flash / "istiwa-b").exists()):
            time.sleep(0.01)
        sim.go_live(20)
    assert sending.result().json["state"] == "restarting"
    (call,) = sim.events_of("phase", phase="adzan")
    writes = [event.time for event in sim.events_of("flash") if "istiwa-b" in event["path"]]
    assert writes[0] < call.time < writes[-1] and abs((call.time - adzan).total_seconds()) < 1
    assert upload(phone, "check", data).refusal == (409, "update_busy")
    assert code(sim).items() >= in_b(release).items()

    sim.pause()
    settings = sim.stored_settings()
    restart = sim.wait_for("boot", 3600).time
    phases = [event["phase"] for event in sim.events_of("phase") if event.time < restart]
    assert phases[-2:] == ["prayer", "idle"]
    for _ in range(3):  # a flickering supply is no crash
        sim.run(20)
        sim.power_cut(1)
    sim.run(500)
    assert slot(sim) == b"b1"
    sim.run(130)
    assert slot(sim) == b"b"

    phone = signed_in(sim)
    assert phone.get("update").json == {"state": "settled", "other": VERSION, "has_key": True}
    assert phone.post("settings", {"volume": 7}).status == 200
    assert phone.post("update/back").json["state"] == "restarting"
    sim.pause()
    sim.run(650)
    assert starts(sim) == [VERSION, *[NEWER] * 4, VERSION] and slot(sim) == b"a"
    assert sim.stored_settings() == settings | {"volume": 7}
    assert not [line for line in sim.console if " error " in line]


@pytest.mark.parametrize("fault", FAULTS)
def test_a_faulty_release_gives_way_to_the_one_before_which_says_so(clock, key_file, fault):
    files = keyed(key_file) | in_b(newer_release(BOARD, FAULTS[fault])) | {"istiwa-slot": b"b0"}
    sim = clock(files=files, frame_ms=5000)
    sim.run(200)
    assert slot(sim) == b"a!" and starts(sim)[-1] == VERSION
    assert "istiwa: error update_undone" in sim.console
    if fault == "can't plan":
        phone = signed_in(sim)
        assert phone.get("status").json["update"] == "went_back"
        assert phone.post("update/seen").json["state"] == "settled"


@pytest.mark.parametrize("state", [b"", b"\xff\xff", b"a", b"a!"])
def test_a_garbled_choice_of_slot_still_starts_the_one_release_there_is(clock, state):
    sim = clock(files=in_b(newer_release(BOARD)) | {"istiwa-slot": state}, frame_ms=5000)
    shutil.rmtree(sim.flash / "istiwa-a")
    sim.run(5)
    assert starts(sim) == [NEWER] and slot(sim) == b"b"


@pytest.mark.parametrize("fault", ["hangs as it loads", "has a task that crashes"])
def test_a_failed_trial_never_goes_back_to_an_empty_slot(clock, fault):
    files = in_b(newer_release(BOARD, FAULTS[fault])) | {"istiwa-slot": b"b0"}
    sim = clock(files=files, frame_ms=5000)
    (sim.flash / "istiwa-a" / MANIFEST).unlink()
    sim.run(50)
    assert slot(sim) == b"b"


def test_a_settled_release_that_the_flash_has_damaged_gives_way(clock):
    sim = clock(files=in_b(newer_release(BOARD)), frame_ms=5000)
    lose_module(sim, "player/tick")
    sim.run(5)
    assert starts(sim) == [NEWER] and slot(sim) == b"b!"
    assert "istiwa: error update_undone" in sim.console


# Before each change to the flash, notes what a power cut would leave. Files are never rewritten.
SNAPSHOTS = """
import sys
ffi = sys.modules["inside.power"].ffi
flash, system = sys.modules["inside.port.flash"], ffi.open(None).func("i", "system", "s")
def commit(plain=flash._commit):
    system("cp -al %%s $(mktemp -d -p %s)/flash" %% flash.world.setup["flash"])
    plain()
flash._commit = commit
"""


def test_a_cut_at_any_write_leaves_one_whole_release_that_calls_the_adzan(key_file, tmp_path):
    broken = newer_release(BOARD, FAULTS["can't be imported"])
    files = keyed(key_file) | in_b(SMALL)
    start = "2027-01-04T09:00:00+07:00"
    options = {"start": start, "frame_ms": 5000, "prelude": SNAPSHOTS % tmp_path}
    with Simulator(BOARD, provisioned(), files=files, **options) as sim:
        phone, old = signed_in(sim), {n: data for n, data in code(sim).items() if "-a/" in n}
        for step in ("check", "install"):
            assert upload(phone, step, signed(BOARD, key_file, broken)).status == 200
        sim.pause()
        sim.run(120)
        assert slot(sim) == b"a!"
        settings = sim.stored_settings()
    left = {
        frozenset(
            (p.relative_to(at).as_posix(), p.read_bytes()) for p in at.rglob("*") if p.is_file()
        )
        for at in tmp_path.glob("*/flash")
    }
    assert {dict(files)["istiwa-slot"] for files in left} == {b"a", b"b0", b"b1", b"b2", b"a!"}
    assert len(left) > 2 * len(broken)
    for files in map(dict, left):
        assert files.items() >= old.items()
        if files.get("istiwa-b/" + MANIFEST):
            assert any(files.items() >= in_b(whole).items() for whole in (broken, SMALL))
        with Simulator(BOARD, files=files, start="2027-01-04T12:00:30+07:00", frame_ms=5000) as sim:
            sim.run(31)
            assert sim.events_of("phase", phase="adzan") and sim.events_of("buzzer")
            assert starts(sim) == [VERSION] and sim.stored_settings() == settings
