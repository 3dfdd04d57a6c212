import datetime
import json
from importlib import resources

import pytest
from hypothesis import given
from hypothesis import strategies as st

from istiwa import BadInput
from istiwa.hisab.civil import day_number
from istiwa.hisab.zone import Zone
from istiwa_tools.geo import zones

PARIS = "CET-1CEST,M3.5.0,M10.5.0/3"
HOUR, DAY = 3600, 86400
NAMES = [
    name
    for name in resources.files("tzdata").joinpath("zones").read_text().split()
    if name != "Factory"
]
# One name for each distinct rule
BY_RULE = {zones.posix_rule(name): name for name in NAMES}


def utc_s(year, month, day, hour=0):
    return day_number(year, month, day) * DAY + int(hour * HOUR)


def true_offset_s(name, at_s):
    moment = zones.EPOCH + datetime.timedelta(seconds=at_s)
    return moment.astimezone(zones.zone_info(name)).utcoffset().total_seconds()


def true_changes(name, year):
    """The first second of each new offset, found in zoneinfo by bisection."""
    steps = range(utc_s(year, 1, 1), utc_s(year + 1, 1, 1), 14 * DAY)
    for low in steps:
        high = low + steps.step
        before = true_offset_s(name, low)
        if true_offset_s(name, high) != before:
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (
                    (middle, high) if true_offset_s(name, middle) == before else (low, middle)
                )
            yield high


