"""`--key`: whose updates a clock takes from a phone."""

import argparse
from pathlib import Path
from typing import Any

from istiwa import BadInput
from istiwa_tools.build.signing import public_key


def add_key(parser: argparse.ArgumentParser) -> None:
    text = "from `istiwa release --new-key`, for updates by phone; only its public half goes on"
    parser.add_argument("--key", type=Path, help=text)


def given_key(args: argparse.Namespace, board: dict[str, Any]) -> bytes:
    if args.key and not board["radio"]:
        raise BadInput(f"{board['name']} has no radio, so no phone can update it: leave out --key")
    return public_key(args.key) if args.key else b""
