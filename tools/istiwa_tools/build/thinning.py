"""Keeps what nothing reads out of the tables of modules and classes, for a tight heap.

MicroPython never shrinks a table, but it reuses a deleted entry's place. So each entry goes before
the table has grown around it.
"""

import ast
import re
from functools import cache

# An import reads a package's name, `asset` its file, and the simulator the name of jobs.py.
_NAMED = ("/__init__.py", "istiwa/jobs.py")


@cache
def thinned(path: str, source: bytes) -> bytes:
    """Lines move, so it is for a build without their numbers."""
    # The compiler reads `@micropython.viper` by itself, without the import.
    if not re.search(rb"(?<![@\w])micropython\.", source):
        source = source.replace(b"\nimport micropython\n", b"\n")
    try:
        module = ast.parse(source)
    except SyntaxError:
        return source  # the compiler names the fault
    # Not by `ast.unparse`: it brackets the right side of `a, b = c, d`, which then makes a tuple.
    lines = source.splitlines(keepends=True)
    for node in reversed(module.body):
        if isinstance(node, ast.ClassDef):
            first = node.body[0]
            at = min(part.lineno for part in (first, *getattr(first, "decorator_list", ())))
            lines.insert(at - 1, b" " * first.col_offset + b"del __module__, __qualname__\n")
    if not path.endswith(_NAMED):
        lines.insert(0, b"del __name__, __file__\n")
    return b"".join(lines)
