"""Fits the `lean` sun's coefficients to the full engine.

python -m istiwa_tools.engine.fit_lean
"""

import math

import numpy as np

from istiwa.hisab.civil import day_number
from istiwa.hisab.fixed import DEGREE, RADIAN, TURN
from istiwa_tools.engine.full import Floats, sun_at

_DAYS = np.arange(day_number(2000, 1, 1), day_number(2101, 1, 1), 3)
_TICKS_PER_DAY = 4096
_LEAD_TERMS = 22

# Sidereal periods in days.
_EARTH = 365.256363
_PLANETS = {"Venus": 224.700800, "Mars": 686.979852, "Jupiter": 4332.589, "Saturn": 10759.23}
_NUTATION = {"the Moon's node": 6798.384, "half a year": 182.621095}
_OTHER_PERIODS = {
    **_NUTATION,
    "the lunar month": 29.530589,
    "half a tropical month": 13.660791,
    "the lunar month against the anomalistic": 411.7844,
    "the lunar month with the anomalistic": 14.254187,
    "three times the anomaly": 365.259636 / 3,
}

Term = tuple[int, int, int, str]  # amplitude, period, phase, cause


def _candidate_periods() -> dict[str, float]:
    periods = dict(_OTHER_PERIODS)
    for planet, year in _PLANETS.items():
        for times in range(1, 9):
            for earths in range(14):
                period = 1 / abs(times / year - earths / _EARTH)
                # A century can't tell a term of nearly one year from the ellipse itself.
                if abs(times - earths) <= (5 if times == 8 else 3) and abs(period - _EARTH) > 5:
                    periods[f"{times} {planet} − {earths} Earth"] = period
    return periods


def _wave(period_days: float) -> list[Floats]:
    angle = 2 * np.pi * (_DAYS + 0.5) * _TICKS_PER_DAY / round(period_days * _TICKS_PER_DAY)
    return [np.sin(angle), np.cos(angle)]


def _least_squares(values: Floats, columns: list[Floats]) -> tuple[Floats, Floats]:
    matrix = np.array(columns).T
    weights = np.linalg.lstsq(matrix, values)[0].astype(np.float64)
    return weights, values - matrix @ weights


def _trend(weights: Floats) -> tuple[int, int]:
    return round(weights[0]), round(weights[1] * 4096)


def _columns(periods: dict[str, float]) -> list[Floats]:
    waves = [column for period in periods.values() for column in _wave(period)]
    return [np.ones(len(_DAYS)), _DAYS.astype(float), *waves]


def _series(values: Floats, periods: dict[str, float]) -> tuple[tuple[int, int], list[Term]]:
    weights, _ = _least_squares(values, _columns(periods))
    terms = []
    for (cause, days), (sine, cosine) in zip(
        periods.items(), weights[2:].reshape(-1, 2), strict=True
    ):
        period = round(days * _TICKS_PER_DAY)
        # Half a degree more, as the firmware rounds each phase down to a whole degree.
        turns = (math.atan2(cosine, sine) / (2 * math.pi) + 1 / 720) % 1
        terms.append((round(math.hypot(sine, cosine)), period, round(turns * period), cause))
    return _trend(weights), sorted(terms, reverse=True)


def _evaluate(series: tuple[tuple[int, int], list[Term]]) -> Floats:
    (start, rate), terms = series
    total: Floats = start + rate / 4096 * _DAYS.astype(float)
    for amplitude, period, phase, _ in terms:
        turns = ((_DAYS + 0.5) * _TICKS_PER_DAY + phase) / period - 1 / 720
        total += amplitude * np.sin(2 * np.pi * turns)
    return total


def _strongest_periods(values: Floats, fixed_columns: list[Floats]) -> dict[str, float]:
    candidates = _candidate_periods()
    chosen: dict[str, float] = {}
    waves = {cause: np.array(_wave(period)) for cause, period in candidates.items()}
    while len(chosen) < _LEAD_TERMS:
        _, left = _least_squares(values, fixed_columns + _columns(chosen))
        best = max(waves, key=lambda cause: float(np.linalg.norm(waves[cause] @ left)))
        chosen[best] = candidates[best]
        del waves[best]
    return chosen


def _signed(angle: Floats) -> Floats:
    return (angle + TURN / 2) % TURN - TURN / 2


def fit() -> dict[str, tuple[tuple[int, int], list[Term]]]:
    sun = sun_at(_DAYS + 0.5)
    julian_angle = (_DAYS + 0.5) * TURN / 365.25
    mean_sun = sun.right_ascension_deg * DEGREE + sun.equation_of_time_s * 1000
    mean_series = _series(np.unwrap(mean_sun - julian_angle, period=TURN) % TURN, _NUTATION)
    lead = _signed(sun.longitude_deg * DEGREE - julian_angle - _evaluate(mean_series))

    # The ellipse is fitted with the other terms: a cosine left over means a shifted anomaly.
    anomaly_trend = np.array([357.04 * DEGREE, -6.24])
    periods: dict[str, float] = {}
    for step in range(4):
        anomaly = (julian_angle + anomaly_trend[0] + anomaly_trend[1] * _DAYS) / RADIAN
        sine, cosine = np.sin(anomaly), np.cos(anomaly)
        ellipse = [sine, sine * _DAYS, cosine, cosine * _DAYS, np.sin(2 * anomaly)]
        if step == 2:
            periods = _strongest_periods(lead, ellipse)
        weights, _ = _least_squares(lead, ellipse + _columns(periods))
        anomaly_trend += weights[2:4] / weights[0] * RADIAN
    centre = weights[:5] @ np.array(ellipse)
    return {
        "MEAN_SUN": mean_series,
        "ANOMALY": (_trend(anomaly_trend), []),
        "CENTRE": (_trend(weights), []),
        "SECOND_CENTRE": ((round(weights[4]), 0), []),
        "OBLIQUITY": _series(sun.obliquity_deg * DEGREE, _NUTATION),
        "LEAD": _series(lead - centre, periods),
    }


def source() -> str:
    lines = ["SERIES = ("]
    for name, ((start, rate), terms) in fit().items():
        label = name.lower().replace("_", " ")
        if terms:
            lines += [f"(  # {label}", f"    {start}, {rate},"]
            lines += [f"    {a}, {period}, {phase},  # {why}" for a, period, phase, why in terms]
            lines.append("),")
        else:
            lines.append(f"({start}, {rate}),  # {label}")
    return "\n    ".join(lines) + "\n)\n"


if __name__ == "__main__":
    print(source(), end="")
