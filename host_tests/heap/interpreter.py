"""Debian 13's MicroPython for i386, unpacked beside the host's own. Nothing needs root."""

import platform
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

from filelock import FileLock

from istiwa_tools import conda

_SUITE = "trixie"
_KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
NEEDS = "the heap check needs Debian 12 or later on x86-64"


def possible():
    return platform.machine() == "x86_64" and shutil.which("apt-get") and Path(_KEYRING).exists()


def _apt(*words):
    done = subprocess.run(["apt-get", *words], capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"apt-get failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def _mirror():
    """The one that this machine has its own packages from."""
    release = platform.freedesktop_os_release().get("VERSION_CODENAME")
    asked = ("--no-release-info", "--format", "$(REPO_URI)", f"Release: {release}")
    for address in _apt("indextargets", *asked, "Component: main").split():
        if "debian" in address:
            return address
    sys.exit(f"{NEEDS}, with Debian's archive among apt's sources")


def _install(home):
    """apt checks the archive's signature and picks today's versions, in a state of its own."""
    print("Installing Debian 13's 32-bit MicroPython", file=sys.stderr)
    with tempfile.TemporaryDirectory(dir=home.parent) as name:
        work = Path(name)
        for folder in ("lists/partial", "archives/partial", "none"):
            (work / folder).mkdir(parents=True)
        (work / "status").touch()
        (work / "sources.list").write_text(f"deb [signed-by={_KEYRING}] {_mirror()} {_SUITE} main")
        options = {
            "Dir::State": work,
            "Dir::State::status": work / "status",
            "Dir::Cache": work,
            "Dir::Etc::sourcelist": work / "sources.list",
            "Dir::Etc::sourceparts": work / "none",
            "Dir::Etc::preferencesparts": work / "none",
            "APT::Architecture": "i386",
            "APT::Architectures": "i386",
            "APT::Update::Error-Mode": "any",
            "Acquire::Languages": "none",
            "Acquire::Retries": 3,
        }
        apart = [f"-o{key}={value}" for key, value in options.items()]
        _apt(*apart, "update")
        _apt(
            *apart, "install", "--yes", "--download-only", "--no-install-recommends", "micropython"
        )
        for package in work.glob("archives/*.deb"):
            subprocess.run(["dpkg", "--extract", package, work / "root"], check=True)
        (work / "root").rename(home)


@cache
def command():
    if not possible():
        sys.exit(NEEDS)
    home = conda.home() / "micropython-i386"
    with FileLock(f"{home}.lock"):
        if not home.exists():
            _install(home)
    libraries = home / "usr/lib/i386-linux-gnu"
    return [libraries / "ld-linux.so.2", "--library-path", libraries, home / "usr/bin/micropython"]
