"""Where the firmware's sources are, in a checkout or in an installed wheel."""

from pathlib import Path

import istiwa

PACKAGE = Path(istiwa.__file__).parent
DATA = Path(__file__).parent / "geo" / "data"

_IN_CHECKOUT = PACKAGE.parent.name == "firmware"
_ROOT = PACKAGE.parent.parent if _IN_CHECKOUT else Path(__file__).parent / "bundled"
BOARDS = _ROOT / "boards"
MAIN = _ROOT / "firmware" / "main.py"
ASSETS = _ROOT / "firmware" / "assets"
