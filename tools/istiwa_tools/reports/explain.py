"""One day's working, as a falak student would write it. The figures are the firmware's own."""

import math

from rich.text import Text

from istiwa.hisab import TIMES
from istiwa.hisab.criteria import method_of
from istiwa.hisab.fixed import DEGREE, HALF_TURN, MINUTE, RADIAN, TURN
from istiwa.hisab.schedule import Timetable
from istiwa.hisab.solar_day import SolarDay
from istiwa_tools import dates
from istiwa_tools.engine.suns import SolarData
from istiwa_tools.notes import say
from istiwa_tools.phrases import figures, phrase, time_name, words
from istiwa_tools.reports import terminal
from istiwa_tools.reports.notation import (
    clock,
    dms,
    duration,
    method_line,
    offset_ms,
    place_line,
    plus_minus,
    wall_time,
    weekday_date,
)
from istiwa_tools.reports.schedule import estimated_times, utc_ms

Steps = list[tuple[str, str]]  # a label's key in [explain], and the working

_ROUNDINGS = {MINUTE - 1: "round_up", 0: "round_down", MINUTE // 2: "round_nearest"}
# Further from noon's figures than any hour of the day can be.
_FAR_DECLINATION, _FAR_EQUATION_MS = DEGREE // 2, 40_000


def _say(key: str, *values: object) -> str:
    return phrase(f"explain.{key}", *values)


def _angle(angle: int) -> str:
    return dms(angle / DEGREE)


def _time(span_ms: int) -> str:
    return duration(span_ms / 1000)


class _Working:
    def __init__(self, timetable: Timetable, number: int, own: SolarData) -> None:
        self.timetable, self.number, self.own = timetable, number, own
        self.method, self.settings = timetable.method, timetable.settings
        self.path = timetable.path(number)
        self.day = timetable.day(number)
        self.crossings = timetable.crossings(self.path, timetable.edges(self.path))
        self.shown_ms = utc_ms(number, self.day, raw=False)

    def wall(self, at_ms: int, raw: bool = False) -> str:
        return wall_time(self.timetable.zone, self.number, at_ms, raw)

    def zone_correction_ms(self, at_ms: int) -> int:
        return self.path.noon_ms - HALF_TURN + offset_ms(self.timetable.zone, self.number, at_ms)

    def solar_source(self) -> str:
        read = _say("read_at_events")
        if (hour := self.method.row.get("sun")) == "noon":
            read = _say("read_at_noon")
        elif hour:
            read = _say(
                "read_once", self.settings["sun_hour_ut"] if hour == "settings" else int(hour)
            )
        own = [] if self.own.declination is None else [f"δ = {_angle(self.own.declination)}"]
        own += [] if self.own.equation_ms is None else [f"e = {_time(self.own.equation_ms)}"]
        if not own:
            return read
        given = _say("given", "; ".join(own))
        return given if len(own) == 2 else _say("rest_read", given, read)

    def given(self) -> Steps:
        noon_ms = self.path.noon_ms
        meridian = offset_ms(self.timetable.zone, self.number, noon_ms)
        days = round((noon_ms - HALF_TURN + self.timetable.longitude) / TURN)
        across = " " + _say("date_line", "+−"[days < 0]) if days else ""
        correction = _time(self.zone_correction_ms(noon_ms))
        return [
            ("latitude", f"φ = {_angle(self.timetable.latitude)}"),
            ("longitude", f"λ = {_angle(self.timetable.longitude)}"),
            ("meridian", f"λz = {meridian / DEGREE:g}°"),
            ("zone_correction", f"KWD = (λz − λ) / 15{across} = {correction}"),
            ("solar_data", self.solar_source()),
            ("hour_angle", "cos t = (sin h − sin φ sin δ) / (cos φ cos δ)"),
            ("istiwa", _say("istiwa_is")),
        ]

    def sun(self, at_ms: int) -> Steps:
        equation_ms = self.path.follow(self.path.equation, at_ms)
        return [
            ("declination", f"δ = {_angle(self.path.declination(at_ms))}"),
            ("equation", f"e = {_time(equation_ms)}"),
            ("meridian_pass", f"MP = 12h − e = {clock(HALF_TURN - equation_ms, raw=True)}"),
        ]

    def asar_altitude(self) -> tuple[int | None, Steps]:
        hour = self.method.row.get("asar")
        declination = self.path.declination(
            int(hour) * 60 * MINUTE if hour else self.path.transit_ms
        )
        zenith = abs(self.path.latitude - declination)
        when = f"{hour:0>2}:00 UT" if hour else _say("transit")
        key = "zenith_at" if self.own.declination is None else "zenith_given"
        steps = [("zenith", _say(key, _angle(zenith), _angle(declination), when))]
        altitude = self.timetable.asar_altitude(self.path)
        if altitude is not None:
            shadows = 2 if self.settings["asar"] == "hanafi" else 1
            cotangent = shadows + math.tan(zenith / RADIAN)
            steps.append(("shadow", f"cot h = {shadows} + tan zm = {cotangent:.6f}"))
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
            steps.append(("dip", f"{row['dip']}′ √{height_m:g} = {dms(dip_deg)}"))
            level = method_of(self.settings | {"elevation_m": 0})
            level_angle = _angle(getattr(level, time if twilight else "horizon"))
            formula = f"{level_angle} − {_say('dip_symbol')} = "
        if altitude is not None:
            steps.append(("altitude", f"h = {formula}{_angle(altitude)}"))
        return altitude, steps

    def crossing(self, time: str, at_ms: int | None) -> Steps:
        altitude, steps = self.altitude(time)
        if at_ms is None or altitude is None:
            return [*steps, ("hour_angle", _say("no_crossing"))]
        hour_angle = at_ms - self.path.noon_ms + self.path.follow(self.path.equation, at_ms)
        cosine = f"{math.cos(hour_angle / RADIAN):.6f}".replace("-", "−")
        size = abs(hour_angle)
        steps += self.sun(at_ms)
        steps.append(("hour_angle", _say("hour_angle_is", cosine, _angle(size), _time(size))))
        sign = "+−"[hour_angle < 0]
        steps.append(
            ("istiwa", f"WIS = 12h {sign} t/15 = {clock(HALF_TURN + hour_angle, raw=True)}")
        )
        if self.zone_correction_ms(at_ms) != self.zone_correction_ms(self.path.noon_ms):
            correction = _time(self.zone_correction_ms(at_ms))
            steps.append(("zone_correction", _say("clocks_change", correction)))
        return [*steps, ("time", f"MP {sign} t/15 + KWD = {self.wall(at_ms, raw=True)}")]

    def rule(self, time: str) -> str:
        """Why a time isn't the sun's own crossing."""
        terbit, cap = TIMES.index("terbit"), self.settings["night_cap"]
        if self.method.limits:
            if time in ("terbit", "maghrib"):
                return _say("five_hours")
            if time in ("subuh", "isya") and cap == "auto":
                return _say("takdir")
        elif self.day.raw_ms[terbit] != self.crossings[terbit]:
            return _say("polar", self.settings["polar_rule"])
        if time in ("dhuha", "asar"):
            return _say(f"midway_{time}")
        if time not in estimated_times(self.day):
            if "seasonal_caps" in self.method.row:
                return _say("seasonal")
            after_ms = self.day.raw_ms[-1] - self.day.raw_ms[-2]
            return f"{time_name('maghrib')} + {_say('minutes', after_ms // MINUTE)}"
        if cap == "auto" or time == "maghrib" or (time == "isya" and self.method.isya_after_min):
            cap = "angle"
        return _say(f"cap_{cap}")

    def margins(self, at: int) -> Steps:
        time, method = TIMES[at], self.method
        rounding = method.rounding[at]
        late_s = int(method.row.get("zuhur", 0)) * (time == "zuhur")
        at_ms = (self.day.raw_ms[at] + rounding) // MINUTE * MINUTE
        steps = [("after_transit", _say("seconds", f"+{late_s}"))] * bool(late_s)
        steps.append((_ROUNDINGS[rounding - late_s * 1000], self.wall(at_ms)))
        margin_min = method.margins_min[at] * (-1 if time == "terbit" else 1)
        correction_min = self.settings["correction_min"].get(time, 0)
        for label, minutes in (("margin", margin_min), ("correction", correction_min)):
            at_ms += minutes * MINUTE
            if minutes:
                steps.append(
                    (label, f"{_say('minutes', plus_minus(minutes))} = {self.wall(at_ms)}")
                )
            elif label != "correction":
                steps.append((label, _say("none")))
        if at_ms != self.shown_ms[at]:
            steps.append(("in_order", self.wall(self.shown_ms[at])))
        return steps

    def steps(self, at: int) -> Steps:
        time, raw_ms = TIMES[at], self.day.raw_ms[at]
        if time == "imsak":
            early_min = (self.shown_ms[1] - self.shown_ms[0]) // MINUTE
            formula = f"{time_name('subuh')} − {_say('minutes', early_min)}"
            return [("time", f"{formula} = {self.wall(self.shown_ms[0])}")]
        if time == "zuhur":
            steps = [*self.sun(raw_ms), ("istiwa", f"WIS = {clock(HALF_TURN, raw=True)}")]
            steps.append(("time", f"MP + KWD = {self.wall(raw_ms, raw=True)}"))
        elif time == "isya" and self.method.isya_after_min:
            steps = []
        else:
            steps = self.crossing(time, self.crossings[at])
        if raw_ms != self.crossings[at]:
            steps.append(("by_rule", f"{self.rule(time)} = {self.wall(raw_ms, raw=True)}"))
        return steps + self.margins(at)


def _warn_of_slips(own: SolarData, path: SolarDay) -> None:
    """A lost minus or the wrong page still gives a working, which is the student's to judge."""
    declination, equation_ms = path.declination(path.noon_ms), path.equation[0]
    for name, given, usual, far, write in (
        ("δ", own.declination, declination, _FAR_DECLINATION, _angle),
        ("e", own.equation_ms, equation_ms, _FAR_EQUATION_MS, _time),
    ):
        if given is not None and abs(given - usual) > far:
            say("warning", figures(_say("far_off", name, write(given), write(usual))))


def _rows(heading: str, result: str, steps: Steps) -> list[tuple[str | Text, str | Text]]:
    indented = [("  " + _say(label), figures(text)) for label, text in steps]
    return [(Text(heading, "bold"), Text(result, "bold")), *indented]


def render(timetable: Timetable, number: int, sun: str, own: SolarData) -> str:
    settings = timetable.settings
    _warn_of_slips(own, timetable.path(number))
    timetable = Timetable(settings, own.over(timetable.sun, number), timetable.zone)
    working = _Working(timetable, number, own)
    estimated, mark = estimated_times(working.day), f" ({words().say('estimated')})"
    rows = _rows(weekday_date(dates.from_day(number)), "", working.given())
    for time in ("zuhur", "asar", "maghrib", "isya", "subuh", "imsak", "terbit", "dhuha"):
        at = TIMES.index(time)
        result = working.wall(working.shown_ms[at]) + mark * (time in estimated)
        rows += [("", ""), *_rows(time_name(time).upper(), result, working.steps(at))]
    method = method_line(settings, sun if None in (own.declination, own.equation_ms) else None)
    return f"{place_line(settings)}\n{method}\n\n{terminal.table(rows, headed=False)}"
