"""Microdot's core module for the board, without the definitions that the firmware never calls.

A board keeps all of a module's bytecode in RAM, and stands still while loading it. The version
is pinned, and the web tests run on what is left.
"""

import ast
from pathlib import Path

import microdot.microdot

# By scope: the names of definitions and assignments, and the subjects of `if`s. The firmware has
# Microdot read requests and write replies; a dict of routes costs less RAM than its router.
_UNUSED = {
    "": "asyncio io re time urlencode urldecode mro invoke_handler print_exception AsyncBytesIO"
    " MultiDict URLPattern HTTPException Microdot abort redirect send_file"
    " Response.already_handled",
    "NoCaseDict": "__delitem__ update",
    "Request": "G max_content_length _parse_urlencoded stream json form files after_request",
    "Request.__init__": "app scheme url_prefix subapp route path query_string args cookies g"
    " content_type http_version body_used _stream _json _form _files after_request_handlers"
    " ? Content-Type Cookie",
    "Response": "types_map default_send_file_max_age already_handled set_cookie delete_cookie"
    " send_file",
}


def _name(statement: ast.stmt) -> str:
    match statement:
        case ast.Assign(targets=[target]):
            return ast.unparse(target).removeprefix("self.")
        case ast.Import(names=[alias]) | ast.ImportFrom(names=[alias]):
            return alias.name
        case ast.If(test=ast.Compare(left=ast.Constant(value=str(subject)))):
            return subject
    return getattr(statement, "name", "")


def _trim(scope: ast.Module | ast.ClassDef | ast.FunctionDef, path: str = "") -> None:
    unused = _UNUSED.get(path, "").split()
    scope.body = [statement for statement in scope.body if _name(statement) not in unused]
    for inner in scope.body:
        if isinstance(inner, ast.ClassDef | ast.FunctionDef):
            _trim(inner, f"{path}.{inner.name}".lstrip("."))


def _as_on_a_board(statement: ast.stmt) -> list[ast.stmt]:
    """Skips the imports that can only fail there, each after a slow search of the flash."""
    if not isinstance(statement, ast.Try):
        return [statement]
    for_cpython = {"orjson", "inspect"} & set(ast.unparse(statement.body[0]).split())
    return statement.handlers[0].body if for_cpython else statement.body


def source() -> bytes:
    module = ast.parse(Path(microdot.microdot.__file__).read_bytes())
    module.body = [kept for statement in module.body for kept in _as_on_a_board(statement)]
    _trim(module)
    return ast.unparse(module).encode()
