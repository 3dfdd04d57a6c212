"""How a boot ends. No `finally` of the firmware's may run, so the process never returns to it."""

import ffi  # type: ignore[import-not-found]

from . import events, world

if False:  # types only
    from collections.abc import Callable

keepers: "list[Callable[[], None]]" = []  # each puts its part's state into `world.kept`

leave = ffi.open(None).func("v", "_exit", "i")


def reset(cause: str) -> None:
    """The host starts the next boot in a new process, with a clean heap."""
    for keep in keepers:
        keep()
    events.send({"reset": cause, "kept": world.kept})
    leave(0)
