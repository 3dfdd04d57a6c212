import math

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from istiwa.hisab.fixed import DEGREE, ONE, RADIAN, SINES, TURN, degrees
from support.board_arithmetic import BoardArithmetic, single

board = BoardArithmetic()
fixed = board.module("istiwa.hisab.fixed")


@pytest.fixture(autouse=True)
def no_big_integers():
    board.big_ints = 0
    yield
    assert board.big_ints == 0


def test_the_table_holds_the_sines():
    assert SINES == tuple(round(math.sin(math.radians(d)) * ONE) for d in range(91))
    assert RADIAN == round(TURN / math.tau)


def test_sine_and_cosine_all_the_way_round():
    for angle in [*range(-TURN, TURN, 19_997), *range(-TURN, TURN + 1, DEGREE // 2)]:
        assert abs(fixed.sin(angle) - math.sin(angle * math.tau / TURN) * ONE) < 3
        assert abs(fixed.cos(angle) - math.cos(angle * math.tau / TURN) * ONE) < 3


def test_arcsine_is_good_to_a_twentieth_of_a_second_of_time():
    for ratio in [*range(-ONE, ONE, 4001), *range(ONE - 2000, ONE + 1), *SINES]:
        assert abs(fixed.asin(ratio) - math.asin(ratio / ONE) * RADIAN) < 50


@given(st.integers(-3 * ONE, 3 * ONE), st.integers(-3 * ONE, 3 * ONE))
def test_multiplication(value, ratio):
    assert abs(fixed.mul(value, ratio) - value * ratio / ONE) <= 1


@given(st.integers(1 - ONE, ONE - 1), st.integers(1, ONE))
def test_division_is_exact(part, whole):
    part = int(math.fmod(part, whole))
    assert fixed.div(part, whole) == part * ONE // whole


@given(st.integers(10_000, 10 * ONE))
@example(ONE)
def test_square_root(ratio):
    true = math.sqrt(ratio * ONE)
    assert abs(fixed.sqrt(ratio) - true) <= 1 + ONE / true / 2


def test_nothing_has_no_root():
    assert fixed.sqrt(0) == fixed.sqrt(-1) == 0


@given(st.floats(-180, 180))
def test_a_setting_is_the_same_angle_in_32_and_64_bits(value):
    assert degrees(value) == degrees(single(value))
    assert abs(degrees(value) / DEGREE - value) < 0.00006


@given(st.integers(-1_800_000, 1_800_000))
def test_four_decimals_are_kept_exactly(ten_thousandths):
    assert degrees(ten_thousandths / 10_000) == ten_thousandths * 24
