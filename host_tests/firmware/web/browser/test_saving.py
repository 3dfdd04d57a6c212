"""Nothing typed is lost: to a refusal, a reload, a power cut, the network or another phone."""

from playwright.sync_api import expect

from istiwa_tools.sim import WIFI, provisioned
from support.phone import eventually


def with_notices(*texts):
    return provisioned(announcements=[{"text": text} for text in texts])


def remove_first(takmir):
    takmir.page.locator("button.danger").first.click()
    takmir.answer("remove")


def hold(takmir, route, method="POST"):
    """Keeps the next such request back; gives the list in which it will be."""
    held = []

    def catch(request):
        if request.request.method == method and not held:
            held.append(request)
        else:
            request.fallback()

    takmir.page.route("**/api/" + route, catch)
    return held


def arrived(takmir, held):
    return eventually(lambda: takmir.page.wait_for_timeout(10) or held)[0]


def test_changes_reach_the_panel_without_a_reboot_and_text_stays_text(clock, visit):
    takmir = visit(sim := clock(settings=provisioned(panels_wide=4))).log_in("info")
    markup = "<img src=x onerror=alert(1)> 🕌"
    takmir.type(mosque_name=markup)
    takmir.sees("unshowable", "🕌")
    takmir.press("add_announcement")  # and leaves it empty
    takmir.press("add_announcement")
    takmir.type({"announcements.1.text": "Kajian\nAhad"})
    takmir.open("hisab")  # the draft comes along
    maghrib = takmir.page.locator(".times b").nth(6)
    hour, minute = maghrib.inner_text().split(":")
    takmir.pick("correction_min.maghrib", "7")
    after = f"{hour}:{int(minute) + 7}"
    expect(maghrib).to_have_text(after)
    takmir.save()

    takmir.open()
    takmir.is_at(markup)
    assert takmir.page.locator("img").count() == 0
    assert takmir.notices() == ["Kajian Ahad"]
    assert takmir.leaves_and_panel_says("Kajian Ahad", after)
    assert len(sim.events_of("boot")) == 1


def test_a_refused_field_is_brought_into_view_or_if_unused_given_up(clock, visit):
    takmir = visit(clock()).log_in("info")
    takmir.press("add_announcement")
    takmir.field("announcements.0.text").focus()
    takmir.page.keyboard.insert_text("a" * 230)
    takmir.sees("over_length", 30, 200)
    takmir.open("jumat")
    takmir.press("save")
    takmir.is_at("group_info")
    expect(takmir.field("announcements.0.text")).to_have_attribute("aria-invalid", "true")
    takmir.type({"announcements.0.text": "Kajian"})

    takmir.open("jumat")
    takmir.type(khutbah_min="500")
    takmir.field("jumat").uncheck()
    takmir.press("save")
    takmir.answer("discard_yes")
    takmir.sees("saved")
    assert (takmir.stored("jumat", "khutbah_min"), takmir.notices()) == ((False, 30), ["Kajian"])


def test_a_draft_outlives_discard_a_reload_and_a_power_cut(clock, visit):
    takmir = visit(sim := clock()).log_in("hisab")
    takmir.pick("method", "custom")
    takmir.sees("error_custom_unset")
    takmir.type(subuh_angle_deg="19,5", isya_angle_deg="17")
    takmir.open("sound")
    takmir.press("discard")
    takmir.sees("subuh_angle_deg")  # among what would be lost
    takmir.answer("back")
    takmir.page.on("dialog", lambda leaving: leaving.accept())
    takmir.page.reload()
    takmir.is_at("group_sound")
    sim.power_cut(5)
    sim.run(10)
    takmir.hurry()
    takmir.log_in().save()
    assert takmir.stored("method", "subuh_angle_deg") == ("custom", 19.5)


