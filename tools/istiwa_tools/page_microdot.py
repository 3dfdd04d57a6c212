"""Microdot's core module for the board, without the definitions that the firmware never calls.

A board keeps all of a module's bytecode in RAM, and stands still while loading it. The version
is pinned, and the web tests run on what is left.
"""

import ast
from pathlib import Path

import microdot.microdot

_UNUSED = {
    "": "io time urlencode mro AsyncBytesIO abort redirect send_file",
    "MultiDict": "__getitem__ get getlist",
    "NoCaseDict": "__delitem__ update",
    "Request": "stream json form files after_request",
    "Response": "types_map set_cookie delete_cookie send_file",
    "URLPattern": "register_type __repr__",
    "Microdot": "get post put patch delete query before_request mount abort"
    " after_request after_error_request errorhandler start_server run shutdown handle_request",
}


def _name(statement: ast.stmt) -> str:
    if isinstance(statement, ast.Assign):
        return ast.unparse(statement.targets[0])
    if isinstance(statement, ast.Import):
        return statement.names[0].name
    return getattr(statement, "name", "")


def _as_on_a_board(statement: ast.stmt) -> list[ast.stmt]:
    """Skips the imports that can only fail there, each after a slow search of the flash."""
    if not isinstance(statement, ast.Try):
        return [statement]
    for_cpython = {"orjson", "inspect"} & set(ast.unparse(statement.body[0]).split())
    return statement.handlers[0].body if for_cpython else statement.body


def source() -> bytes:
    module = ast.parse(Path(microdot.microdot.__file__).read_bytes())
    module.body = [kept for statement in module.body for kept in _as_on_a_board(statement)]
    scopes: list[ast.Module | ast.ClassDef] = [module]
    scopes += [node for node in module.body if isinstance(node, ast.ClassDef)]
    for scope in scopes:
        unused = _UNUSED.get(getattr(scope, "name", ""), "").split()
        scope.body = [statement for statement in scope.body if _name(statement) not in unused]
    return ast.unparse(module).encode()
