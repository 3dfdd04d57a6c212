import os
import subprocess
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from istiwa_tools.boards import load_board
from istiwa_tools.build.tree import build_tree, write_tree
from istiwa_tools.cli import main
from istiwa_tools.sim.interpreter import micropython_path

OFFICIAL = Path(__file__).parents[2] / "shared" / "data" / "official"

# The same examples on every run, and no deadline for a busy machine to miss.
settings.register_profile(
    "steady", deadline=None, derandomize=True, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("steady")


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
    """The firmware as it goes on a board, but as source."""
    folder = tmp_path_factory.mktemp("tree")
    write_tree(build_tree(load_board("esp32-p10"), compiled=False), folder)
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
