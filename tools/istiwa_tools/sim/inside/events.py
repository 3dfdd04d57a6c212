"""Telling the host what happened."""

import io
import json
import sys

from . import timeline

if False:  # types only
    from collections.abc import Callable
    from typing import Any

MARK = "\x1e"  # sets our lines apart from what the interpreter itself writes

alarms: "dict[str, Callable[[], None]]" = {}  # by the name of the event that sets each off
latest_us: "dict[str, int]" = {}  # when each kind of event last came

_print = print
_unfinished_line = ""


def send(message: "dict[str, Any]") -> None:
    message["now_us"] = timeline.true_us()
    sys.stdout.write(MARK + json.dumps(message) + "\n")


def emit(event: str, **fields: object) -> None:
    send({"event": event, "fields": fields})
    latest_us[event] = timeline.now
    if event in alarms:
        alarms.pop(event)()


def _console_line(line: str) -> None:
    words = line.split(" ")
    if words[0] != "istiwa:" or len(words) < 2:
        emit("console", text=line)
    elif words[1] == "phase" and len(words) > 2:
        emit("phase", phase=words[2], prayer=" ".join(words[3:]))
    else:
        emit("log", kind=words[1], text=" ".join(words[2:]))


def console_print(*values: object, **options: "Any") -> None:
    """The firmware's `print`, so that each line gets its virtual time."""
    global _unfinished_line
    if options.get("file", sys.stdout) not in (sys.stdout, sys.stderr):
        _print(*values, **options)
        return
    options["file"] = text = io.StringIO()
    _print(*values, **options)
    lines = (_unfinished_line + text.getvalue()).split("\n")
    _unfinished_line = lines.pop()
    for line in lines:
        _console_line(line)


def describe(error: BaseException) -> str:
    text = io.StringIO()
    sys.print_exception(error, text)
    return text.getvalue()
