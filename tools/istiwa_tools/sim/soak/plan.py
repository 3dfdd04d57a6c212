"""The faults that a soak will meet, drawn from a seed. Times are seconds from its start."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from random import Random
from typing import Any

HOUR, DAY = 3600, 86400
PPM_PER_C = 0.05
_DAILY_SWING_C, _SEASONAL_SWING_C, _MEAN_C = 5, 3, 28
_LIES_S = (0.4, 1.5, 5, 45, 90, HOUR, 7 * HOUR, DAY, 3650 * DAY)


@dataclass(frozen=True)
class Fault:
    kind: str  # power, network, server or bus
    start_s: float
    length_s: float
    conditions: dict[str, Any] = field(default_factory=dict)
    in_mid_save: bool = False  # a power cut that waits for the next flash write

    @property
    def end_s(self) -> float:
        return self.start_s + self.length_s


def temperature_c(time_s: float) -> float:
    daily = _DAILY_SWING_C * math.sin(math.tau * (time_s / DAY - 0.35))
    return _MEAN_C + daily + _SEASONAL_SWING_C * math.sin(math.tau * time_s / (365 * DAY))


def worst_ppm(rtc_ppm: float) -> float:
    return abs(rtc_ppm) + PPM_PER_C * (_MEAN_C + _DAILY_SWING_C + _SEASONAL_SWING_C - 25)


class Plan:
    def __init__(self, days: int, seed: int, adzans_s: list[float], servers: list[str]) -> None:
        """`servers` is empty for a board with no radio."""
        self._random = random = Random(seed)
        self._end_s, self._adzans_s, self._servers = days * DAY, adzans_s, servers
        self.rtc_ppm = round(random.uniform(1, 1.45) * random.choice((-1, 1)), 2)
        self.crystal_ppm = round(random.uniform(-40, 40))
        # On the board they start at 0 and wrap after 12.4 days; here within hours of every boot.
        self.ticks_ms = 2**30 - random.randrange(1000, 6 * HOUR * 1000)

        # The last part has no power cut, to show the heap; the last days have no fault at all.
        self._quiet_s = self._end_s - max(2, days // 12) * DAY
        steady_s = self._end_s - min(days * 0.6, 60) * DAY
        self._offline = Fault("network", self._end_s * 0.2, self._end_s * 0.15, {"wifi": False})
        self.faults = [
            *self._series(self._power_cut, DAY, steady_s),
            *self._series(self._bad_bus, 3 * DAY, self._quiet_s),
            *(self._network_faults() if servers else []),
        ]
        self.faults = [fault for fault in self.faults if not self._is_undecidable(fault)]

    def _is_undecidable(self, fault: Fault) -> bool:
        """A clock that has lost its own time, and hears only a new liar, can't know better."""
        if "silent" not in fault.conditions.get("ntp", {}).values():
            return False
        for cut in self.faults:
            if "rtc_battery" in cut.conditions:
                outages = [other for other in self.faults if other.kind == "network"]
                deaf_s = max([cut.end_s, *(o.end_s for o in outages if o.start_s < cut.end_s + 60)])
                if cut.start_s - 2 * HOUR < fault.start_s < deaf_s + HOUR:
                    return True
        return False

    def _network_faults(self) -> Iterator[Fault]:
        offline = self._offline
        if offline.end_s < self._quiet_s:
            yield offline
        for outage in self._series(self._outage, 3 * DAY, self._quiet_s):
            if outage.end_s < offline.start_s or outage.start_s > offline.end_s:
                yield outage
        yield from self._series(self._bad_server, 2 * DAY, self._quiet_s)

    def _series(
        self, draw: Callable[[float], Fault], gap_s: float, end_s: float
    ) -> Iterator[Fault]:
        """Faults of one kind, which never overlap one another."""
        gap_s = min(gap_s, end_s / 5)  # so that a short soak meets each kind too
        time_s: float = HOUR
        while end_s > 0:
            fault = draw(time_s + 60 + self._random.expovariate(1 / gap_s))
            if fault.start_s > end_s:
                return
            if fault.end_s < end_s:
                yield fault
            time_s = fault.end_s if fault.end_s < end_s else fault.start_s

    def _span_s(self, shortest_s: float, longest_s: float) -> float:
        return math.exp(self._random.uniform(math.log(shortest_s), math.log(longest_s)))

    def _power_cut(self, time_s: float) -> Fault:
        random = self._random
        adzan_s = next((at_s for at_s in self._adzans_s if at_s > time_s + 30), math.inf)
        aim = random.random()
        if aim < 0.15:
            return Fault("power", adzan_s - 5, self._span_s(0.05, 20), in_mid_save=True)
        if aim < 0.55:  # a flicker at an adzan is what could double it
            return Fault("power", adzan_s + random.uniform(-3, 1.5), self._span_s(0.05, 3))
        # With no server to set it again the clock would rightly stay silent, and show us nothing.
        offline = self._offline.start_s - 4 * DAY < time_s < self._offline.end_s
        flat_battery = (
            {"rtc_battery": False} if aim > 0.94 and self._servers and not offline else {}
        )
        return Fault("power", time_s, self._span_s(1, 12 * HOUR), flat_battery)

    def _outage(self, time_s: float) -> Fault:
        name = self._random.choice(("wifi", "internet", "dns", "link_dead"))
        return Fault("network", time_s, self._span_s(60, 3 * DAY), {name: name == "link_dead"})

    def _bad_server(self, time_s: float) -> Fault:
        """One at a time: if every server told the same lie, nothing could show it."""
        random = self._random
        liar, other = random.sample(self._servers, 2)
        lie = {"ntp_error_s": {liar: random.choice(_LIES_S) * random.choice((-1, 1))}}
        aim = random.random()
        if aim < 0.5:
            return Fault("server", time_s, self._span_s(HOUR, 3 * DAY), lie)
        if aim < 0.7:
            alone = lie | {"ntp": {other: "silent"}}
            return Fault("server", time_s, self._span_s(HOUR, 8 * HOUR), alone)
        mode = random.choice(("kiss", "unsynchronised", "wrong_origin", "garbage"))
        return Fault("server", time_s, self._span_s(HOUR, DAY), lie | {"ntp": {liar: mode}})

    def _bad_bus(self, time_s: float) -> Fault:
        random = self._random
        if random.random() < 0.7:
            noise = {"i2c_noise": round(self._span_s(0.01, 0.4), 3)}
            return Fault("bus", time_s, self._span_s(600, 2 * DAY), noise)
        state = {"i2c": random.choice(("missing", "garbage", "stuck"))}
        return Fault("bus", time_s, self._span_s(60, 6 * HOUR), state)
