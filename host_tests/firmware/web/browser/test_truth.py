"""What the page says is what the clock does."""

from playwright.sync_api import expect

from istiwa_tools.sim import WIFI, provisioned
from support.phone import PASSWORD, Phone

IS_LIT = """() => document.querySelector('canvas').getContext('2d')
    .getImageData(0, 0, 640, 160).data.some((value, at) => at % 4 == 0 && value > 250)"""


def test_an_isbat_is_one_step_on_the_evening_itself(clock, visit):
    takmir = visit(clock(start="2027-02-07T19:00:00+07:00")).log_in("hijri")
    expect(takmir.page.locator(".big")).to_have_text("1 Ramadhan 1448")
    for first_fast, today, eid in (
        ("Ahad, 7 Februari", "2 Ramadhan 1448", "Selasa, 9 Maret 2027"),
        ("Selasa, 9 Februari", "30 Sya'ban 1448", "Rabu, 10 Maret 2027"),
    ):
        takmir.press("1 Ramadhan 1448")
        takmir.answer(first_fast)
        takmir.save()
        expect(takmir.page.locator(".big")).to_have_text(today)
        expect(takmir.page.get_by_role("button", name="1 Syawal 1448")).to_contain_text(eid)
        assert len(takmir.stored("hijri_moves")) == 1
    takmir.field("hijri_shift_days").select_option(label=takmir.say("days_earlier", 1))
    takmir.sees("Senin, 8 Februari")


def test_two_moves_that_cannot_both_hold_can_still_be_put_right(clock, visit):
    settings = provisioned(hijri_moves=[{"year": 1448, "month": 10, "days": -1}])
    takmir = visit(clock(settings=settings, start="2027-03-08T19:00:00+07:00")).log_in("hijri")
    takmir.press("1 Ramadhan 1448")
    takmir.answer("Selasa, 9 Februari")
    takmir.press("save")
    expect(takmir.page.locator("footer")).to_contain_text("29 atau 30 hari")
    takmir.press("1 Syawal 1448")
    takmir.answer("Rabu, 10 Maret")
    takmir.save()
    assert takmir.stored("hijri_moves") == [{"year": 1448, "month": 9, "days": 1}]


def test_all_eight_spans_of_a_remark_are_listed_and_a_single_day_once(clock, visit):
    takmir = visit(clock()).log_in("iqomah")
    dates = [f"2027-0{month}-0{day}" for month in range(1, 9) for day in (1, month)]
    remark = {"error": "not_always", "field": "iqomah_at.isya", "values": [36, *dates]}

    def with_remark(route):
        route.fulfill(response=route.fetch(), json={"remarks": [remark]})

    takmir.page.route("**/api/settings", with_remark, times=1)
    takmir.type({"iqomah_at.isya": "19:20"})
    takmir.press("save")
    lines = takmir.page.get_by_role("listitem").inner_text().splitlines()[1:]
    assert len(lines) == 8
    assert (lines[0], lines[7]) == ("1 Januari 2027", "1 Agustus 2027 – 8 Agustus 2027")


def test_an_open_page_turns_its_dates_at_maghrib_and_at_midnight(clock, visit):
    takmir = visit(sim := clock(start="2027-01-04T18:05:00+07:00")).log_in()
    takmir.sees("26 Rajab 1448")
    sim.run_until("18:25")
    takmir.hurry()
    takmir.sees("27 Rajab 1448")
    takmir.sees("Senin, 4 Januari")
    other = Phone(sim)
    other.log_in()
    other.post("time", {"unix_ms": int(sim.now.timestamp() + 6 * 3600) * 1000})
    takmir.hurry()
    takmir.sees("Selasa, 5 Januari")


def test_a_value_that_will_not_apply_is_not_called_in_effect(clock, visit):
    takmir = visit(clock()).log_in("iqomah")
    takmir.type({"iqomah_at.isya": "07:45", "iqomah_at.subuh": "04:40"})
    takmir.sees("fixed_at", "04:40")
    expect(takmir.page.locator(".times b").first).to_have_text("04:40")
    expect(takmir.page.locator(".times b").last).to_contain_text("19:")
    takmir.open("panel")
    takmir.type(sleep_from="22:00", sleep_until="22:00")
    takmir.open("info")
    takmir.press("add_announcement")
    takmir.unfold("when_shown")
    takmir.type({"announcements.0.text": "Kajian", "announcements.0.until": "2026-12-31"})
    takmir.press("save")
    for remark in ("never_applies", "empty_span", "expired"):
        takmir.sees("error_" + remark)
    takmir.sees("hari dalam setahun ke depan")
    takmir.answer("understood")
    takmir.sees_no("saved")

    takmir.open("iqomah")
    takmir.page.locator("[name='iqomah_at.isya'] + button").click()
    takmir.press("save")
    takmir.answer("understood")
    assert takmir.stored("iqomah_at") == {"subuh": "04:40"}


def test_a_clock_that_has_gone_is_not_shown_lit_or_connected(clock, visit):
    takmir = visit(sim := clock()).log_in("wifi")
    takmir.sees("wifi_joined", WIFI["wifi_ssid"])
    takmir.open()
    takmir.page.wait_for_function(IS_LIT)
    sim.power_off()
    takmir.page.clock.fast_forward(9000)
    takmir.sees("silent")
    takmir.sees("Kabar terakhir dari jam pukul 09:00")
    assert not takmir.page.evaluate(IS_LIT)
    takmir.open("wifi")
    takmir.sees_no("wifi_joined", WIFI["wifi_ssid"])


def test_problems_are_told_in_plain_words(clock, visit):
    sim = clock(rtc_battery=False, audio="missing")
    sim.run(60)
    (sim.flash / "settings.json").write_text("garbled")
    sim.set(internet=False)
    sim.power_cut(60)
    sim.run(60)
    takmir = visit(sim).log_in()
    for problem in ("settings_restored", "time_unknown", "battery_replace", "audio_missing"):
        takmir.sees(problem)
    takmir.sees("wifi_no_time", WIFI["wifi_ssid"])
    takmir.press("take_time")
    takmir.sees("time_taken")
    takmir.sees_no("time_unknown")
    takmir.open("sound")
    takmir.press("test_audio")
    takmir.sees("error_sound_missing")
    takmir.press("test_buzzer")
    takmir.sees("sound_playing")


def test_a_missing_card_and_a_panel_that_is_dark_on_purpose_are_explained(clock, visit):
    sim = clock(settings=provisioned(sleep_from="08:00", sleep_until="10:00"), audio="no_card")
    sim.run(60)
    takmir = visit(sim).log_in()
    takmir.sees("audio_no_card")
    takmir.sees("dark_sleep")
    takmir.open("panel")
    takmir.type(sleep_until="08:30")
    takmir.save()
    takmir.page.wait_for_function(IS_LIT)
    takmir.sees_no("dark_sleep")


def test_a_password_change_whose_answer_is_lost_is_found_to_have_worked(clock, visit):
    takmir = visit(sim := clock()).log_in("password")
    takmir.page.route("**/api/password", lambda route: (route.fetch(), route.abort()))
    takmir.type(old_password=PASSWORD, new_password="sandi baru", password_again="sandi baru")
    takmir.press("change_password")
    takmir.sees("password_changed")
    assert Phone(sim).log_in("sandi baru").status == 200
