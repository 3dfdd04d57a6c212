"""Two releases, the plan and the fullest settings share a flash. `-s` shows the blocks."""

import json

import pytest
from littlefs import LittleFS, UserContext

from heap.fullest import fullest
from istiwa import VERSION
from istiwa_tools.boards import board_names, load_board
from istiwa_tools.boards.chips import is_short_of_flash
from istiwa_tools.build.slots import KEY, SLOTS, blocks, plan_blocks, slot_blocks
from istiwa_tools.build.tree import MANIFEST, build_tree, is_data, release_files
from istiwa_tools.sim import Simulator, provisioned
from support.littlefs_image import geometry, image_of
from support.phone import Phone
from support.updates import NEWER, keyed, signed, upload

BOARD = load_board("picow-p10")
PICO_WS = [name for name in board_names() if is_short_of_flash(load_board(name))]
START = "2027-11-04T09:00:00+07:00"
# Each file of the log is renamed once it passes 4000 bytes, by twelve entries at most.
FULL_LOG = {"log.old": b"-" * 5600, "log.txt": b"-" * 4000}


def full_clock(board, **options):
    wifi = {key: provisioned()[key] for key in ("wifi_ssid", "wifi_password")}
    return Simulator(board, fullest(board) | wifi, start=START, frame_ms=5000, **options)


def data_of(sim):
    return {path.name: path.read_bytes() for path in sim.flash.iterdir() if is_data(path.name)}


def signed_in(sim):
    phone = Phone(sim)
    assert phone.log_in().status == 200
    sim.go_live(20)
    return phone


def planned_data(name):
    with full_clock(load_board(name)) as sim:
        sim.run(100)
        assert not [line for line in sim.console if " error " in line]
        data = data_of(sim)
    # What `deploy` reckons with
    assert blocks(len(data["plan.bin"])) <= plan_blocks(
        sim.board["days"], len(data["settings.json"])
    )
    return data


def blocks_used(name, data, count):
    board = load_board(name)
    files = build_tree(board) | {SLOTS[1] + path: d for path, d in release_files(board).items()}
    files |= data | FULL_LOG | {KEY: bytes(256), "state.json": bytes(1000)}
    prog_size = 256 if board["port"] == "rp2" else 32
    context = UserContext(4096 * count)
    context.buffer[:] = image_of(files, count, prog_size)  # which raises if they don't fit
    used = LittleFS(context, **geometry(count, prog_size)).used_block_count
    sizes = {path: blocks(len(data[path])) for path in ("plan.bin", "settings.json")}
    print(f"\n{name}: {used} of {count}; a release {slot_blocks(release_files(board))}, {sizes}")
    return used, sizes


def test_they_fit_every_pico_w_on_littlefs():
    assert len(PICO_WS) >= 2
    data = planned_data("picow-p10")
    assert data["settings.json"] == data["settings.bak"]
    for name in PICO_WS:
        used, sizes = blocks_used(name, data, 212)
        # An update wants two blocks more, and a plan's draft has the room of the settings' copy.
        assert used + 2 + max(0, sizes["plan.bin"] - sizes["settings.json"]) <= 212


def test_on_the_other_boards_they_leave_room_for_a_draft_and_a_restore():
    data = planned_data("pico-p10")  # of 40 days
    for name, count in ("pico-p10", 352), ("esp32-p10", 512):
        used, sizes = blocks_used(name, data, count)
        assert used + sizes["plan.bin"] + 3 * sizes["settings.json"] <= count


def test_a_full_pico_w_updates_saves_and_renews_its_plan_and_keeps_both_releases(key_file):
    def days_in_hand():
        plan = (sim.flash / "plan.bin").read_bytes()
        head, _ = json.JSONDecoder().raw_decode(plan[plan.rindex(b'{"') :].decode("latin-1"))
        return head["day"] + len(head["days"]) - (sim.now.timestamp() / 86400 - 10957)

    def is_whole():
        data = data_of(sim)
        both = all((sim.flash / slot / MANIFEST).exists() for slot in SLOTS)
        return both and data["settings.json"] == data["settings.bak"]

    with full_clock(BOARD, files=keyed(key_file) | FULL_LOG) as sim:
        sim.run(100)
        phone, data = signed_in(sim), signed(BOARD, key_file)
        for step in "check", "install":
            assert upload(phone, step, data).status == 200
        sim.pause()
        sim.power_cut(1)
        sim.run(100)
        assert "istiwa: up " + NEWER in sim.console and days_in_hand() > 9

        phone = signed_in(sim)  # on trial, so the release before must stay
        assert phone.post("settings", {"volume": 7}).status == 200
        assert phone.post("plan", {"unix_ms": 1825380000000}).status == 200
        backup = phone.get("settings").body
        sim.pause()
        sim.run(620)
        assert (sim.flash / "istiwa-slot").read_bytes() == b"b" and is_whole()

        sim.power_cut(2 * 86400)
        assert days_in_hand() > 7
        sim.run(100)
        assert days_in_hand() > 9 and is_whole()
        assert not [line for line in sim.console if " error " in line]

        # A whole backup needs its own size twice over, and the mosque's data comes first.
        phone = signed_in(sim)
        assert phone.post("restore", backup.replace(b'"volume": 7', b'"volume": 8')).status == 200
        assert sim.stored_settings()["volume"] == 8
        assert phone.get("update").json["other"] == ""
        assert b"erased the spare release " + VERSION.encode() in phone.get("log").body


@pytest.mark.parametrize(("state", "stays"), [(b"a", False), (b"a0", True)])
def test_a_spare_release_gives_way_to_a_plan_unless_a_trial_needs_it(state, stays):
    files = {SLOTS[1] + MANIFEST: b'{"version":"0.9.0"}', SLOTS[1] + "code": bytes(200_000)}
    options = {"flash": "full", "frame_ms": 5000, "files": files | {"istiwa-slot": state}}
    with Simulator("pico-p10", provisioned(), **options) as sim:
        sim.run(10)
        assert (sim.flash / SLOTS[1]).exists() == stays != (sim.flash / "plan.bin").exists()
        assert any("erased the spare release 0.9.0" in line for line in sim.console) != stays
        data = data_of(sim)
        assert data["settings.json"] == data["settings.bak"]
