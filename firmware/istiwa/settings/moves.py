"""A job: whether the moved Hijri months leave every month 29 or 30 days."""

from istiwa.hisab.isbat import check_moves

if False:  # types only
    from collections.abc import Generator

    from istiwa.settings import Settings


def steps(settings: "Settings") -> "Generator[None]":
    yield
    check_moves(settings)
