"""Bundling the page's modules and its style sheet."""

import json
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from istiwa import BadInput
from istiwa_tools import conda

_VERSION = "0.28"
_ADVICE = "set ESBUILD to the path of an esbuild program"
_OLDEST_PHONES = "chrome80,safari14.1"


def bundle(entry: Path, built: dict[str, Any] | None = None, *more: str, shared: str = "") -> str:
    """Minified, and safe inside a page. `more` are options for esbuild.

    A script imports each item of `built` from 'built'; `shared` is the text of the module 'shared'.
    """
    program = os.environ.get("ESBUILD") or conda.program("esbuild", _VERSION, _ADVICE)
    options = ("--bundle", "--minify", "--charset=utf8", f"--target={_OLDEST_PHONES}")
    with tempfile.TemporaryDirectory() as folder:
        # The schema's REQUIRED is no JSON.
        Path(folder, "built.json").write_text(json.dumps(built, default=lambda _: None))
        Path(folder, "shared.js").write_text(shared, encoding="utf-8")
        try:
            done = subprocess.run(
                [program, entry, *options, *more, "--log-level=warning"],
                env=os.environ | {"NODE_PATH": folder},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
            )
        except OSError as error:
            raise BadInput(f"can't run {program} ({error.strerror}): {_ADVICE}") from error
    if done.returncode or done.stderr:
        raise BadInput(f"{entry.name} does not bundle: {done.stderr.strip()}")
    return done.stdout.strip()
