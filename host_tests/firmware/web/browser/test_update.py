from playwright.sync_api import expect

from support.updates import NEWER, keyed, signed


def test_a_takmir_is_told_of_a_cut_file_and_installs_the_whole_one(clock, visit, key_file):
    sim = clock(files=keyed(key_file))
    takmir, data = visit(sim).log_in("update"), signed(sim.board, key_file)
    sim.go_live(5)

    def choose(content):
        takmir.sees("update_choose")
        file = {"name": "DOC-20270104-WA0001", "mimeType": "text/plain", "buffer": content}
        takmir.field("update").set_input_files(file)

    choose(data[:5000])
    takmir.sees("error_update_short")
    takmir.page.screenshot(path="/tmp/lead/u1.png")
    choose(data)
    takmir.sees("update_install")
    expect(takmir.page.get_by_role("progressbar")).to_be_visible()
    takmir.page.screenshot(path="/tmp/lead/u2.png")
    takmir.sees("update_restarting", NEWER)
    takmir.page.screenshot(path="/tmp/lead/u3.png")
    expect(takmir.field("password")).to_be_visible()
    assert f"istiwa: up {NEWER}" in sim.console
