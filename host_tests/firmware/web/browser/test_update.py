from playwright.sync_api import expect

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
    choose(data)
    takmir.sees("update_install")
    expect(takmir.page.get_by_role("progressbar")).to_be_visible()
    takmir.sees("update_restarting", NEWER)
    expect(takmir.field("password")).to_be_visible()
    assert f"istiwa: up {NEWER}" in sim.console
