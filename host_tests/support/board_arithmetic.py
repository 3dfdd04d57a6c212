"""Runs pure firmware modules on CPython with the boards' arithmetic.

Every float constant, operand and result is rounded to 32 bits. Every integer result is checked
against MicroPython's 31 bits; a bigger one is still right, but allocates, so it is counted.
"""

import ast
import builtins
import importlib.util
import math
import operator
import types
from array import array
from pathlib import Path

_SINGLE = array("f", [0])  # storing rounds, and far faster than `struct`
_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.Pow: operator.pow,
    ast.LShift: operator.lshift,
}


def single(value):
    """A float as a board holds it; anything else as it is."""
    if type(value) is not float:
        return value
    _SINGLE[0] = value
    return _SINGLE[0]


def _as_float(value):
    if type(value) is not int:
        return value
    _SINGLE[0] = value
    return _SINGLE[0]


def _single_math():
    def rounded(function):
        return lambda *numbers: single(function(*map(_as_float, numbers)))

    public = {name: value for name, value in vars(math).items() if name[0] != "_"}
    return types.SimpleNamespace(
        **{name: rounded(v) if callable(v) else single(v) for name, v in public.items()}
    )


class _Rewriter(ast.NodeTransformer):
    """Turns `a + b` into `_board_Add(a, b)`, and `f(x)` into `_board_single(f(x))`."""

    def _call(self, name, *arguments):
        return ast.Call(ast.Name(f"_board_{name}", ast.Load()), list(arguments), [])

    def visit_Constant(self, node):
        return ast.Constant(single(node.value))

    def visit_Call(self, node):
        return self._call("single", self.generic_visit(node))

    def visit_BinOp(self, node):
        self.generic_visit(node)
        if type(node.op) not in _OPERATORS:
            return node
        return self._call(type(node.op).__name__, node.left, node.right)

    def visit_AugAssign(self, node):
        before = ast.parse(ast.unparse(node.target), mode="eval").body
        return self.visit(ast.Assign([node.target], ast.BinOp(before, node.op, node.value)))


class BoardArithmetic:
    def __init__(self):
        self.big_ints = 0
        self._modules = {"math": _single_math()}
        operations = {
            f"_board_{kind.__name__}": self._operation(function)
            for kind, function in _OPERATORS.items()
        }
        self._builtins = vars(builtins) | operations
        self._builtins |= {"_board_single": single, "__import__": self._import}

    def _operation(self, function):
        def operation(left, right):
            result = function(left, right)
            if type(result) is int:
                if not -0x4000_0000 <= result < 0x4000_0000:
                    self.big_ints += 1
            elif type(result) is float:
                if type(left) is int or type(right) is int:
                    result = function(_as_float(left), _as_float(right))
                _SINGLE[0] = result
                return _SINGLE[0]
            return result

        return operation

    def _import(self, name, scope=None, local_scope=None, fromlist=(), level=0):
        if name != "math" and not name.startswith("istiwa.hisab"):
            return builtins.__import__(name, scope, local_scope, fromlist, level)
        module = self.module(name)
        for attribute in fromlist or ():
            if not hasattr(module, attribute):
                setattr(module, attribute, self.module(f"{name}.{attribute}"))
        return module

    def run(self, source, filename="<board>"):
        """A module made from `source`, whose imports of istiwa.hisab get this arithmetic too."""
        tree = ast.fix_missing_locations(_Rewriter().visit(ast.parse(source)))
        module = types.ModuleType("on_board")
        module.__dict__["__builtins__"] = self._builtins
        exec(compile(tree, filename, "exec"), module.__dict__)
        return module

    def module(self, name):
        if name not in self._modules:
            path = Path(importlib.util.find_spec(name).origin)
            self._modules[name] = self.run(path.read_text(encoding="utf-8"), str(path))
        return self._modules[name]

    def timetable(self, settings, sun=None):
        stored = {key: single(value) for key, value in settings.items()}
        return self.module("istiwa.hisab.schedule").Timetable(stored, sun)


BOARD = BoardArithmetic()
