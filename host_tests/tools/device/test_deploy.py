import json
import os
import pty
import random
import re
import select
import socket
import threading
import tty
from contextlib import contextmanager
from pathlib import Path

import pytest

from istiwa import VERSION, settings
from istiwa.store.files import unseal
from istiwa_tools.boards import load_board
from istiwa_tools.build import bundle, signing
from istiwa_tools.build.slots import slot_blocks
from istiwa_tools.build.tree import MANIFEST, fingerprint, manifest_in, release_files
from istiwa_tools.device import link
from istiwa_tools.geo import places
from istiwa_tools.sim.interpreter import architecture
from support import tables
from support.mosque import jakarta, seal
from support.serial_board import PICO_W_BLOCKS, files_in, folders_in, image_of

DATA = {"settings.json", "settings.bak", "state.json", "log.txt", "plan.bin"}
FORMAT_1 = Path(__file__).parents[2] / "data" / "formats" / "1"


@pytest.fixture
def deploy(cli):
    return lambda board, *words, name="picow-p10": cli(
        "deploy", "--board", name, "--port", board.port, *words
    )


def code_of(files):
    return {name: content for name, content in files.items() if name not in DATA}


def in_slot(files, letter):
    start = f"istiwa-{letter}/"
    return {
        name.removeprefix(start): data for name, data in files.items() if name.startswith(start)
    }


def older(first_deploy):
    """That clock as an earlier release left it: with other modules, a password and a stray file."""
    state = unseal(first_deploy.files["state.json"]) | {"kept": "a password's hash"}
    changes = {
        "istiwa-a/" + MANIFEST: first_deploy.files["istiwa-a/" + MANIFEST].replace(
            VERSION.encode(), b"0.9.0"
        ),
        "istiwa-a/retired/module.mpy": b"M\x06",
        "istiwa-a/board.json": first_deploy.files["istiwa-a/board.json"] + b"\n",
        "notes.txt": b"the takmir's own",
        "state.json": seal(state),
    }
    return image_of(changes, base=first_deploy.image)


def test_a_blank_board_becomes_a_running_clock(first_deploy):
    assert first_deploy.output.splitlines()[-1] == f"Running   Istiwa {VERSION}"
    assert "100% of" in first_deploy.output
    assert first_deploy.resets == ["reset"]
    assert not first_deploy.panel.dark
    assert unseal(first_deploy.files["settings.json"])["place"] == "Kota Bandung"


def test_a_deploy_during_prayer_says_why_the_panel_is_dark(first_deploy, plug, deploy):
    board = plug("picow-p10", first_deploy.image, start="2027-01-04T12:09:00+07:00")
    status, out, _ = deploy(board)
    assert status == 0 and out.endswith("; the panel is dark on purpose during prayer\n")
    board.run(2)
    assert board.ask("panel").dark


def test_the_rtc_is_set_in_utc_to_a_few_milliseconds(first_deploy):
    assert abs(first_deploy.rtc_error_s) < 0.02


def test_build_writes_the_same_files(first_deploy, cli, tmp_path):
    assert cli("build", "--board", "picow-p10", "--out", tmp_path)[0] == 0
    built = {
        path.relative_to(tmp_path).as_posix(): path.read_bytes()
        for path in tmp_path.rglob("*")
        if path.is_file()
    }
    deployed = code_of(first_deploy.files)
    assert built.keys() == deployed.keys()
    # The simulated board gets its machine code for this computer's processor.
    differing = {name for name in built if built[name] != deployed[name]}
    assert differing == {"istiwa-a/" + bundle.PATH, "istiwa-a/" + MANIFEST}


def test_a_table_is_checked_at_the_clocks_own_place(clock, deploy, tmp_path):
    rows = tables.rows(places.find("Kota Bandung").settings(), "2027-01-01", 31)
    (tmp_path / "table.csv").write_text(tables.text(rows))
    board = clock()
    assert deploy(board, "--table", tmp_path / "table.csv")[0] == 0
    (entry,) = json.loads(board.files["settings.json"])["timetable"]
    assert entry.startswith("2027-01 - " + rows[0]["subuh"].replace(":", ""))
    status, _, err = deploy(board, "--place", "kota surabaya")
    assert (status, "--table none" in err) == (2, True)


