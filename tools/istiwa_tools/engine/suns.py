"""The sun models by name, in the form that the firmware's Timetable takes."""

from collections.abc import Callable
from dataclasses import dataclass

from istiwa.hisab.fixed import DEGREE, TURN
from istiwa.hisab.sun import lean
from istiwa_tools.engine import classic
from istiwa_tools.known_names import known_name

SunModel = Callable[[int, tuple[int, ...]], list[tuple[int, int]]]

_JD_2000 = 2451544.5


def _full(day: int, instants_ms: tuple[int, ...]) -> list[tuple[int, int]]:
    from istiwa_tools.engine.full import sun_at  # NumPy is slow to load

    sun = sun_at([day + instant_ms / TURN for instant_ms in instants_ms])
    return [
        (round(declination_deg * DEGREE), round(equation_s * 1000))
        for declination_deg, equation_s in zip(
            sun.declination_deg, sun.equation_of_time_s, strict=True
        )
    ]


def _textbook(model: Callable[[float], tuple[float, ...]]) -> SunModel:
    def sun(day: int, instants_ms: tuple[int, ...]) -> list[tuple[int, int]]:
        positions = (model(_JD_2000 + day + instant_ms / TURN) for instant_ms in instants_ms)
        return [(round(dec * DEGREE), round(e * DEGREE)) for *_, dec, e in positions]

    return sun


SUNS: dict[str, SunModel] = {
    "lean": lean,
    "full": _full,
    "anugraha": _textbook(classic.anugraha),
    "duffett-smith": _textbook(classic.duffett_smith),
    "duffett-smith-approx": _textbook(classic.duffett_smith_approx),
}


def sun_named(name: str) -> SunModel:
    return SUNS[known_name("sun model", name, SUNS)]


@dataclass(frozen=True)
class SolarData:
    """In the firmware's units; None where the sun model is to give it."""

    declination: int | None = None
    equation_ms: int | None = None

    def __bool__(self) -> bool:
        return self.declination is not None or self.equation_ms is not None

    def over(self, model: SunModel, number: int) -> SunModel:
        """For day `number` alone: a polar rule may look at other days."""

        def sun(day: int, instants_ms: tuple[int, ...]) -> list[tuple[int, int]]:
            given = self if day == number else SolarData()
            return [
                (
                    declination if given.declination is None else given.declination,
                    equation_ms if given.equation_ms is None else given.equation_ms,
                )
                for declination, equation_ms in model(day, instants_ms)
            ]

        return sun
