import gc
import os
import subprocess
from datetime import UTC, datetime
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from istiwa_tools import dates
from istiwa_tools.boards import load_board
from istiwa_tools.build import fonts, signing
from istiwa_tools.build.tree import assets_of, compiled_modules, write_tree
from istiwa_tools.cli import main
from istiwa_tools.sim.interpreter import architecture, micropython_path

OFFICIAL = Path(__file__).parents[2] / "shared" / "data" / "official"

gc.set_threshold(50_000)  # at Python's own 700, the collector takes a fifth of a worker's start

# The same examples on every run, and no deadline for a busy machine to miss.
settings.register_profile(
    "steady", deadline=None, derandomize=True, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("steady")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """Tests with a browser, a cable or a live clock mostly wait, which leaves a core to others."""
    return (os.cpu_count() or 1) + 2


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """Where the official timetables are at hand, no test that needs them may be skipped."""
    report = yield
    if report.skipped and "official" in item.fixturenames and OFFICIAL.is_dir():
        report.outcome = "failed"
        report.longrepr = f"skipped, though the official timetables are here: {report.longrepr}"
        vars(report).pop("wasxfail", None)
    return report


@pytest.fixture(scope="session", autouse=True)
def same_day_on_every_run():
    """For the tools in this process. A test that starts another must give it the date."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(dates, "now", lambda: datetime(2026, 12, 30, 6, tzinfo=UTC))
        yield


@pytest.fixture
def cli(capsys):
    """Run `istiwa` in this process; gives status, stdout and stderr."""

    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def official():
    if not OFFICIAL.is_dir():
        pytest.skip("the official timetables are not in ../shared/data/official")
    return OFFICIAL


@pytest.fixture(scope="session")
def tree(tmp_path_factory):
    """The ESP32's build, unbundled, with the other boards' drivers and layouts beside it."""
    folder = tmp_path_factory.mktemp("tree")
    for name in ("pico-hub75", "pico-max7219", "pico-p10", "esp32-p10"):
        board = load_board(name)
        modules = compiled_modules(board, architecture(), loose=True)
        write_tree(modules | assets_of(board, modules), folder)
    write_tree(fonts.assets(), folder)
    return folder


@pytest.fixture(scope="session")
def micropython(tree, tmp_path_factory):
    """Run a script, given as text or a Path, on the host's MicroPython; gives stdout."""

    def run(script, *args, cwd=None):
        source = [script] if isinstance(script, Path) else ["-c", script]
        done = subprocess.run(
            [micropython_path(), "-X", "heapsize=16M", *source, *map(str, args)],
            cwd=cwd or tmp_path_factory.mktemp("flash"),
            env=os.environ | {"MICROPYPATH": f".frozen:{tree}"},
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
        return done.stdout

    return run


@pytest.fixture(scope="session")
def key_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("keys") / "workshop"
    signing.new_key(path)
    return path