def test_an_update_goes_on_trial_beside_the_old_release_and_keeps_the_mosques_data(
    first_deploy, clock, deploy, cli
):
    image = older(first_deploy)
    board = clock(image)
    status, out, _ = deploy(board)
    assert status == 0 and "Kota Bandung" in out and "2 sent" in out and "0.9.0 comes back" in out
    for _ in range(2):  # each restart would count as a crash, were it not ours
        assert "on trial" in cli("doctor", "--port", board.port)[1]
    files = board.files
    assert in_slot(files, "b") == in_slot(first_deploy.files, "a")
    assert in_slot(files, "a") == in_slot(files_in(image), "a")
    assert (files["istiwa-slot"], files["notes.txt"]) == (b"b1", b"the takmir's own")
    assert files["settings.json"] == first_deploy.files["settings.json"]
    assert unseal(files["state.json"])["kept"] == "a password's hash"


def first_release():
    """Its files by name and size, with a mosque's data. Its main.py only holds the watchdog."""
    sizes = json.loads((FORMAT_1 / "tree.json").read_text())
    files = {name: random.Random(name).randbytes(size) for name, size in sizes.items()}
    files["board.json"] = (FORMAT_1 / "board.json").read_bytes()
    files["main.py"] = (
        b"import machine, time\nprint('istiwa: up 1.0.0')\nw = machine.WDT(timeout=8000)\n"
        b"while True:\n    w.feed()\n    time.sleep(1)\n"
    )
    listed = {name: fingerprint(content) for name, content in files.items()}
    files[manifest_in("")] = json.dumps({"format": 1, "version": "1.0.0", "files": listed}).encode()
    stored = (FORMAT_1 / "settings.json").read_bytes()
    state = (FORMAT_1 / "state.json").read_bytes()
    return image_of(files | {"settings.json": stored, "settings.bak": stored, "state.json": state})


def test_a_clock_of_the_first_release_is_backed_up_and_upgraded_whole(
    first_deploy, clock, deploy, cli, tmp_path
):
    board, backup = clock(first_release()), tmp_path / "backup.json"
    old = {name: unseal(board.files[name]) for name in ("settings.json", "state.json")}
    assert cli("backup", backup, "--port", board.port)[0] == 0
    assert json.loads(backup.read_bytes())["mosque_name"] == old["settings.json"]["mosque_name"]
    assert "earlier release" in cli("restore", backup, "--port", board.port)[2]
    assert "earlier release" in cli("doctor", "--port", board.port)[1]

    status, out, _ = deploy(board)
    assert status == 0 and "Kota Jakarta" in out and "Moved" not in out
    assert code_of(board.files) == code_of(first_deploy.files)
    assert folders_in(board.image) == folders_in(first_deploy.image)
    stored, state = (unseal(board.files[name]) for name in old)
    announcements = old["settings.json"].pop("announcements")
    assert stored.items() >= old["settings.json"].items()
    for now, before in zip(stored["announcements"], announcements, strict=True):
        assert now.items() >= before.items()
    assert state["web"] == old["state.json"]["web"]
    assert state["time"]["drift_ppb"] == old["state.json"]["time"]["drift_ppb"]


def test_a_fresh_deploy_leaves_nothing_of_the_last_mosque(first_deploy, clock, deploy):
    last = settings.stored_form(jakarta(mosque_name="Al-Falah", wifi_password="rahasia123"))
    changes = dict.fromkeys(["settings.json", "settings.bak", "settings.bad", "~~draft"], last)
    changes |= {"state.json": seal({"web": {"hash": "rahasia123"}}), "log.old": b"Al-Falah"}
    board = clock(image_of(changes, base=first_deploy.image))
    assert "for another mosque, deploy with --fresh" in deploy(board, "--place", "Kota Ambon")[1]
    assert deploy(board, "--fresh", "--place", "Kota Bogor")[0] == 0
    board.run(10)
    assert unseal(board.files["settings.json"])["place"] == "Kota Bogor"
    assert not re.search(b"Al-Falah|rahasia123", b"".join(board.files.values()))


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("pico2w-p10", {}),
        ("esp32s3-p10", {"model": "Generic ESP32S3 module with ESP32S3", "version": (1, 27, 0)}),
    ],
)
def test_a_roomier_board_is_deployed_over_a_program_with_a_watchdog(plug, deploy, name, options):
    theirs = b"import machine, time\nmachine.WDT(timeout=8000)\ntime.sleep(7)"
    board = plug(name, image_of({"main.py": theirs}, blocks=512), latency_s=0.05, **options)
    status, out, _ = deploy(board, "--place", "Kota Bogor", name=name)
    assert status == 0 and out.endswith(f"Istiwa {VERSION}\n") and board.resets == ["reset"]
    board.run(4)
    assert not board.ask("panel").dark


