"""The command as people install it. Only its dependencies come from this environment."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from istiwa import VERSION

CHECKOUT = Path(__file__).parents[3]
SOURCES = ("pyproject.toml", "README.md", "LICENSE", ".gitignore", "firmware", "tools", "boards")
# pyserial and mpremote choose their own platform code; nothing else may need these.
AS_ON_WINDOWS = """
import runpy, sys, time
import mpremote.transport_serial, subprocess
for name in ("fcntl", "termios", "tty", "pty", "resource", "pwd", "rattler"):
    sys.modules[name] = None
# The laptop's time sets the clock's, and at some hours the panel is dark for a prayer.
now = time.time
ahead_s = 1799024400 - now()  # 08:00 WIB on 2027-01-04
time.time = lambda: now() + ahead_s
sys.argv.pop(0)
runpy.run_path(sys.argv[0], run_name="__main__")
"""


def run(*words, **options):
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(source, target):
    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--disable-pip-version-check")
    run(
        sys.executable, "-m", "pip", "install", *offline, "--no-compile", "--target", target, source
    )
    return {
        path.relative_to(target): path.read_bytes()
        for path in target.glob("istiwa*/**/*")
        if path.is_file() and "dist-info" not in str(path.relative_to(target))
    }


@pytest.fixture
def installed(tmp_path):
    repository = tmp_path / "repository"
    repository.mkdir()
    for name in SOURCES:
        (shutil.copytree if (CHECKOUT / name).is_dir() else shutil.copy)(
            CHECKOUT / name, repository / name
        )
    git = ("git", "-C", repository, "-c", "user.name=a", "-c", "user.email=a@example.org")
    run(*git, "init")
    run(*git, "add", ".")
    run(*git, "commit", "--no-gpg-sign", "-m", "All")
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=repository)
    from_wheel = install(next(tmp_path.glob("*.whl")), tmp_path / "from-wheel")
    from_git = install(f"git+{repository.as_uri()}", tmp_path / "from-git")
    assert from_git == from_wheel  # so one run below speaks for both
    shutil.rmtree(repository)
    return tmp_path / "from-git"


def test_times_deploy_and_sim_work_outside_the_checkout(installed, plug, tmp_path):
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(installed)}}
    command = installed / "bin" / "istiwa"
    where = "from istiwa_tools import paths; print(paths.PACKAGE, paths.BOARDS, sep='\\n')"
    for path in run(sys.executable, "-c", where, **options).splitlines():
        assert Path(path).is_relative_to(installed)

    words = ("--headless", "--start", "2027-01-04T04:00:00+07:00", "--for", "5s", "--events", "-")
    events = run(sys.executable, command, "sim", *words, **options).splitlines()
    assert "phase" in {json.loads(line)["event"] for line in events}

    options["env"]["MICROPYTHON"] = str(tmp_path / "none")
    istiwa = (sys.executable, "-c", AS_ON_WINDOWS, command)
    words = ("--place", "Kota Bandung", "--date", "2027-01-04", "--format", "csv")
    assert run(*istiwa, "times", *words, **options).splitlines()[1].startswith("2027-01-04,04:")
    board = plug("pico-max7219")
    words = ("--board", "pico-max7219", "--port", board.port, "--place", "Kota Bandung")
    assert run(*istiwa, "deploy", *words, **options).endswith(f"Istiwa {VERSION}\n")
