"""The page in real Chromium at a phone's size, through to the simulated panel."""

import json
import shutil
from datetime import datetime

import pytest
from playwright.sync_api import expect, sync_playwright

from istiwa.settings.schema import SCHEMA
from istiwa_tools.build.page import words
from istiwa_tools.geo import places
from istiwa_tools.sim import WIFI, provisioned
from support.phone import PASSWORD, Phone, panel_says

WIDTH_PX = 360
PATIENCE_MS = 30_000
# These are set with the control of another key.
SET_WITH = {"longitude": "latitude", "zone_rule": "zone"}


@pytest.fixture(scope="module")
def chromium():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        pytest.skip("no chromium on PATH")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


class Takmir:
    def __init__(self, page, sim, language):
        self.page, self.sim, self.words = page, sim, words()[language]

    def press(self, key):
        self.page.get_by_role("button", name=self.words[key], exact=True).click()

    def unfold(self, key):
        self.page.get_by_text(self.words[key], exact=True).click()

    def type(self, **values):
        for name, value in values.items():
            self.page.fill(f"[name='{name}']", value)

    def sees(self, key, *values):
        text = self.words[key].format(*values) if key in self.words else key
        expect(self.page.get_by_text(text).first).to_be_visible()

    def open(self, group):
        self.page.evaluate(f"location.hash = '{group}'")
        expect(self.page.locator("h1")).to_have_text(self.words["group_" + group])

    def log_in(self):
        self.type(password=PASSWORD)
        self.page.keyboard.press("Enter")
        self.sees("group_info")

    def save(self):
        self.press("save")
        self.sees("saved")

    def stored(self, key):
        return json.loads((self.sim.flash / "settings.json").read_bytes())[key]

    def leaves_and_panel_says(self, *texts):
        self.page.close()
        self.sim.pause()
        return panel_says(self.sim, *texts)


@pytest.fixture
def visit(chromium):
    context = chromium.new_context(
        viewport={"width": WIDTH_PX, "height": 740}, is_mobile=True, timezone_id="Asia/Jakarta"
    )
    context.set_default_timeout(PATIENCE_MS)
    faults, addresses = [], []
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("request", lambda request: addresses.append(request.url))

    def open_page(sim, language="id"):
        page = context.new_page()
        page.clock.set_system_time(sim.now)
        page.goto(Phone(sim).url)
        return Takmir(page, sim, language)

    yield open_page
    context.close()
    assert not faults
    assert all(url.startswith(("http://127.0.0.1:", "blob:")) for url in addresses)


def test_the_first_run(clock, visit, cli):
    takmir = visit(sim := clock(settings=None, files={}, rtc_lost=True, internet=False))
    takmir.press("language_id")
    takmir.type(new_password=PASSWORD, password_again="salah ketik")
    takmir.press("next")
    takmir.sees("error_password_differs")
    takmir.type(password_again=PASSWORD)
    takmir.press("next")

    takmir.type(place="nias utara")
    takmir.page.get_by_role("button", name="Kab. Nias Utara").click()
    takmir.sees("place_doubt")
    takmir.type(place="jogja")
    takmir.page.get_by_role("button", name="Kota Yogyakarta").click()
    takmir.sees("place_fitted")
    table = cli("times", "--place", "Yogyakarta", "--date", "2027-01-04", "--format", "csv")[1]
    times = table.splitlines()[1].split(",")[1:]
    expect(takmir.page.locator(".times b")).to_have_text(times)
    assert not (sim.flash / "settings.json").exists()
    takmir.press("next")

    takmir.sees("not_set")
    takmir.press("take_time")
    takmir.type(wifi_ssid=WIFI["wifi_ssid"], wifi_password="not this one")
    takmir.press("connect")
    takmir.sees("done")
    sim.run(25)
    takmir.sees("wifi_wrong_password", WIFI["wifi_ssid"])
    takmir.page.get_by_label(takmir.words["back"]).click()
    takmir.type(wifi_password=WIFI["wifi_password"])
    takmir.press("connect")
    takmir.sees("wifi_joined", WIFI["wifi_ssid"], "192.168.1.50")
    takmir.press("finish")
    takmir.sees("left_setup")

    assert takmir.leaves_and_panel_says(times[4])
    sim.run(5)
    assert not sim.events_of("access_point")[-1]["open"]
    assert takmir.stored("latitude") == places.find("Yogyakarta").latitude
    sim.run_until(f"{int(times[4][:2]):02}:{times[4][3:]}:40")
    assert sim.events_of("phase", phase="adzan", prayer="zuhur")