def test_it_outlasts_the_watchdog_and_ctrl_cs_that_a_callback_swallows(clock, deploy):
    board = clock(deaf_ctrl_c=2, latency_s=0.115, rtc_error_s=-400)
    began = board.sim.now
    status, out, _ = deploy(board, "--method", "mwl")
    assert status == 0 and "none changed" in out and "6.7 min behind this computer" in out
    assert (board.sim.now - began).total_seconds() > 16
    assert board.resets == ["reset"]
    settings = unseal(board.files["settings.json"])
    assert (settings["method"], settings["place"]) == ("mwl", "Kota Bandung")
    assert abs(board.ask("rtc_error_s")) < 0.2


def test_a_pulled_cable_leaves_the_old_clock_which_starts_again_by_itself(
    first_deploy, clock, deploy
):
    board = clock(image_of({"istiwa-a/retired.mpy": b"old"}, base=first_deploy.image))
    board.unplug_when = lambda received: b"reply(close(" in received
    status, _, err = deploy(board)
    assert status == 2 and "check the cable" in err
    assert board.ask("panel").dark
    assert "istiwa: up" in board.run(62)
    assert board.files["istiwa-a/retired.mpy"] == b"old"

    board.unplug_when = lambda received: False
    assert deploy(board)[0] == 0
    assert in_slot(board.files, "b") == in_slot(first_deploy.files, "a")


def test_a_copy_that_arrives_damaged_is_not_installed(first_deploy, clock, deploy):
    before = image_of({"istiwa-a/retired.mpy": b"old"}, base=first_deploy.image)
    board = clock(before)
    board.garble = lambda data: data.replace(b"], b'S", b"], b'T")
    status, _, err = deploy(board)
    assert status == 2 and "arrived damaged" in err
    board.settle()
    assert board.console.count(b"istiwa: up") == 2
    assert code_of(board.files).items() >= code_of(files_in(before)).items()
    assert MANIFEST not in in_slot(board.files, "b")


def test_first_words_lost_while_usb_reconnects_are_no_failure(clock, deploy, monkeypatch):
    monkeypatch.setattr(link, "RECONNECT_S", 1)
    board = clock(lose_first_words=True)
    status, out, _ = deploy(board)
    assert status == 0 and out.endswith(f"Istiwa {VERSION}\n")
    assert board.console.count(b"istiwa: up") == 3  # at power-on, unheard, and heard


def test_another_board_file_is_pointed_out_and_its_unused_modules_go(clock, deploy):
    board = clock()
    status, out, _ = deploy(board, name="pico-p10")
    assert status == 0 and "was wired as picow-p10, and will now be pico-p10" in out
    built = release_files(load_board("pico-p10"), architecture())
    assert in_slot(board.files, "b") == built
    assert not in_slot(board.files, "a") and "Trial" not in out  # that would drive other pins


@contextmanager
def on_a_pty(board):
    """The board behind a real terminal device, as a USB adapter gives."""
    master, slave = pty.openpty()
    tty.setraw(slave)
    done = threading.Event()

    def relay():
        with socket.create_connection(("127.0.0.1", int(board.port.rpartition(":")[2]))) as far:
            far.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while not done.is_set():
                for ready in select.select([master, far], [], [], 0.05)[0]:
                    if ready is far:
                        os.write(master, far.recv(4096))
                    else:
                        far.sendall(os.read(master, 4096))

    thread = threading.Thread(target=relay)
    thread.start()
    try:
        yield os.ttyname(slave)
    finally:
        done.set()
        thread.join()
        os.close(master)
        os.close(slave)


def test_another_programs_files_are_kept_aside_on_an_esp32(plug, cli):
    theirs = {
        "boot.py": b"import machine, time\nw = machine.WDT(timeout=5000)\n"
        b"while True:\n    w.feed()\n    time.sleep(1)\n",
        "main.py": b"print('weather station')\n",
        "settings.json": b'{"city": "Bogor"}',
        "log.txt/picture": b"a folder in the way",
    }
    board = plug("esp32-max7219", image_of(theirs | {"sensor.py": b"# harmless"}, blocks=512))
    with on_a_pty(board) as port:
        status, out, _ = cli("deploy", "--board", "esp32-max7219", "--port", port)
    assert status == 0
    assert "main.py was not ours, and is now before-istiwa/main.py" in out
    assert "no place is set" in out
    files = board.files
    assert {name: files.get(f"before-istiwa/{name}") for name in theirs} == theirs
    assert "sensor.py" in files and "boot.py" not in files and "settings.bad" not in files
    assert board.resets == ["reset"]


