from playwright.sync_api import expect

from istiwa_tools.boards import load_board
from istiwa_tools.build.tree import MANIFEST
from support.updates import NEWER, keyed, signed


def test_a_takmir_is_told_of_a_cut_file_and_installs_the_whole_one(clock, visit, key_file):
    sim = clock("picow-p10", files=keyed(key_file))  # whose parts of the page come in groups
    takmir, data = visit(sim).log_in("update"), signed(sim.board, key_file)
    sim.go_live(5)

    def choose(content):
        takmir.sees("update_choose")
        file = {"name": "DOC-20270104-WA0001", "mimeType": "text/plain", "buffer": content}
        takmir.field("update").set_input_files(file)

    choose(data[:5000])
    takmir.sees("error_update_short")
    takmir.sees_no("update_no_rtc")
    choose(data)
    takmir.sees("update_install")
    assert takmir.page.get_by_role("progressbar").bounding_box()["width"] > 280
    takmir.sees("update_restarting", NEWER)
    expect(takmir.field("password")).to_be_visible()
    assert f"istiwa: up {NEWER}" in sim.console


def test_the_screen_tells_of_a_failed_release_of_its_loss_and_of_a_restarts_cost(
    clock, visit, key_file
):
    board = {key: part for key, part in load_board("esp32-p10").items() if key != "rtc"}
    small = {MANIFEST: b'{"version":"9.1.0"}'}
    files = {"istiwa-b/" + MANIFEST: small[MANIFEST], "istiwa-slot": b"a!"}
    sim = clock(board, files=keyed(key_file) | files)
    takmir = visit(sim).log_in("update")
    takmir.sees("update_back", NEWER)
    takmir.sees("update_went_back")
    takmir.sees("update_no_rtc")

    file = {"name": "a.bin", "mimeType": "text/plain", "buffer": signed(board, key_file, small)}
    sim.set(flash="garbling")
    takmir.field("update").set_input_files(file)
    takmir.sees("error_update_written")
    takmir.sees("update_choose")
    takmir.sees_no("update_back", NEWER)

    sim.set(flash="ok")
    takmir.page.route("**/api/status", lambda route: route.abort())  # as if it restarts at once
    takmir.field("update").set_input_files(file)
    takmir.sees("update_restarting", NEWER)
    takmir.sees("update_rejoin")
    takmir.sees("update_no_rtc")
