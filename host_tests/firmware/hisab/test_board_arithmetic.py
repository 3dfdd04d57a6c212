"""The harness itself, and the claim that every interpreter gets the same times."""

import json

from istiwa.hisab.methods import NAMES
from istiwa.hisab.schedule import Timetable
from istiwa_tools.engine import accuracy
from istiwa_tools.engine.full import SunTable
from support.board_arithmetic import BOARD, BoardArithmetic
from support.hisab import JAKARTA, mosque

THROUGH_A_JULIAN_DAY = """
from istiwa.hisab.sun import lean

def sun(day, instants_ms):
    julian_days = [2451544.5 + day + instant_ms / 86400000 for instant_ms in instants_ms]
    return lean(day, [round((jd - 2451544.5 - day) * 86400000) for jd in julian_days])
"""

CUSTOM = {"subuh_angle_deg": 19.3, "isya_angle_deg": 16.7, "maghrib_angle_deg": 1.1}
POINTS = [
    JAKARTA,
    (-43.812345, -176.723456, "Pacific/Chatham"),
    (52.52, 13.405, "Europe/Berlin"),
    (21.3069, -157.8583, "Pacific/Honolulu"),
    (69.649208, 18.955324, "Europe/Oslo"),
    (-90, 0, "UTC"),
]
CASES = [
    mosque(*point, method=method, elevation_m=812.3, polar_rule=rule, **CUSTOM)
    for point, rule in zip(POINTS, ["nearest-day", "nearest-latitude"] * 3, strict=True)
    for method in NAMES
]
DAYS = accuracy.DAYS[::4999]


def results(timetable):
    return [[day.raw_ms, day.minutes, day.estimated] for day in map(timetable.day, DAYS)]


def test_it_catches_a_julian_day_held_in_a_float():
    days = accuracy.DAYS[:366:5]
    table = SunTable(days[0], days[-1])

    def worst_s(sun):
        errors = accuracy.worst_errors(BOARD.timetable(mosque(*JAKARTA), sun), days, table)
        return max(worst.error_s for worst in errors.values())

    in_64_bits = {}
    exec(THROUGH_A_JULIAN_DAY, in_64_bits)
    assert worst_s(in_64_bits["sun"]) < 0.5
    assert worst_s(BOARD.run(THROUGH_A_JULIAN_DAY).sun) > 2


def test_it_rounds_constants_operands_results_and_math():
    module = BOARD.run(
        "import math\n"
        "constant = 0.1\n"
        "operand = 16777217 - 16777216.0\n"
        "result = 1 / 3\n"
        "total = [16777216.0]\n"
        "total[0] += 1\n"
        "pi, root, parsed = math.pi, math.sqrt(2), float('0.1')\n"
    )
    assert module.constant == module.parsed == 13421773 / 2**27
    assert module.operand == 0
    assert module.result == 11184811 / 2**25
    assert module.total == [16777216]
    assert (module.pi, module.root) == (13176795 / 2**22, 11863283 / 2**23)


def test_it_counts_integers_that_would_allocate():
    board = BoardArithmetic()
    board.run("largest, least = 1073741822 + 1, -1073741823 - 1")
    assert board.big_ints == 0
    assert board.run("big = 1 << 30").big == 2**30
    assert board.big_ints == 1


def test_a_day_needs_no_big_integer():
    board = BoardArithmetic()
    # `anugraha` alone asks the zone for an instant in seconds, which is big after 2033.
    timetables = [board.timetable(case) for case in CASES if case["method"] != "anugraha"]
    board.big_ints = 0
    for timetable in timetables:
        for day in (*DAYS[::2], accuracy.DAYS[-1]):
            timetable.day(day)
    assert board.big_ints == 0


def test_cpython_the_harness_and_micropython_agree_to_the_millisecond(micropython, tmp_path):
    (tmp_path / "cases.json").write_text(json.dumps([CASES, list(DAYS)]))
    printed = micropython(
        "import json\n"
        "from istiwa.hisab.schedule import Timetable\n"
        "cases, days = json.load(open('cases.json'))\n"
        "for case in cases:\n"
        "    found = map(Timetable(case).day, days)\n"
        "    print(json.dumps([[day.raw_ms, day.minutes, day.estimated] for day in found]))\n",
        cwd=tmp_path,
    )
    for case, line in zip(CASES, printed.splitlines(), strict=True):
        assert results(Timetable(case)) == results(BOARD.timetable(case)) == json.loads(line)
