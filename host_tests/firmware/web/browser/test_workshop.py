import io
import json
import re

import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from istiwa import settings
from istiwa_tools import style
from istiwa_tools.boards import load_board
from istiwa_tools.sim import provisioned
from istiwa_tools.workshop import handover


def test_a_colour_clocks_backup_gives_a_small_p10_its_style_and_nothing_else(clock, visit):
    other = provisioned(
        mosque_name="Lain", announcements=[{"text": "Kajian"}], correction_min={"isya": 2},
        theme="ocean", layout="all-times", page_s={"clock": 9}, volume=7,
    )  # fmt: skip
    mine = provisioned(mosque_name="Kami", page_s={"date": 5})
    takmir = visit(clock(settings=mine)).log_in("style")
    takmir.type(pasted_style='{"format": 1, "volu')
    takmir.press("style_text")
    takmir.sees("error_no_style")
    takmir.type(pasted_style=settings.export(other))
    takmir.press("style_text")
    takmir.answer("style_yes")
    takmir.sees("style_no_colour")
    takmir.sees("error_small_panel")
    takmir.answer("understood")
    takmir.sees("style_taken")
    wanted = mine | {"page_s": {"clock": 9}, "volume": 7}
    assert takmir.stored(*wanted) == tuple(wanted.values())

    takmir.unfold("as_text")
    expect(takmir.field("style_give")).not_to_have_value("")
    given = json.loads(takmir.field("style_give").input_value())
    assert given == json.loads(style.export(settings.defaults() | wanted, load_board("esp32-p10")))


def test_the_fullest_handover_sheet_prints_on_one_page_and_its_codes_scan(chromium):
    times = dict.fromkeys(("subuh", "terbit", "dhuha", "zuhur", "asar", "maghrib", "isya"))
    mosque = provisioned(
        mosque_name="W" * 60, place="M" * 60, asar="hanafi", istiwa_clock=True, jumat_at="12:15",
        jumat_later=["13:15"], iqomah_rules=[{"prayer": "isya", "at": "20:00"}],
        margin_min={time: at for at, time in enumerate(times)},
        correction_min=dict.fromkeys(times, 1),
    )  # fmt: skip
    board = {key: part for key, part in load_board("esp32-segments").items() if key != "rtc"}
    contact = "WA +62 812-3456-7890, ".ljust(handover.MAX_CONTACT_CHARS, "n")
    page = chromium.new_page(viewport={"width": 794, "height": 1123})
    page.emulate_media(media="print")
    page.set_content(
        handover.render(settings.updated({}, mosque), board, range(9862, 9893), contact)
    )
    table, footer, last = (page.locator(s).bounding_box() for s in ("table", "footer", ".check"))
    assert table["y"] + table["height"] <= footer["y"] + 1 and last["y"] + last["height"] < 1095
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 1
    codes = zxingcpp.read_barcodes(Image.open(io.BytesIO(page.screenshot())))
    assert {code.text for code in codes} == {"http://192.0.2.1/", "tel:+6281234567890"}
    page.close()