def test_changes_reach_the_panel_without_a_reboot_and_text_stays_text(clock, visit):
    takmir = visit(sim := clock(settings=provisioned(panels_wide=4)))
    takmir.log_in()
    markup = "<img src=x onerror=alert(1)> 🕌"
    takmir.open("info")
    takmir.type(mosque_name=markup)
    takmir.sees("unshowable", "🕌")
    takmir.press("add_announcement")
    takmir.type(**{"announcements.0.text": "Kajian Ahad"})
    takmir.open("iqomah")  # the draft comes along
    takmir.type(shaf_s="500")
    takmir.press("save")
    takmir.sees("harus antara 0 dan 120")
    takmir.type(shaf_s="0")
    takmir.open("hisab")
    maghrib = takmir.page.locator(".times b").nth(6)
    before = datetime.strptime(maghrib.inner_text(), "%H:%M")
    takmir.page.select_option("[name='correction_min.maghrib']", "7")
    after = f"{before.hour}:{before.minute + 7}"
    expect(maghrib).to_have_text(after)
    takmir.save()

    takmir.page.evaluate("location.hash = ''")
    expect(takmir.page.locator("h1")).to_have_text(markup)
    assert takmir.page.locator("img").count() == 0
    assert takmir.stored("shaf_s") == 0
    assert takmir.leaves_and_panel_says("Kajian Ahad", after)
    assert len(sim.events_of("boot")) == 1


def test_own_coordinates_a_sidang_isbat_and_a_backup(clock, visit, tmp_path):
    takmir = visit(clock(start="2027-02-08T09:00:00+07:00"))
    takmir.log_in()
    takmir.open("care")
    with takmir.page.expect_download() as download:
        takmir.press("download_backup")
    backup = download.value.path().read_text().replace('"WIB"', '"Asia/Bangkok"')
    backup = backup.replace('"mosque_name": ""', '"mosque_name": "Ma’had"')
    (tmp_path / "backup.json").write_text(backup, "utf-16", newline="\r\n")

    takmir.open("place")
    for typed, answer in (
        ("107,6 -6,9", ("error_swapped",)),
        ("6.9, 107.6", ("error_lost_minus", -6.9, 107.6)),
        ("5.14, 119.42", ("error_lost_minus", -5.14, 119.42)),  # in another zone than the clock's
        ("6°55' LS 107°36' BT", ("Tempat terdekat: Kota Bandung",)),
    ):
        if not takmir.page.is_visible("[name=latitude]"):
            takmir.unfold("own_coordinates")
        takmir.type(latitude=typed)
        takmir.press("use_coordinates")
        takmir.sees(*answer)
    expect(takmir.page.locator("[name=place_class]")).to_have_value("highland")
    takmir.type(elevation_m="1.200")

    takmir.open("hijri")
    takmir.sees("1 Ramadhan 1448")
    takmir.page.select_option("[name='hijri_moves.1448.10']", label="Selasa, 9 Maret 2027 (−1)")
    takmir.save()
    assert takmir.stored("hijri_moves") == [{"year": 1448, "month": 10, "days": -1}]
    assert takmir.stored("elevation_m") == 1200

    takmir.open("care")
    takmir.page.set_input_files("[type=file]", tmp_path / "backup.json")
    takmir.press("restore_yes")
    takmir.sees("restored")
    assert (takmir.stored("place"), takmir.stored("hijri_moves")) == ("Kota Jakarta", [])
    assert (takmir.stored("mosque_name"), takmir.stored("zone_rule")) == ("Ma’had", "<+07>-7")


def test_a_place_renamed_in_a_backup_brings_its_own_point_or_is_refused(clock, visit, tmp_path):
    takmir = visit(clock())
    takmir.log_in()
    takmir.open("care")
    for rest, answer in (
        ('"latitude": -6.17, "longitude": 106.83', ("error_place_moved", "makassar")),
        ("", ("restored",)),
    ):
        (tmp_path / "b.json").write_text('{"format": 1, "place": "makassar", ' + rest + "}")
        takmir.page.set_input_files("[type=file]", tmp_path / "b.json")
        takmir.press("restore_yes")
        takmir.sees(*answer)
    wanted = places.find("Makassar").settings()
    assert {key: takmir.stored(key) for key in wanted} == wanted


def test_restored_coordinates_with_no_class_take_the_nearest_places(clock, visit, tmp_path):
    takmir = visit(clock())
    takmir.log_in()
    takmir.open("care")
    (tmp_path / "b.json").write_text('{"format": 1, "latitude": -6.92, "longitude": 107.61}')
    takmir.page.set_input_files("[type=file]", tmp_path / "b.json")
    takmir.press("restore_yes")
    takmir.sees("restored")
    assert (takmir.stored("place"), takmir.stored("place_class")) == ("", "highland")


def test_a_save_keeps_what_another_phone_saved_meanwhile(clock, visit):
    takmir = visit(sim := clock())
    takmir.log_in()
    other = Phone(sim)
    other.log_in()
    theirs = {"iqomah_min": {"subuh": 12}, "announcements": [{"text": "Kerja bakti"}]}
    assert other.post("settings", theirs).status == 200
    takmir.open("iqomah")
    takmir.page.select_option("[name='iqomah_min.isya']", "3")
    takmir.open("info")
    takmir.press("add_announcement")  # and leaves it empty
    takmir.press("add_announcement")
    takmir.type(**{"announcements.1.text": "Kajian"})
    takmir.save()
    assert [takmir.stored("iqomah_min")[name] for name in ("subuh", "isya")] == [12, 3]
    assert [each["text"] for each in takmir.stored("announcements")] == ["Kajian", "Kerja bakti"]


