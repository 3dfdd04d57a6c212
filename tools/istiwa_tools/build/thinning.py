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
    for node in module.body:
        if isinstance(node, ast.ClassDef):
            node.body[:0] = ast.parse("del __module__, __qualname__").body
    if not path.endswith(_NAMED):
        module.body[:0] = ast.parse("del __name__, __file__").body
    return source_of(module)


def source_of(module: ast.AST) -> bytes:
    """MicroPython makes no tuple for `a, b = c, d`, unless that is in brackets."""
    for node in ast.walk(module):
        match node:
            case ast.Assign(_, ast.Tuple([_, _, *_])):
                node.value = ast.Name(ast.unparse(node.value)[1:-1])
    return ast.unparse(module).encode() + b"\n"
