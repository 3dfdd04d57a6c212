"""A name as a person types it."""

import difflib
import re
from collections.abc import Collection

from istiwa import BadInput


def known_name(kind: str, text: str, names: Collection[str]) -> str:
    """`text` as one of `names`, forgiving case and spaces."""
    name = re.sub(r"[\s_]+", "-", text.strip().lower())
    if name in names:
        return name
    near = difflib.get_close_matches(name[:40], names, n=1, cutoff=0.7)
    hint = f"did you mean {near[0]}?" if near else f"choose from {', '.join(names)}"
    raise BadInput(f"unknown {kind} {text!r}: {hint}")