def test_a_save_keeps_another_phones_edits_and_removals_in_a_list(clock, visit):
    def notices(*texts):
        return {"announcements": [{"text": text} for text in texts]}

    sim = clock(settings=provisioned(**notices("Kajian Ahad", "Kerja bakti", "Infaq 500")))
    takmir = visit(sim)
    takmir.log_in()
    takmir.open("info")
    other = Phone(sim)
    other.log_in()
    theirs = notices("Kajian Ahad", "Infaq 750") | {"tartil_tracks": {"subuh": [7] + [4] * 6}}
    assert other.post("settings", theirs).status == 200
    takmir.type(**{"announcements.0.text": "Kajian Senin"})
    takmir.open("sound")
    takmir.unfold("tartil_tracks")
    takmir.type(**{"tartil_tracks.subuh.1": "8"})
    takmir.save()
    texts = [each["text"] for each in takmir.stored("announcements")]
    assert texts == ["Kajian Senin", "Infaq 750"]
    assert takmir.stored("tartil_tracks")["subuh"][:3] == [7, 8, 4]


def test_a_draft_outlives_a_power_cut(clock, visit):
    takmir = visit(sim := clock())
    takmir.log_in()
    takmir.open("hisab")
    takmir.page.select_option("[name=method]", "custom")
    takmir.sees("belum diisi")
    takmir.type(subuh_angle_deg="19,5", isya_angle_deg="17")
    expect(takmir.page.locator(".times b")).to_have_count(8)
    sim.power_cut(5)
    sim.run(10)
    takmir.press("save")
    takmir.type(password=PASSWORD)
    takmir.press("log_in")
    takmir.save()
    assert (takmir.stored("method"), takmir.stored("subuh_angle_deg")) == ("custom", 19.5)


@pytest.mark.parametrize("language", ["id", "en"])
def test_every_setting_has_a_control_and_every_page_fits(clock, visit, language):
    takmir = visit(clock(settings=provisioned(language=language)), language)
    takmir.log_in()
    page, found = takmir.page, set()
    late = {"hijri": "[name^=hijri_moves]", "clock": ".big", "info": "textarea"}
    for group in [key[6:] for key in takmir.words if key[:6] == "group_" and key[-5:] != "_help"]:
        takmir.open(group)
        if group == "info":
            takmir.press("add_announcement")
        page.wait_for_selector(late.get(group, "section"))
        page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
        found |= set(page.eval_on_selector_all("main [name]", "all => all.map(one => one.name)"))
        assert page.evaluate("document.documentElement.scrollWidth") <= WIDTH_PX, group
        text = page.inner_text("main")
        assert not [word for word in ("_", "undefined", "NaN", "{") if word in text], text
    keys = {name.split(".")[0] for name in found}
    assert {key for key in SCHEMA if SET_WITH.get(key, key) not in keys} == set()


def test_problems_are_told_in_plain_words(clock, visit):
    sim = clock(rtc_battery=False, audio="missing")
    sim.run(60)
    (sim.flash / "settings.json").write_text("garbled")
    sim.set(internet=False)
    sim.power_cut(60)
    sim.run(30)
    takmir = visit(sim)
    takmir.log_in()
    for problem in ("settings_restored", "time_unknown", "battery_replace", "audio_missing"):
        takmir.sees(problem)
    takmir.press("take_time")
    takmir.sees("time_taken")
    expect(takmir.page.get_by_text(takmir.words["time_unknown"])).to_have_count(0)


def test_a_panel_that_is_dark_on_purpose_says_why_until_it_lights(clock, visit):
    takmir = visit(clock(settings=provisioned(sleep_from="08:00", sleep_until="10:00")))
    takmir.log_in()
    takmir.sees("dark_sleep")
    other = Phone(takmir.sim)
    other.log_in()
    assert other.post("settings", {"sleep_until": "08:30"}).status == 200
    expect(takmir.page.get_by_text(takmir.words["dark_sleep"])).to_be_hidden()


def test_a_deployed_clock_asks_for_the_button_before_its_first_password(clock, visit):
    takmir = visit(sim := clock(files={}))
    takmir.sees("hold_button_help")
    sim.press(3.5)
    takmir.sees("welcome_help")
    takmir.press("language_en")
    takmir.words = words()["en"]
    takmir.type(new_password=PASSWORD, password_again=PASSWORD)
    takmir.press("next")
    takmir.sees("group_info")
    assert (takmir.stored("language"), takmir.stored("place")) == ("en", "Kota Jakarta")
