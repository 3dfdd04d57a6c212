import json

from playwright.sync_api import expect

from istiwa_tools.geo import places
from istiwa_tools.sim import provisioned


def test_a_download_comes_back_as_notepad_saves_it_or_is_refused_in_words(clock, visit):
    takmir = visit(clock()).log_in("care")
    with takmir.page.expect_download() as download:
        takmir.press("download_backup")
    backup = json.loads(download.value.path().read_bytes())

    def choose(name, encoding):
        text = json.dumps(backup | {"mosque_name": name}, ensure_ascii=False, indent=1)
        data = text.replace("\n", "\r\n").encode(encoding)
        takmir.page.set_input_files(
            "[type=file]", {"name": "b.json", "mimeType": "text/plain", "buffer": data}
        )

    for name, encoding in (
        ("Ma’had", "utf-16"),
        ("An-Nūr", "utf-8-sig"),
        ("Al-Ikhlas", "cp1252"),
    ):
        choose(name, encoding)
        takmir.answer("restore_yes")
        takmir.sees("restored")
        assert takmir.stored("mosque_name") == name
        choose("Ma’had", "cp1252")
        takmir.sees("error_encoding")


def test_a_backup_goes_by_copy_and_paste_and_the_clock_judges_it(clock, visit):
    first = visit(clock(settings=provisioned(mosque_name="Ma’had", shaf_s=7))).log_in("care")
    first.unfold("as_text")
    first.press("copy")
    first.sees("copied")
    first.field("pasted").press("Control+V")
    expect(first.field("pasted")).not_to_have_value("")
    copied = first.field("pasted").input_value()
    first.page.close()

    takmir = visit(clock()).log_in("care")
    for text, answer in (
        (copied, ("restored",)),
        ('{"format": 1}', ("error_no_settings",)),
        ('{"format":1,\n"latitude":-6.2,"longitude":106,8}', ("at_line", 2)),
        (
            '{"format": 1, "place": "makassar", "latitude": -6.17, "longitude": 106.83}',
            ("error_place_moved", "makassar"),
        ),
        ('{"format": 1, "place": "makassar"}', ("restored",)),
    ):
        takmir.type(pasted=text)
        takmir.press("restore_text")
        takmir.answer("restore_yes")
        takmir.sees(*answer)
    wanted = places.find("Makassar").settings() | {"mosque_name": "Ma’had", "shaf_s": 7}
    assert takmir.stored(*wanted) == tuple(wanted.values())
