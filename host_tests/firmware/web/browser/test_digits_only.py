"""A clock that has four digits and nothing else."""

from playwright.sync_api import expect

from istiwa_tools.sim import Simulator, provisioned
from support.digits import CLOCK_ALONE, board_with_digits, read_setup
from support.phone import PASSWORD, Phone, with_password


def test_a_forgotten_password_is_reset_by_four_digits_and_the_page_fits_them(visit, tmp_path):
    board = board_with_digits(tmp_path, CLOCK_ALONE)
    start = "2027-01-04T09:00:00+07:00"
    with Simulator(board, provisioned(), files=with_password(), start=start, frame_ms=250) as sim:
        sim.run(5)
        sim.press(10.5)
        seen = [sim.run(1) or sim.digits().text()["clock"] for _ in range(60)]
        point = sim.events_of("access_point", open=True)[-1]
        assert "CLR " in seen
        assert read_setup(seen) == (point["ssid"][-4:], point["password"], "192.0.2.1")

        takmir = visit(sim)
        takmir.claim()
        expect(takmir.page.get_by_label(takmir.say("live_digits"))).to_be_visible()
        takmir.sees_no("group_cash")
        takmir.open("more")
        takmir.sees("digits_group_panel_help")
        takmir.page.evaluate("location.hash = 'panel'")
        takmir.sees("no_dimming")
        for name in ("scroll_speed", "panels_wide", "brightness_day"):
            expect(takmir.field(name)).to_be_hidden()
        takmir.page.evaluate("location.hash = 'info'")
        takmir.sees("no_running_text")

        phone = Phone(sim)
        phone.log_in(PASSWORD)
        remarks = phone.post("settings", {"scroll_speed": "fast", "panels_wide": 3}).json["remarks"]
        assert {(each["error"], each["field"]) for each in remarks} == {
            ("digits_only", "scroll_speed"),
            ("digits_only", "panels_wide"),
        }