@pytest.mark.parametrize("lose_first_words", [False, True])
def test_a_clock_that_does_not_come_up_is_reported_with_its_error(
    first_deploy, clock, deploy, monkeypatch, lose_first_words
):
    monkeypatch.setattr(link, "RECONNECT_S", 1)
    boot = b"import os\n__import__('sys').modules['istiwa.app'] = os"
    image = image_of({"boot.py": boot}, base=first_deploy.image)
    status, _, err = deploy(clock(image, lose_first_words=lose_first_words))
    assert status == 2 and "did not start" in err and err.endswith("can't import name run\n")


@pytest.mark.parametrize(
    ("name", "board", "advice"),
    [
        ("esp32-p10", {}, "wrong chip: esp32-p10 is for an ESP32, but this is a Raspberry Pi Pico"),
        ("pico-p10", {"board": "pico2-p10"}, "wrong chip"),
        ("esp32-p10", {"model": "Generic ESP32S3 module with ESP32S3"}, "wrong chip"),
        (
            "pico2-p10",
            {"board": "pico2-p10", "model": "Raspberry Pi Pico2 with RP2350-RISCV"},
            "needs the Arm image",
        ),
        ("esp32-p10", {"model": "Generic ESP32 module with SPIRAM with ESP32"}, "keeps GPIO 17"),
        ("picow-p10", {}, "needs Wi-Fi"),
        ("pico-p10", {"version": (1, 22, 2), "mpy": 6 | 2 << 8 | 4 << 10}, "run `istiwa flash"),
        ("pico-p10", {"version": (1, 26, 1)}, "needs 1.27 or later: run `istiwa flash"),
    ],
)
def test_an_unfit_board_is_left_running_as_it_was(plug, deploy, name, board, advice):
    image = image_of({"main.py": b"print('theirs')"})
    board = plug(image=image, **{"board": "pico-p10"} | board)
    status, _, err = deploy(board, name=name)
    assert status == 2 and advice in err and err.count("\n") == 1
    board.settle()
    assert board.image == image and board.console.count(b"theirs") == 2


def test_the_clock_is_not_stopped_until_the_files_are_built(clock, deploy, monkeypatch):
    monkeypatch.setattr("istiwa_tools.languages.board_module", lambda: b"def (")
    board = clock()
    status, _, err = deploy(board)
    assert status == 2 and "languages.py does not compile" in err
    assert b"KeyboardInterrupt" not in board.console and not board.resets


def test_too_little_flash_changes_nothing(plug, deploy):
    image = image_of({"video.bin": bytes(500_000)})
    board = plug("picow-p10", image)
    status, _, err = deploy(board)
    assert status == 2 and "too little flash" in err and "has 348 KB" in err
    assert board.image == image


@pytest.mark.parametrize(
    "words", [("--place", "Atlantis"), ("--method", "custom"), ("--settings", "absent.json")]
)
def test_bad_settings_are_refused_before_a_board_is_sought(cli, words):
    status, _, err = cli("deploy", "--board", "esp32-p10", *words)
    assert status == 2 and "no board" not in err and err.count("\n") == 1


def test_the_old_release_gives_way_where_both_would_leave_no_room_to_plan(
    first_deploy, clock, deploy
):
    release = slot_blocks(in_slot(first_deploy.files, "a"))
    video = bytes((PICO_W_BLOCKS - 2 * release - 18) * 4000)
    board = clock(image_of({"video.bin": video, "plan.bin": None}, base=older(first_deploy)))
    status, out, _ = deploy(board)
    assert status == 0 and "Trial" not in out and board.files["istiwa-slot"] == b"b"
    assert in_slot(board.files, "b") and not in_slot(board.files, "a")


def test_the_public_key_alone_goes_on_and_stays(clock, deploy, key_file):
    board = clock()
    assert "a phone can install" in deploy(board, "--key", key_file)[1]
    assert deploy(board, "--fresh")[0] == 0
    assert board.files["istiwa-key"] == signing.public_key(key_file.with_suffix(".pub"))
    assert b"PRIVATE" not in board.image
