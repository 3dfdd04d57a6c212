"""One day's working, as a falak student would write it. The figures are the firmware's own."""

import math

from istiwa.hisab import TIMES
from istiwa.hisab.criteria import method_of
from istiwa.hisab.fixed import DEGREE, HALF_TURN, MINUTE, RADIAN, TURN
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

_ROUNDINGS = {MINUTE - 1: "Round up", 0: "Drop the seconds", MINUTE // 2: "Nearest minute"}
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
        if (hour := method.row.get("sun")) == "noon":
            read = "once, at 12:00 local time"
        elif hour:
            hour_ut = self.settings["sun_hour_ut"] if hour == "settings" else int(hour)
            read = f"once, at {hour_ut:02}:00 UT"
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
        equation_ms = self.path.follow(self.path.equation, at_ms)
        return [
            ("Declination", f"δ = {_angle(self.path.declination(at_ms))}"),
            ("Equation of time", f"e = {_time(equation_ms)}"),
            ("Meridian pass", f"MP = 12h − e = {clock(HALF_TURN - equation_ms, raw=True)}"),
        ]

    def asar_altitude(self) -> tuple[int | None, Steps]:
        hour = self.method.row.get("asar")
        declination = self.path.declination(
            int(hour) * 60 * MINUTE if hour else self.path.transit_ms
        )
        zenith = abs(self.path.latitude - declination)
        source = f"δ = {_angle(declination)} at {f'{hour:0>2}:00 UT' if hour else 'transit'}"
        steps = [("Zenith distance", f"zm = |φ − δ| = {_angle(zenith)}, with {source}")]
        altitude = self.timetable.asar_altitude(self.path)
        if altitude is not None:
            shadows = 2 if self.settings["asar"] == "hanafi" else 1
            cotangent = shadows + math.tan(zenith / RADIAN)
            steps.append(("Shadow", f"cot h = {shadows} + tan zm = {cotangent:.6f}"))
        return altitude, steps

    def altitude(self, time: str) -> tuple[int | None, Steps]:
        if time == "asar":
            altitude, steps = self.asar_altitude()
        else:
            altitude, steps = getattr(self.method, "horizon" if time == "terbit" else time), []
        row, height_m, formula = self.method.row, self.settings["elevation_m"], ""
        twilight = time in ("subuh", "isya") and "twilight_dips" in row
        if "dip" in row and (twilight or time in ("terbit", "maghrib")):
            dip_deg = float(row["dip"]) * math.sqrt(height_m) / 60
            steps.append(("Dip", f"{row['dip']}′ √{height_m:g} = {dms(dip_deg)}"))
            level = method_of(self.settings | {"elevation_m": 0})
            formula = f"{_angle(getattr(level, time if twilight else 'horizon'))} − dip = "
        if altitude is not None:
            steps.append(("Altitude", f"h = {formula}{_angle(altitude)}"))
        return altitude, steps

    def crossing(self, time: str, at_ms: int | None) -> Steps:
        altitude, steps = self.altitude(time)
        if at_ms is None or altitude is None:
            return [*steps, ("Hour angle", "none: the sun doesn't cross that altitude today")]
        hour_angle = at_ms - self.path.noon_ms + self.path.follow(self.path.equation, at_ms)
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
        if self.method.limits:
            if time in ("terbit", "maghrib"):
                return "day and night each last five hours or more"
            if time in ("subuh", "isya") and cap == "auto":
                return "the method's estimate for short nights (takdir)"
        elif self.day.raw_ms[terbit] != self.crossings[terbit]:
            return f"polar rule ({self.settings['polar_rule']})"
        if time in ("dhuha", "asar"):
            return f"midway between transit and {'sunrise' if time == 'dhuha' else 'sunset'}"
        if time not in estimated_times(self.day):
            if "seasonal_caps" in self.method.row:
                return "the method's longest twilight for this season"
            after_ms = self.day.raw_ms[-1] - self.day.raw_ms[-2]
            return f"maghrib + {after_ms // MINUTE} min"
        if cap == "auto" or time == "maghrib" or (time == "isya" and self.method.isya_after_min):
            cap = "angle"
        return f"capped at {_CAPS[cap]} of the night"

    def margins(self, at: int) -> Steps:
        time, method = TIMES[at], self.method
        rounding = method.rounding[at]
        late_s = int(method.row.get("zuhur", 0)) * (time == "zuhur")
        at_ms = (self.day.raw_ms[at] + rounding) // MINUTE * MINUTE
        steps = [("After transit", f"+{late_s} s")] * bool(late_s)
        steps.append((_ROUNDINGS[rounding - late_s * 1000], self.wall(at_ms)))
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
