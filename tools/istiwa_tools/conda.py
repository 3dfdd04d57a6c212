"""Programs that pip can't bring: conda-forge's builds, each installed once, when first needed."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from filelock import FileLock

from istiwa import BadInput


def home() -> Path:
    """Inside a virtual environment, so that they go when that does; otherwise the user's cache."""
    if sys.prefix != sys.base_prefix and os.access(sys.prefix, os.W_OK):
        return Path(sys.prefix)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "istiwa"


def _inside(prefix: Path, name: str) -> Path | None:
    folders = (prefix / "bin", prefix / "Library" / "bin", prefix / "Scripts", prefix)
    programs = (folder / (name + suffix) for folder in folders for suffix in ("", ".exe"))
    return next(filter(Path.is_file, programs), None)


def program(name: str, version: str, advice: str) -> Path:
    """`advice` is what else to do when there is no internet."""
    prefix = home() / f"{name}-{version}"
    prefix.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(f"{prefix}.lock"):  # parallel test runs all ask at once
        if not _inside(prefix, name):
            print(f"Installing {name} {version} from conda-forge", file=sys.stderr)
            download = [sys.executable, "-Pm", "istiwa_tools.conda_download"]
            done = subprocess.run(
                [*download, f"{name} {version}.*", str(prefix)], capture_output=True, text=True
            )
            if done.returncode:
                shutil.rmtree(prefix, ignore_errors=True)
                error = done.stderr.strip()
                raise BadInput(
                    f"can't install {name} from conda-forge ({error}): go online once, or {advice}"
                )
    if found := _inside(prefix, name):
        return found
    raise BadInput(f"conda-forge's package has no program named {name}: {advice}")
