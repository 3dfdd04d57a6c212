"""Istiwa: the prayer clock's firmware."""

if False:  # types only
    from typing import Any, TypeVar

    T = TypeVar("T")

VERSION = "1.0.0"
inflate: "Any" = None  # a Pico W's build puts inflating.py's here, and its `asset` below


def const(value: "T") -> "T":
    """MicroPython's compiler folds `_NAME = const(...)` away; this lets CPython read it too."""
    return value


class BadInput(ValueError):
    """Something a person gave us is wrong.

    `str()` is one English line that names the cause. The phone page words its own line from
    `code`, the setting in `field`, and `values`.
    """

    def __init__(
        self, message: str, code: str = "", field: str = "", values: "tuple[object, ...]" = ()
    ) -> None:
        super().__init__(message)
        self.code = code
        self.field = field
        self.values = values


def asset(name: str) -> str:
    """The path of a file that the build puts beside this package."""
    return __file__[: __file__.rfind("istiwa")] + name
