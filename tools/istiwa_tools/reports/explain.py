"""One day's working, as a falak student would write it. The figures are the firmware's own."""

import math

from istiwa.hisab import TIMES
from istiwa.hisab.fixed import DEGREE, HALF_TURN, MINUTE, RADIAN, TURN
from istiwa.hisab.methods import DOWN, NEAREST, UP
from istiwa.hisab.schedule import Timetable
from istiwa_tools import dates
from istiwa_tools.reports.notation import (
    clock,
    columns,
    dms,
    duration,
    method_line,
    offset_ms,
    place_line,
    wall_time,
)
from istiwa_tools.reports.schedule import estimated_times, utc_ms

Steps = list[tuple[str, str]]

_ROUNDINGS = {UP: "Round up", DOWN: "Drop the seconds", NEAREST: "Nearest minute"}
_CAPS = {"half": "half", "seventh": "a seventh", "angle": "angle/60"}


def _angle(angle: int) -> str:
    return dms(angle / DEGREE)


def _time(span_ms: int) -> str:
    return duration(span_ms / 1000)


class _Working:
    def __init__(self, timetable: Timetable, number: int) -> None:
        self.timetable, self.number = timetable, number
        self.method, self.settings = timetable.method, timetable.settings
        self.path = timetable.path(number)
        self.day = timetable.day(number)
        self.crossings = timetable.crossings(self.path, timetable.edges(self.path))
        self.shown_ms = utc_ms(number, self.day, raw=False)

    def wall(self, at_ms: int, raw: bool = False) -> str:
        return wall_time(self.timetable.zone, self.number, at_ms, raw)

    def zone_correction_ms(self, at_ms: int) -> int:
        return self.path.noon_ms - HALF_TURN + offset_ms(self.timetable.zone, self.number, at_ms)

    def given(self) -> Steps:
        method, noon_ms = self.method, self.path.noon_ms
        meridian = offset_ms(self.timetable.zone, self.number, noon_ms)
        days = round((noon_ms - HALF_TURN + self.timetable.longitude) / TURN)
        across = f" {'+−'[days < 0]} 24h, across the date line" if days else ""
        read = "at each event"
        if method.sun_hour is not None:
            scale = "local time" if method.sun_hour_is_local else "UT"
            read = f"once, at {method.sun_hour:02}:00 {scale}"
        correction = _time(self.zone_correction_ms(noon_ms))
        return [
            ("Latitude", f"φ = {_angle(self.timetable.latitude)}"),
            ("Longitude", f"λ = {_angle(self.timetable.longitude)}"),
            ("Zone meridian", f"λz = {meridian / DEGREE:g}°"),
            ("Zone correction", f"KWD = (λz − λ) / 15{across} = {correction}"),
            ("Solar data", f"read {read}"),
            ("Hour angle", "cos t = (sin h − sin φ sin δ) / (cos φ cos δ)"),
        ]

    def sun(self, at_ms: int) -> Steps:
        equation_ms = self.path.equation_of_time(at_ms)
        return [
            ("Declination", f"δ = {_angle(self.path.declination(at_ms))}"),
            ("Equation of time", f"e = {_time(equation_ms)}"),
            ("Meridian pass", f"MP = 12h − e = {clock(HALF_TURN - equation_ms, raw=True)}"),
        ]

    def asar_altitude(self) -> tuple[int | None, Steps]:
        from_0_ut = self.method.asar_from_0_ut
        declination = self.path.declination(0 if from_0_ut else self.path.transit_ms)
        zenith = abs(self.path.latitude - declination)
        source = f"δ = {_angle(declination)} at {'00:00 UT' if from_0_ut else 'transit'}"
        steps = [("Zenith distance", f"zm = |φ − δ| = {_angle(zenith)}, with {source}")]
        altitude = self.timetable.asar_altitude(self.path)
        if altitude is not None:
            shadows = self.method.asar_shadows
            cotangent = shadows + math.tan(zenith / RADIAN)
            steps.append(("Shadow", f"cot h = {shadows} + tan zm = {cotangent:.6f}"))
        return altitude, steps

    def altitude(self, time: str) -> tuple[int | None, Steps]:
        if time == "asar":
            altitude, steps = self.asar_altitude()
        else:
            altitude, steps = getattr(self.method, "horizon" if time == "terbit" else time), []
        height_m, formula = self.settings["elevation_m"], ""
        at_horizon = time in ("terbit", "maghrib")
        if self.method.name == "hambali" and time not in ("dhuha", "asar"):
            steps.append(("Dip", f"1.76′ √{height_m:g} = {dms(1.76 * math.sqrt(height_m) / 60)}"))
            twilight = f"{19 if time == 'subuh' else 17}° + dip + 3′"
            formula = f"−({'dip + 34′' if at_horizon else twilight} + 16′) = "
        elif self.method.name == "anugraha" and at_horizon:
            formula = f"−0.8333° − 0.0347° √{height_m:g} = "
        if altitude is not None:
            steps.append(("Altitude", f"h = {formula}{_angle(altitude)}"))
        return altitude, steps

    def crossing(self, time: str, at_ms: int | None) -> Steps:
        altitude, steps = self.altitude(time)
        if at_ms is None or altitude is None:
            return [*steps, ("Hour angle", "none: the sun doesn't cross that altitude today")]
        hour_angle = at_ms - self.path.noon_ms + self.path.equation_of_time(at_ms)
        cosine = f"{math.cos(hour_angle / RADIAN):.6f}".replace("-", "−")
        size = abs(hour_angle)
        steps += self.sun(at_ms)
        steps.append(("Hour angle", f"cos t = {cosine}, t = {_angle(size)}, t/15 = {_time(size)}"))
        if self.zone_correction_ms(at_ms) != self.zone_correction_ms(self.path.noon_ms):
            correction = _time(self.zone_correction_ms(at_ms))
            steps.append(("Zone correction", f"KWD = {correction}, as the clocks change today"))
        formula = f"MP {'+−'[hour_angle < 0]} t/15 + KWD"
        return [*steps, ("Time", f"{formula} = {self.wall(at_ms, raw=True)}")]

    def rule(self, time: str) -> str:
        """Why a time isn't the sun's own crossing."""
        terbit, cap = TIMES.index("terbit"), self.settings["night_cap"]
        if self.day.raw_ms[terbit] != self.crossings[terbit]:
            return f"polar rule ({self.settings['polar_rule']})"
        if time in ("dhuha", "asar"):
            return f"midway between transit and {'sunrise' if time == 'dhuha' else 'sunset'}"
        if time not in estimated_times(self.day):
            if self.method.name == "moonsighting":
                return "the method's longest twilight for this season"
            after_ms = self.day.raw_ms[-1] - self.day.raw_ms[-2]
            return f"maghrib + {after_ms // MINUTE} min"
        if cap == "auto" or time == "maghrib" or (time == "isya" and self.method.isya_after_min):
            cap = "angle"
        return f"capped at {_CAPS[cap]} of the night"

    def margins(self, at: int) -> Steps:
        time, method = TIMES[at], self.method
        rounding = method.terbit_rounding if time == "terbit" else method.rounding
        at_ms = (self.day.raw_ms[at] + rounding) // MINUTE * MINUTE
        steps = [(_ROUNDINGS[rounding], self.wall(at_ms))]
        margin_min = method.margins_min[at] * (-1 if time == "terbit" else 1)
        correction_min = self.settings["correction_min"].get(time, 0)
        for label, minutes in (("Margin (ihtiyat)", margin_min), ("Correction", correction_min)):
            at_ms += minutes * MINUTE
            if minutes:
                steps.append((label, f"{'+−'[minutes < 0]}{abs(minutes)} min = {self.wall(at_ms)}"))
            elif label != "Correction":
                steps.append((label, "none"))
        if at_ms != self.shown_ms[at]:
            steps.append(("Kept in order", self.wall(self.shown_ms[at])))
        return steps

    def steps(self, at: int) -> Steps:
        time, raw_ms = TIMES[at], self.day.raw_ms[at]
        if time == "imsak":
            early_min = (self.shown_ms[1] - self.shown_ms[0]) // MINUTE
            return [("Time", f"subuh − {early_min} min = {self.wall(self.shown_ms[0])}")]
        if time == "zuhur":
            steps = [*self.sun(raw_ms), ("Time", f"MP + KWD = {self.wall(raw_ms, raw=True)}")]
        elif time == "isya" and self.method.isya_after_min:
            steps = []
        else:
            steps = self.crossing(time, self.crossings[at])
        if raw_ms != self.crossings[at]:
            steps.append(("By rule", f"{self.rule(time)} = {self.wall(raw_ms, raw=True)}"))
        return steps + self.margins(at)


def render(timetable: Timetable, number: int, sun: str) -> str:
    working, date = _Working(timetable, number), dates.from_day(number)
    estimated = estimated_times(working.day)
    rows = [(f"{date:%A} {date}", ""), *(("  " + label, text) for label, text in working.given())]
    for time in ("zuhur", "asar", "maghrib", "isya", "subuh", "imsak", "terbit", "dhuha"):
        at = TIMES.index(time)
        result = working.wall(working.shown_ms[at]) + " (estimated)" * (time in estimated)
        rows += [("", ""), (time.upper(), result)]
        rows += [("  " + label, text) for label, text in working.steps(at)]
    settings = timetable.settings
    return f"{place_line(settings)}\n{method_line(settings, sun)}\n\n{columns(rows)}"
