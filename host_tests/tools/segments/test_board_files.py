import pytest

from istiwa import BadInput
from support.digits import CLOCK_ALONE, SOLD, board_with_digits, section

NINE_WIRINGS = ", ".join(
    f'{{shows = "clock", order = "{("abcdefgp" * 2)[at % 8 :][:8]}", active_low = {flag}}}'
    for at, flag in enumerate(["true"] * 8 + ["false"])
)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("latch = 26", "latch = 21", "GPIO 21 is used twice: by segments.latch and rtc.sda"),
        ("latch = 26", "cs = 26", "unknown key segments.cs"),
        ("74hc595", "tm1637", 'segments.kind must be "74hc595" or "4094" or "max7219"'),
        ("groups", 'order = "abcdefgh"\ngroups', 'order "abcdefgh" has an unknown segment "h"'),
        ('"clock"', '{shows = "clock", order = "abcdeffp"}', "group 1: order .* segment f twice"),
        ('"clock"', '{shows = "clock", order = "abc-efgp"}', "lacks segment d"),
        ('"clock"', '{shows = "clock", order = "abcdefg"}', "names 7 outputs, not 8"),
        ('"clock"', '{shows = "clock", order = ["abcdefgp"]}', "lists 1 digits, but .* has 4"),
        ('"clock"', '{shows = "clock", order = 5}', "order must be text"),
        (
            '"clock"',
            '"clock", "magrhib"',
            r'group 2: unknown group "magrhib" \(did you mean maghrib',
        ),
        ('"clock"', '"clock", {shows = "date", format = "DD/MM/YY"}', "must be like DD-MM-YY"),
        ('"clock"', '"clock", {shows = "date", format = "DD-DD"}', "must be like DD-MM-YY"),
        ('"clock"', '{shows = "clock", points = [5]}', "points must be digits from 1 to 4"),
        ('"clock"', '{shows = "clock", count = 6}', "count is for unused digits"),
        ('"clock"', '{shows = "clock", revers = true}', "did you mean reversed"),
        ('"clock"', '{format = "HH:MM"}', "group 1: shows is missing"),
        ('"clock"', "4", "group 1: it must be like"),
        ('"clock"', '"subuh"', "has no clock"),
        ('"clock"', '"clock", {shows = "unused", count = 93}', "has 97 digits, .* can have 96"),
        ('"clock"', NINE_WIRINGS, "has 9 kinds of order and polarity"),
    ],
    ids=lambda value: value[:24],
)
def test_a_wrong_file_gets_one_clear_line(tmp_path, old, new, message):
    with pytest.raises(BadInput, match=f"^board file digits.toml: [^\n]*{message}[^\n]*$"):
        board_with_digits(tmp_path, CLOCK_ALONE.replace(old, new))


def test_a_picos_pwm_slice_is_not_shared_with_a_passive_buzzer(tmp_path):
    pins = 'kind = "4094"\ndata = 15\nclk = 14\nlatch = 13\noe = 3\ngroups = ["clock"]'
    with pytest.raises(BadInput, match="both need PWM slice 1"):
        board_with_digits(tmp_path, pins, "pico-segments", active="passive")


@pytest.mark.parametrize("order", ["DP C D E B A F G", "dp,c,d,e,b,a,f,g", "DPCDEBAFG"])
def test_an_order_may_be_copied_from_a_data_sheet(order):
    assert section(SOLD.replace("pcdebafg", order)) == section(SOLD)
