import os
import subprocess
import sys

RATTLER = """
import atexit, os, pathlib

atexit.register(os._exit, 139)  # as its threads may crash a Python that is shutting down

class VirtualPackage:
    detect = list

async def solve(channels, specs, virtual_packages):
    return specs

async def install(records, prefix, show_progress):
    pathlib.Path(prefix).mkdir()
    pathlib.Path(prefix, "tool").write_text(records[0])
    if records == ["tool 0.*"]:
        raise RuntimeError("the line is down")
"""
ASKING = """
import pathlib, sys
from istiwa import BadInput
from istiwa_tools import conda

conda.home = lambda: pathlib.Path(sys.argv[1])
try:
    print(conda.program("tool", sys.argv[2], "bring your own").read_text())
except BadInput as error:
    print(error)
"""


def ask(home, version):
    (home / "rattler.py").write_text(RATTLER)
    done = subprocess.run(
        [sys.executable, "-c", ASKING, home, version],
        env=os.environ | {"PYTHONPATH": str(home)},
        capture_output=True,
        text=True,
    )
    return done.returncode, done.stdout.strip()


def test_a_command_that_installs_a_program_ends_without_a_crash(tmp_path):
    assert ask(tmp_path, "1.2") == (0, "tool 1.2.*")


def test_a_failed_download_gives_its_cause_and_leaves_no_half_program(tmp_path):
    said = (
        "can't install tool from conda-forge (the line is down): go online once, or bring your own"
    )
    assert ask(tmp_path, "0") == (0, said)
    assert not (tmp_path / "tool-0").exists()
