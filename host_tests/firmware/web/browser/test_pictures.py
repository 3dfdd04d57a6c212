"""Typed Arabic and a logo, from the phone to the simulated panel."""

import io
import json

from PIL import Image, ImageDraw
from playwright.sync_api import expect

from istiwa_tools.build.esbuild import bundle
from istiwa_tools.build.page import SOURCES
from istiwa_tools.sim import provisioned
from support.pictures import find, name_of, stored

TEXT = "درس الحديث يوم الثلاثاء 7:30 بعد العشاء"
MIXED = "رياض Kajian"  # it opens in Arabic, but most of it is read from the left


def square(ground, ink, kind="PNG"):
    """With a hole, and off centre."""
    image = Image.new("RGBA", (300, 200), ground)
    ImageDraw.Draw(image).rectangle((20, 20, 179, 179), outline=ink, width=40)
    image.convert("RGB" if kind == "JPEG" else "RGBA").save(file := io.BytesIO(), kind)
    return file.getvalue()


def test_arabic_and_a_logo_are_drawn_stored_and_shown(clock, visit):
    short_round = {"pages": ["clock", "announcements"], "scroll_speed": "fast"}
    sim = clock(settings=provisioned(announcements=[{"text": TEXT}], **short_round))
    takmir = visit(sim).log_in("info")
    page, field = takmir.page, "announcements.0.text"

    def draft():
        return page.evaluate("JSON.parse(sessionStorage.draft)[1].pictures")

    takmir.sees("not_drawn")  # as from a settings file
    takmir.press("use_picture")
    takmir.sees_no("not_drawn")
    first, way = stored(name_of(TEXT), draft())
    assert way == "rtl" and len(first) > 200
    takmir.type({field: MIXED})
    assert takmir.cut_off() == []

    takmir.open("pictures")
    takmir.field("arabic.shaf").check()

    def choose(content):
        page.set_input_files("[type=file]", {"name": "logo", "mimeType": "", "buffer": content})

    choose(b"%PDF-1.4")
    takmir.sees("error_logo_file")
    choose(square("white", "white"))
    takmir.sees("error_logo_blank")
    ring = (0xFFFF,) * 4 + (0xF00F,) * 8 + (0xFFFF,) * 4
    for content in (
        square("white", "darkgreen", "JPEG"),
        square("navy", "gold"),
        square((0, 0, 0, 0), "black"),
        square((0, 0, 0, 0), "white"),
    ):
        choose(content)
        takmir.sees("invert")
        assert stored("logo16", draft())[0] == ring
        takmir.press("remove")
    choose(content)
    takmir.press("invert")
    takmir.save()
    pictures = takmir.stored("pictures")
    assert {each.split()[0] for each in pictures} == {"logo16", name_of(MIXED)}
    mixed, way = stored(name_of(MIXED), pictures)
    assert way == "ltr" and takmir.stored("arabic") == ["shaf"]
    takmir.open("plan")
    takmir.press("plan_look")
    takmir.sees(MIXED)

    takmir.open("info")
    for at in 1, 2, 3:
        takmir.press("add_announcement")
        takmir.type({f"announcements.{at}.text": f"{at} {TEXT * 5}"})
    takmir.press("save")
    takmir.sees("error_pictures_full")
    expect(page.locator("[aria-invalid]")).to_have_count(1)

    page.close()
    sim.pause()
    unseen = {mixed[:14], tuple(column ^ 0xFFFF for column in ring[3:13])}
    for _ in range(130):
        sim.run(0.9)  # in which it scrolls no further than the box has room to spare
        frame = sim.panel()
        if not (unseen := {part for part in unseen if not find(part, frame.bitmap, frame.width)}):
            break
    assert not unseen and not sim.events_of("console")


def test_two_phones_keep_each_others_pictures_whole(chromium, tmp_path):
    script = f"import {{mergedSettings}} from {json.dumps(str(SOURCES / 'script' / 'merge.js'))};"
    (tmp_path / "main.js").write_text(script + "window.merge = mergedSettings")
    page = chromium.new_page()
    page.evaluate(bundle(tmp_path / "main.js"))
    base = ["12345678 gone", "logo16 old"]
    mine, theirs = ["logo16 mine", "aa 1/2", "aa 2/2"], [*base[:1], "logo16 theirs", "bb 1/1"]
    merged = page.evaluate(
        "all => merge(...all.map(pictures => ({pictures})), (path, mine, theirs) => theirs)",
        [base, mine, theirs],
    )
    page.close()
    assert merged["pictures"] == ["logo16 theirs", "bb 1/1", "aa 1/2", "aa 2/2"]
