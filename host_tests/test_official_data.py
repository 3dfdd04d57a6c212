"""The comparisons with official timetables can't go missing unnoticed."""

import shutil
from pathlib import Path

import pytest

TESTS = """
import pytest
def test_runs(official): pass
def test_skips(official): pytest.skip("no such city")
@pytest.mark.skip
def test_is_marked(official): pass
@pytest.mark.xfail
def test_is_excused(official): assert False
"""


@pytest.mark.parametrize("present", [True, False])
def test_they_are_skipped_only_without_the_data(pytester, present):
    tests = pytester.path / "checkout" / "host_tests"
    tests.mkdir(parents=True)
    shutil.copy(Path(__file__).with_name("conftest.py"), tests)
    (tests / "test_kemenag.py").write_text(TESTS)
    if present:
        (pytester.path / "shared" / "data" / "official").mkdir(parents=True)
    result = pytester.runpytest_inprocess(tests, "-ra", "--import-mode=importlib")
    if present:
        result.assert_outcomes(passed=1, failed=2, errors=1)
    else:
        result.assert_outcomes(skipped=4)
        result.stdout.fnmatch_lines(["*official timetables are not in*"])
