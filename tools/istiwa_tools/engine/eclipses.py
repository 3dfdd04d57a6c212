"""Eclipses of the Sun and the Moon, as one place sees them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import erfa
import numpy as np

from istiwa_tools.engine.full import Floats
from istiwa_tools.engine.sky import (
    EARTH_RADIUS_AU,
    MONTH_DAYS,
    MOON,
    SUN,
    Sky,
    apart_deg,
    crossings,
    mean_phase,
    radius_deg,
)

_HALF_SPAN_DAYS = 0.2  # no contact is further from the new or full moon
_NO_ECLIPSE_DEG = 1.7  # the Moon passes further than this from the Sun, or from the shadow
# Chauvenet's shadow, which BMKG follows: the Earth's radius at 45°, and 2% more for its air.
_SHADOW_RADIUS, _SHADOW_GROWTH = 0.998340, 1.02
_VALLEYS = 0.272281 / 0.2725076  # totality lasts only while the Moon's valleys cover the Sun

Curve = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Eclipse:
    kind: str  # lunar or solar
    type: str  # penumbral, partial, annular or total
    maximum: float
    magnitude: float  # the part of the diameter that is covered; by the penumbra, if only by that
    phases: dict[str, tuple[float, float]]  # each one's contacts, the outermost first
    seen: dict[str, tuple[float, float]]  # the same, cut to while the body is above the horizon
    sky: Sky

    @property
    def body(self) -> int:
        return MOON if self.kind == "lunar" else SUN

    def altitude_deg(self, at: float) -> float:
        return float(self.sky.horizontal(self.sky.topocentric(self.body, at), at)[1])


def _lunar_gaps(sky: Sky, at: Floats) -> tuple[Floats, dict[str, Floats]]:
    """The Moon's diameter, and how far it is from the start of each phase."""
    sun, moon = sky.geocentric(SUN, at), sky.geocentric(MOON, at)
    parallaxes = np.degrees(EARTH_RADIUS_AU * (_SHADOW_RADIUS / erfa.pm(moon) + 1 / erfa.pm(sun)))
    umbra = _SHADOW_GROWTH * (parallaxes - radius_deg(SUN, sun))
    penumbra = _SHADOW_GROWTH * (parallaxes + radius_deg(SUN, sun))
    apart, radius = apart_deg(-sun, moon), radius_deg(MOON, moon)
    return 2 * radius, {
        "penumbral": apart - penumbra - radius,
        "partial": apart - umbra - radius,
        "total": apart - umbra + radius,
    }


def _solar_gaps(sky: Sky, at: Floats) -> tuple[Floats, dict[str, Floats]]:
    """The same for the Sun."""
    sun, moon = sky.topocentric(SUN, at), sky.topocentric(MOON, at)
    apart, radius, cover = apart_deg(sun, moon), radius_deg(SUN, sun), radius_deg(MOON, moon)
    return 2 * radius, {
        "partial": apart - radius - cover,
        "annular": apart - radius + cover * _VALLEYS,
        "total": apart + radius - cover * _VALLEYS,
    }


def _while_up(limb: Curve, start: float, end: float) -> tuple[float, float] | None:
    up_at_start, up_at_end = limb(np.array([start, end])) > 0
    edges = [start] * int(up_at_start) + crossings(limb, start, end) + [end] * int(up_at_end)
    return (edges[0], edges[-1]) if edges else None


def _nearest(apart: Curve, middle: float) -> float:
    def slope(at: Floats) -> Floats:
        return apart(at + 1e-5) - apart(at - 1e-5)

    turns = crossings(slope, middle - _HALF_SPAN_DAYS, middle + _HALF_SPAN_DAYS)
    return min(turns, key=lambda at: float(apart(np.asarray(at))), default=middle)


def eclipse_in(sky: Sky, middle: float, lunar: bool) -> Eclipse | None:
    gaps = partial(_lunar_gaps if lunar else _solar_gaps, sky)
    where = sky.geocentric if lunar else sky.topocentric
    maximum = _nearest(
        lambda at: apart_deg(where(SUN, at) * (-1 if lunar else 1), where(MOON, at)), middle
    )
    diameter, deepest = gaps(np.asarray(maximum))

    def contacts(name: str) -> tuple[float, float]:
        def gap(at: Floats) -> Floats:
            return gaps(at)[1][name]

        before = crossings(gap, maximum - _HALF_SPAN_DAYS, maximum)
        return before[-1], crossings(gap, maximum, maximum + _HALF_SPAN_DAYS)[0]

    phases = {name: contacts(name) for name, gap in deepest.items() if gap < 0}
    if not phases:
        return None
    limb = partial(sky.limb_above_horizon_deg, MOON if lunar else SUN)
    return Eclipse(
        kind="lunar" if lunar else "solar",
        type=list(phases)[-1],
        maximum=maximum,
        magnitude=float(-deepest["partial" if "partial" in phases else "penumbral"] / diameter),
        phases=phases,
        seen={name: up for name, span in phases.items() if (up := _while_up(limb, *span))},
        sky=sky,
    )


def near_misses(start: float, end: float, *place: float) -> Iterator[tuple[Sky, float, bool]]:
    """Each new or full moon that may be an eclipse somewhere: its sky, instant, and if full."""
    mean, full = mean_phase(start) - MONTH_DAYS, False
    while mean < end + 1:
        if mean > start - 1:
            sky = Sky(mean, *place)
            middle = sky.syzygy()
            sun, moon = sky.geocentric(SUN, middle), sky.geocentric(MOON, middle)
            if apart_deg(-sun if full else sun, moon) < _NO_ECLIPSE_DEG:
                yield sky, middle, full
        mean, full = mean + MONTH_DAYS / 2, not full


def visible(start: float, end: float, *place: float) -> list[Eclipse]:
    """Those with their maximum in the span. `place` is latitude, longitude and height."""
    found = (eclipse_in(*near) for near in near_misses(start, end, *place))
    return [one for one in found if one and one.seen and start <= one.maximum < end]