def test_two_phones_that_save_at_once_both_keep_their_changes(clock, visit):
    one, other = (visit(sim).log_in("iqomah") for sim in [clock()] * 2)
    for takmir, prayer, day in ((one, "subuh", 0), (other, "maghrib", 1)):
        takmir.pick("iqomah_min." + prayer, "12")
        takmir.open("sound")
        takmir.unfold("tartil_tracks")
        takmir.type({f"tartil_tracks.subuh.{day}": str(7 + day)})
    held = hold(one, "settings")
    one.press("save")
    delayed = arrived(one, held)
    other.save()
    delayed.continue_()
    one.sees("saved")
    assert [one.stored("iqomah_min")[name] for name in ("subuh", "maghrib")] == [12, 12]
    assert one.stored("tartil_tracks")["subuh"][:3] == [7, 8, 4]
    other.hurry()
    expect(other.field("tartil_tracks.subuh.0")).to_have_value("7")  # unasked

    for takmir in (one, other):  # half of each one's place would be nowhere
        takmir.open("place")
    one.pick_place("Kab. Sleman")
    other.pick_place("Kota Makassar")
    other.save()
    one.hurry()
    one.answer("keep_mine")
    one.save()
    assert one.stored("place", "zone") == ("Kab. Sleman", "WIB")


def test_announcements_keep_their_identity_between_two_phones(clock, visit):
    sim = clock(settings=with_notices("A", "B", "C"))
    one, other = (visit(sim).log_in("info") for _ in range(2))
    other.type({"announcements.1.text": "B" * 201})
    remove_first(one)
    one.save()
    other.press("save")
    other.sees("error_too_long", 200)
    other.hurry()
    expect(other.page.locator("textarea")).to_have_count(3)  # the name, B and C
    other.type({"announcements.0.text": "B2"})
    other.save()
    assert other.notices() == ["B2", "C"]

    for answer, stays in (("keep_mine", "mine"), ("take_theirs", "theirs")):
        one.hurry()
        expect(one.field("announcements.0.text")).to_have_value(other.notices()[0])
        other.type({"announcements.0.text": f"mine {answer}"})
        one.type({"announcements.0.text": f"theirs {answer}"})
        one.save()
        other.hurry()
        other.sees(f"theirs {answer}")
        other.answer(answer)
        if stays == "mine":
            other.save()
        expect(other.field("announcements.0.text")).to_have_value(f"{stays} {answer}")
        assert other.notices() == [f"{stays} {answer}", "C"]


def test_a_save_that_the_network_drops_is_made_exactly_once(clock, visit):
    takmir = visit(clock()).log_in("info")
    for at, lost in enumerate(("request", "answer")):
        takmir.press("add_announcement")
        takmir.type({f"announcements.{at}.text": lost})
        held = hold(takmir, "settings")
        takmir.press("save")
        dropped = arrived(takmir, held)
        if lost == "answer":
            assert dropped.fetch().ok
        dropped.abort()
        takmir.sees("saved" if lost == "request" else "stored")
    assert takmir.notices() == ["request", "answer"]


def test_what_is_typed_during_a_slow_save_stays_and_a_slow_time_is_not_vouched_for(clock, visit):
    takmir = visit(clock()).log_in("info")
    takmir.type(mosque_name="Masjid")
    held = hold(takmir, "settings")
    takmir.press("save")
    delayed = arrived(takmir, held)
    takmir.type(mosque_name="Masjid Raya")
    delayed.continue_()
    takmir.sees("error_unsaved")
    assert takmir.stored("mosque_name") == "Masjid"
    expect(takmir.field("mosque_name")).to_have_value("Masjid Raya")

    takmir.open("clock")
    held = hold(takmir, "time")
    takmir.press("take_time")
    delayed = arrived(takmir, held)
    takmir.page.clock.fast_forward(5000)
    delayed.continue_()
    takmir.sees("error_time_slow")


def test_the_wifi_password_stays_with_a_corrected_name_until_it_is_cleared(clock, visit):
    takmir = visit(sim := clock()).log_in("wifi")
    sim.press(3.5)  # the access point keeps the phone while the network changes
    takmir.type(wifi_ssid="Masjid Raya ")
    takmir.sees("error_edge_space")
    takmir.press("trim")
    takmir.press("save")
    takmir.sees("stored")
    takmir.sees_no("wifi_joined", "Masjid Raya")
    assert takmir.stored("wifi_ssid", "wifi_password") == ("Masjid Raya", WIFI["wifi_password"])
    takmir.field("wifi_open").check()
    takmir.press("save")
    eventually(lambda: takmir.stored("wifi_password") == "")