def rule_holds_from(name):
    """The year after the last change that tzdata lists by date rather than by rule."""
    data = resources.files("tzdata").joinpath("zoneinfo", *name.split("/")).read_bytes()
    block = data[data.index(b"TZif", 4) :]
    count = int.from_bytes(block[32:36])
    last_s = int.from_bytes(block[36 + 8 * count :][:8], signed=True) if count else 0
    return max(2020, 1971 + int(last_s // (365.2425 * DAY)))


def test_every_zone_agrees_with_zoneinfo_once_its_rule_holds():
    assert len(NAMES) > 590
    for name in NAMES:
        zone, year = Zone(zones.posix_rule(name)), rule_holds_from(name)
        moments = [utc_s(year, month, 15) for month in range(1, 13)]
        moments += [at + step for at in true_changes(name, year) for step in (-1, 0)]
        for at in moments:
            assert zone.offset_s(at) == true_offset_s(name, at), (name, at)


@pytest.mark.parametrize("rule", [rule for rule in BY_RULE if "," in rule])
def test_every_change_to_2099_falls_on_the_same_second_as_in_zoneinfo(rule):
    name, zone = BY_RULE[rule], Zone(rule)
    years = range(rule_holds_from(name), 2100)
    changes = [at for year in years for at in true_changes(name, year)]
    assert len(changes) >= 2 * len(years) > 0
    for change in changes:
        for at in (change - 1, change):
            assert zone.offset_s(at) == true_offset_s(name, at)


@pytest.mark.parametrize("rule", [rule for rule in BY_RULE if "," in rule])
def test_local_times_around_a_change_read_as_in_zoneinfo(rule):
    name, zone = BY_RULE[rule], Zone(rule)
    for change in true_changes(name, 2095):
        for local_s in range(change - 16 * HOUR, change + 16 * HOUR, 900):
            local = zones.EPOCH + datetime.timedelta(seconds=local_s)
            true = local.replace(tzinfo=zones.zone_info(name)) - zones.EPOCH
            assert zone.to_utc_s(*divmod(local_s, DAY)) == true.total_seconds()


@pytest.mark.parametrize(
    ("rule", "at", "hours"),
    [
        ("WIB-7", utc_s(2027, 1, 1), 7),
        ("UTC0", 0, 0),
        ("<-0330>+3:30", 0, -3.5),
        (PARIS, utc_s(2021, 10, 31, 1) - 1, 2),
        (PARIS, utc_s(2021, 10, 31, 1), 1),
        # Jn never counts 29 February, and n counts it from 0.
        ("AAA0BBB,J60/0,J300", utc_s(2024, 2, 29, 12), 0),
        ("AAA0BBB,J60/0,J300", utc_s(2024, 3, 1), 1),
        ("AAA0BBB,59/0,300", utc_s(2024, 2, 29), 1),
        ("AAA0BBB,59/0,300", utc_s(2023, 2, 28, 12), 0),
        # RFC 9636's way of writing daylight time all year
        ("XXX3EDT4,0/0,J365/23", utc_s(2027, 1, 1, 3), -4),
        ("EST5EDT,0/0,J365/25", utc_s(2027, 1, 1, 5), -4),
        ("EST5EDT,0/0,J365/25", utc_s(2027, 1, 1, 5) - 1, -4),
    ],
)
def test_forms_of_rule(rule, at, hours):
    assert Zone(rule).offset_s(at) == hours * HOUR


BAD_RULES = [
    "", "WIB", "7", "-7", "W-7", "WIB-", "WIB--7", "WIB-99", "WIB-7:60", "WIB-7:", "WIB-7:0:0:0",
    "WIB-7\n", "WIB-7 ", "WIB-٧", "<>-7", "<+07-7", "Asia/Jakarta", "EST5EDT", "EST5EDT,M3.2.0",
    "EST5EDT,M13.2.0,M11.1.0", "EST5EDT,M3.6.0,M11.1.0", "EST5EDT,M3.2.7,M11.1.0",
    "EST5EDT,M3.2,M11.1.0", "EST5EDT,M3..0,M11.1.0", "EST5EDT,J0,J300", "EST5EDT,60,366",
    "EST5EDT,M3.2.0/168,M11.1.0", "EST5EDT,M3.2.0/,M11.1.0", "EST5EDT!,M3.2.0,M11.1.0",
    PARIS + ",M1.1.1", "A" * 5000 + "-7",
]  # fmt: skip


@pytest.mark.parametrize("rule", BAD_RULES, ids=lambda rule: repr(rule[:30]))
def test_a_bad_rule_is_refused_in_one_line(rule):
    with pytest.raises(BadInput, match="POSIX") as caught:
        Zone(rule)
    assert "\n" not in str(caught.value)


@st.composite
def damaged_rules(draw):
    rule = draw(st.sampled_from(sorted(BY_RULE)))
    at = draw(st.integers(0, len(rule)))
    return (
        rule[:at]
        + draw(st.text("0159+-:,./<>JM", max_size=2))
        + rule[at + draw(st.integers(0, 2)) :]
    )


@given(st.text() | damaged_rules(), st.integers(0, utc_s(2100, 1, 1)))
def test_any_text_is_refused_or_gives_an_earthly_offset(rule, at):
    try:
        zone = Zone(rule)
    except BadInput:
        return
    assert abs(zone.offset_s(at)) < 17 * HOUR


@given(st.sampled_from(sorted(BY_RULE)), st.lists(st.integers(0, utc_s(2100, 1, 1)), max_size=6))
def test_answers_do_not_depend_on_earlier_questions_and_invert(rule, moments):
    zone = Zone(rule)
    for at in moments:
        local_s = at + zone.offset_s(at)
        assert local_s == at + Zone(rule).offset_s(at)
        back = zone.to_utc_s(*divmod(local_s, DAY))
        assert back <= at
        assert back + zone.offset_s(back) == local_s


def test_micropython_reads_every_rule_alike(micropython, tmp_path):
    moments = list(range(utc_s(2038, 1, 1), utc_s(2039, 1, 1), 9 * DAY + HOUR))
    (tmp_path / "given.json").write_text(json.dumps([[*BY_RULE, *BAD_RULES], moments]))
    script = """
import json
from istiwa import BadInput
from istiwa.hisab.zone import Zone
rules, moments = json.load(open("given.json"))
for rule in rules:
    try:
        zone = Zone(rule)
        print([zone.offset_s(at) for at in moments])
    except BadInput:
        print(None)
"""
    expected = [[Zone(rule).offset_s(at) for at in moments] for rule in BY_RULE]
    expected += [None] * len(BAD_RULES)
    assert micropython(script, cwd=tmp_path).splitlines() == list(map(str, expected))


def test_a_zone_loads_only_the_civil_calendar(micropython):
    script = f"""
import sys
from istiwa.hisab.zone import Zone
Zone("{PARIS}").to_utc_s(0, 0)
print(*sorted(name for name in sys.modules if name.startswith("istiwa.hisab.")))
"""
    assert micropython(script).split() == ["istiwa.hisab.civil", "istiwa.hisab.zone"]
