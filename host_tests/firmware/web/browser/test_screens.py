import pytest
from playwright.sync_api import expect

from istiwa.languages import LANGUAGES
from istiwa.settings.schema import SCHEMA
from istiwa_tools.build import page as built_page
from istiwa_tools.sim import provisioned

LATE = {"hijri": ".list", "clock": ".big", "hisab": ".times", "iqomah": ".times", "": ".times"}


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_screen_has_its_words_and_fits_with_text_twice_as_large(clock, visit, language):
    settings = provisioned(language=language, announcements=[{"text": "Kajian"}])
    takmir = visit(clock(settings=settings), language).log_in()
    page = takmir.page
    takmir.open("more")
    takmir.sees_no("group_other")  # each of today's settings has its place
    groups = [key[6:] for key in takmir.words if key[:6] == "group_" and key[-5:] != "_help"]
    for group in {*groups, ""} - {"other"}:
        takmir.open(group)
        page.wait_for_selector(LATE.get(group, "section"))
        page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
        for size in ("100%", "200%"):
            page.evaluate(f"document.documentElement.style.fontSize = '{size}'")
            assert takmir.cut_off() == [], (group, size)
        page.evaluate("document.querySelector('pre')?.remove()")
        text = page.inner_text("main")
        assert not [word for word in ("_", "undefined", "NaN", "null", "{") if word in text], text


def test_a_new_setting_needs_only_its_schema_entry_and_its_label(clock, visit, monkeypatch):
    takmir = visit(clock())
    labels = {code: table | {"chimes": "Lonceng"} for code, table in built_page.words().items()}
    monkeypatch.setitem(SCHEMA, "chimes", (2, ("int", 0, 5)))
    monkeypatch.setattr(built_page, "words", lambda: labels)
    html, sent = built_page.html(), []

    def board_with_chimes(route):
        if route.request.method == "POST":
            sent.append(route.request.post_data_json)
            return route.fulfill(json={})
        reply = route.fetch()
        route.fulfill(response=reply, json=reply.json() | {"chimes": 2})

    takmir.page.route(
        takmir.page.url, lambda route: route.fulfill(body=html, content_type="text/html")
    )
    takmir.page.route("**/api/settings", board_with_chimes)
    takmir.page.reload()
    takmir.log_in("more").press("group_other")
    takmir.page.get_by_label("Lonceng").select_option("4")
    takmir.save()
    assert sent == [{"chimes": 4}]


@pytest.mark.parametrize(
    ("board", "sizes"),
    [
        ("esp32-p10", "11 21 31 41 51 61 71 81 12 22 32 42 13 23"),
        ("picow-p10", "11 21 31 41 51 61 71 81 12 22 32 42 52 62 13 23 33 43"),
        ("esp32-max7219", "41 81"),
    ],
)
def test_only_panel_sizes_that_work_are_offered(clock, visit, board, sizes):
    takmir = visit(clock(board)).log_in("panel")
    offered = [" × ".join(size) for size in sizes.split()]
    expect(takmir.field("panels_wide").locator("option")).to_have_text(["Bawaan", *offered])
    takmir.field("panels_wide").select_option(label=offered[-1])
    takmir.save()
    assert takmir.stored("panels_wide", "panels_high") == tuple(map(int, sizes[-2:]))
