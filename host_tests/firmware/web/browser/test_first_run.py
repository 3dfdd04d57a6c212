import pytest
from playwright.sync_api import expect

from istiwa_tools.build.page import words
from istiwa_tools.geo import places
from istiwa_tools.sim import WIFI
from support.phone import PASSWORD, eventually


@pytest.fixture
def new_clock(clock):
    return clock(settings=None, files={}, rtc_lost=True, internet=False)


def test_from_the_box_to_the_first_adzan_with_a_wrong_wifi_password(new_clock, visit, cli):
    takmir = visit(sim := new_clock)
    takmir.press("language_id")
    takmir.type(new_password=PASSWORD, password_again="salah ketik")
    takmir.press("next")
    takmir.sees("error_password_differs")
    takmir.type(password_again=PASSWORD)
    takmir.press("next")

    takmir.pick_place("Kab. Nias Utara")
    takmir.sees("place_doubt")
    takmir.type(place="jogja")
    takmir.press("next")
    takmir.sees("error_pick_place")
    takmir.press("Kota Yogyakarta")
    takmir.sees("method_kemenag")
    table = cli("times", "--place", "Yogyakarta", "--date", "2027-01-04", "--format", "csv")[1]
    times = table.splitlines()[1].split(",")[1:]
    expect(takmir.page.locator(".times b")).to_have_text(times)
    assert not (sim.flash / "settings.json").exists()
    takmir.press("next")

    takmir.sees("not_set")
    takmir.press("take_time")
    name = WIFI["wifi_ssid"]
    takmir.type(wifi_ssid=name, wifi_password="not this one")
    takmir.press("next")
    takmir.is_at("nearly_done")
    takmir.sees("wifi_waiting", name)
    takmir.press("finish")
    takmir.is_at("joining")
    sim.run(40)
    takmir.hurry()
    takmir.sees("wifi_wrong_password", name)
    takmir.type(wifi_password=WIFI["wifi_password"])
    with takmir.page.expect_response("**/api/finish"):
        takmir.press("connect")
    sim.run(60)
    takmir.hurry()
    takmir.sees("wifi_no_time", name)
    takmir.sees("wifi_address", "192.168.1.50")

    assert takmir.leaves_and_panel_says(times[4])
    assert not sim.events_of("access_point")[-1]["open"]
    assert takmir.stored("latitude", "authority") == (places.find("Yogyakarta").latitude, "kemenag")
    sim.run_until(f"{times[4]}:40")
    assert sim.events_of("phase", phase="adzan", prayer="zuhur")


def test_no_step_is_lost_to_next_back_a_reload_or_a_new_window(new_clock, visit):
    takmir = visit(new_clock)
    takmir.claim()
    takmir.pick_place("Kota Bandung")
    takmir.type_point("-6.95, 107.65")
    takmir.press("next")
    takmir.is_at("set_time")
    assert takmir.stored("place", "longitude") == ("", pytest.approx(107.65))
    takmir.page.reload()
    takmir.is_at("set_time")
    takmir.page.go_back()
    takmir.is_at("choose_place")
    takmir.page.close()

    takmir = visit(new_clock).log_in()
    takmir.is_at("set_time")
    takmir.open()
    takmir.press("log_out")
    takmir.answer("take_time")  # the access point doesn't close on a clock with no time
    takmir.sees("left_setup")
    assert new_clock.events_of("rtc_set")


def test_a_restore_goes_on_to_the_time_and_the_wifi(new_clock, visit):
    takmir = visit(new_clock)
    takmir.claim()
    takmir.unfold("have_backup")
    takmir.type(pasted='{"format": 1, "place": "Kab. Sleman"}')
    takmir.press("restore_text")
    takmir.answer("restore_yes")
    takmir.press("take_time")
    takmir.type(wifi_ssid="Masjid")
    takmir.press("skip")
    takmir.answer("discard_yes")
    takmir.is_at("done")


def test_a_deployed_clock_asks_for_the_button_before_its_first_password(clock, visit):
    takmir = visit(sim := clock(files={}))
    takmir.sees("hold_button_help")
    sim.press(3.5)
    takmir.hurry()
    takmir.press("language_en")
    takmir.words = words()["en"]
    takmir.type(new_password=PASSWORD, password_again=PASSWORD)
    takmir.press("next")
    takmir.sees("group_info")
    eventually(lambda: takmir.stored("language", "place") == ("en", "Kota Jakarta"))


def test_an_open_sign_in_screen_notices_that_the_password_was_erased(clock, visit):
    takmir = visit(sim := clock())
    takmir.sees("log_in")
    sim.press(10.5)
    sim.run(2)
    takmir.hurry()
    takmir.sees("welcome_help")
