"""The faults that a soak will meet, drawn from a seed. Times are seconds from its start."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import cycle
from random import Random
from typing import Any

from istiwa_tools.sim.releases import FAULTS
from istiwa_tools.sim.soak.changes import keeping_the_times, moving_the_times

HOUR, DAY = 3600, 86400
PPM_PER_C = 0.05
_DAILY_SWING_C, _SEASONAL_SWING_C, _MEAN_C = 5, 3, 28
_LIES_S = (0.4, 1.5, 5, 45, 90, HOUR, 7 * HOUR, DAY, 3650 * DAY)
_GPS_REMEMBERED_S = 2 * DAY
_DENSE_DAYS = 730  # a longer soak spreads as many faults over its length
# For a quiet moment to come and the trial to end. At their limits, recitation and prayers fill the
# day from before zuhur until past midnight.
_UPDATE_S = 16 * HOUR
_UPDATES = ("good", "back", "faulty", "cut", "full", "faulty", "cut_later")

# Each adzan's time and prayer, given changes to the settings, a first day and a number of days.
Timetable = Callable[[dict[str, Any], int, int], list[tuple[float, str]]]


@dataclass(frozen=True)
class Fault:
    # power, network, server, bus, flash, gps, fast_rtc, update, save, edit, sound_test or damage
    kind: str
    start_s: float
    length_s: float
    conditions: dict[str, Any] = field(default_factory=dict)
    in_mid_save: bool = False  # a power cut that waits for the next flash write
    detail: dict[str, Any] = field(default_factory=dict)  # of the kinds that are no condition

    @property
    def end_s(self) -> float:
        return self.start_s + self.length_s

    def meets(self, start_s: float, end_s: float) -> bool:
        return self.start_s < end_s and self.end_s > start_s


def fast_rtc(start_s: float, length_s: float, fast_s: float, by_hand: bool) -> list[Fault]:
    """The RTC gains hours in a power cut, with no network to tell. In the end it is put right."""
    detail = {"fast_s": fast_s, "by_hand": by_hand}
    return [Fault("fast_rtc", start_s, length_s, {"wifi": False}, detail=detail)]


def gps_and_a_liar(
    start_s: float, length_s: float, lie_s: float, servers: list[str]
) -> list[Fault]:
    """The RTC loses its time, and the only server that answers contradicts the GPS."""
    alone = {"ntp_error_s": {servers[0]: lie_s}, "ntp": {servers[1]: "silent"}}
    return [
        Fault("gps", start_s, length_s, {"gps": "fix"}),
        Fault("power", start_s + 1, 30, {"rtc_battery": False}),
        Fault("server", start_s + 2, length_s - 2, alone),
    ]


def gps_and_two_liars(start_s: float, length_s: float, lie_s: float) -> list[Fault]:
    """Both servers tell one lie, from the moment that a missing GPS is back."""
    return [
        Fault("gps", start_s, length_s, {"gps": "fix"}),
        Fault("server", start_s + 1, length_s - 1, {"ntp_error_s": lie_s}),
    ]


def update(
    start_s: float, way: str, version: str, fault: str = "", length_s: float = _UPDATE_S
) -> Fault:
    """`way` is one of _UPDATES, and `fault` what is wrong with a faulty release."""
    detail = {"way": way, "version": version, "fault": fault}
    return Fault("update", start_s, length_s, detail=detail)


def temperature_c(time_s: float) -> float:
    daily = _DAILY_SWING_C * math.sin(math.tau * (time_s / DAY - 0.35))
    return _MEAN_C + daily + _SEASONAL_SWING_C * math.sin(math.tau * time_s / (365 * DAY))


def worst_ppm(rtc_ppm: float) -> float:
    return abs(rtc_ppm) + PPM_PER_C * (_MEAN_C + _DAILY_SWING_C + _SEASONAL_SWING_C - 25)


class Plan:
    def __init__(
        self,
        days: int,
        seed: int,
        timetable: Timetable,
        servers: list[str],
        gps: bool,
        faults: list[Fault] | None = None,
    ) -> None:
        """`servers` is empty for a board with no radio. `faults` stand in for the seed's."""
        self._random = random = Random(seed)
        self._days, self._end_s = days, days * DAY
        self._timetable, self._servers, self._gps = timetable, servers, gps
        self._spacing = max(1, days / _DENSE_DAYS)
        self._changes: dict[str, Any] = {}
        self.adzans: list[tuple[float, str]] = []  # as the saves leave them
        self.rtc_ppm = round(random.uniform(1, 1.45) * random.choice((-1, 1)), 2)
        self.crystal_ppm = round(random.uniform(-40, 40))
        # On the board they start at 0 and wrap after 12.4 days; here within hours of every boot.
        self.ticks_ms = 2**30 - random.randrange(1000, 6 * HOUR * 1000)

        self.faults = self._draw() if faults is None else faults
        for fault in faults or ():
            if fault.kind == "save":
                self._take(fault)
        self._extend(self._end_s)

    def _draw(self) -> list[Fault]:
        # The last part has no power cut, to show the heap; the last days have no fault at all.
        self._quiet_s = quiet_s = self._end_s - max(2, self._days // 12) * DAY
        steady_s = self._end_s - min(self._days * 0.6, 60) * DAY
        self._offline = Fault("network", self._end_s * 0.2, self._end_s * 0.15, {"wifi": False})
        episodes = list(self._episodes(steady_s))

        def apart(faults: Iterator[Fault], others: list[Fault] = episodes) -> list[Fault]:
            """An episode has one right outcome only if nothing else is wrong meanwhile."""
            return [
                fault
                for fault in faults
                if not any(it.meets(fault.start_s - HOUR, fault.end_s + 3 * HOUR) for it in others)
            ]

        full = apart(self._series(self._full_flash, 15 * DAY, quiet_s))
        saves = list(self._saves(full + [it for it in episodes if it.kind != "gps"]))
        self._extend(self._end_s)
        updates = list(self._updates(episodes + full + saves, steady_s)) if self._servers else []
        cuts = [
            cut
            for cut in apart(self._series(self._power_cut, DAY, steady_s), episodes + updates)
            if not any(cut.meets(save.start_s - 60, save.start_s + 60) for save in saves)
        ]
        self.faults = [
            *cuts,
            *apart(self._series(self._bad_bus, 3 * DAY, quiet_s)),
            *(self._network_faults(apart) if self._servers else []),
        ]
        return [
            *(fault for fault in self.faults if not self._is_undecidable(fault)),
            *episodes,
            *updates,
            *full,
            *saves,
            *self._series(self._edit, 3 * DAY, quiet_s),
            *self._edits_during(updates + full),
            *self._series(self._sound_test, 4 * DAY, quiet_s),
            *self._series(self._damage, 6 * DAY, quiet_s),
        ]

    def _extend(self, until_s: float) -> None:
        first = len(self.adzans) // 5
        days = min(self._days, int(until_s // DAY) + 2) - first
        self.adzans += self._timetable(self._changes, first, max(0, days))

    def _next_adzan_s(self, time_s: float) -> float:
        self._extend(time_s)
        at = bisect_right(self.adzans, time_s, key=lambda adzan: adzan[0])
        return self.adzans[at][0] if at < len(self.adzans) else math.inf

    def _take(self, save: Fault) -> None:
        """An adzan that is past, or that the save would put in the past, keeps its time."""
        self._extend(save.start_s)
        self._changes |= save.detail
        first = int(save.start_s // DAY)
        moved = self._timetable(self._changes, first, len(self.adzans) // 5 - first)
        for at, adzan in enumerate(moved, 5 * first):
            if min(adzan[0], self.adzans[at][0]) > save.start_s:
                self.adzans[at] = adzan

    def _saves(self, avoided: list[Fault]) -> Iterator[Fault]:
        # The series draws each only after the one before has been taken.
        for save in self._series(self._save, 2 * DAY, self._quiet_s):
            if not any(fault.meets(save.start_s - HOUR, save.start_s + 60) for fault in avoided):
                self._take(save)
                yield save

    def _save(self, time_s: float) -> Fault:
        random = self._random
        time_s += HOUR
        if random.random() < 0.6:  # in the last minute before an adzan, or in its first
            time_s = self._next_adzan_s(time_s) - random.choice((60, 60, 0))
        time_s = time_s - time_s % 60 + random.uniform(3, 56) if time_s < math.inf else time_s
        return Fault("save", time_s, 0, detail=moving_the_times(random))

    def _edit(self, time_s: float) -> Fault:
        """A save that moves no adzan, so it may come at any moment, and may fail."""
        if self._random.random() < 0.5:
            time_s = self._next_adzan_s(time_s + 600) + self._random.uniform(-600, 900)
        return Fault("edit", time_s, 0, detail=keeping_the_times(self._random))

    def _edits_during(self, faults: list[Fault]) -> Iterator[Fault]:
        random = self._random
        for fault in faults:
            # An update is sent, waits, and is on trial, mostly within the hour.
            longest_s = HOUR if fault.kind == "update" else fault.length_s
            time_s = fault.start_s + self._span_s(1, longest_s)
            yield Fault("edit", time_s, 0, detail=keeping_the_times(random))

    def _sound_test(self, time_s: float) -> Fault:
        return Fault("sound_test", self._next_adzan_s(time_s) + self._random.uniform(6, 50), 0)

    def _damage(self, time_s: float) -> Fault:
        """Bytes of the plan are overwritten, or it is cut short there."""
        random = self._random
        if random.random() < 0.5:
            time_s = self._next_adzan_s(time_s + 120) - random.uniform(1, 120)
        detail = {"from": random.random() ** 3, "bytes": random.choice((1, 4096, None))}
        return Fault("damage", time_s, 0, detail=detail)

    def _full_flash(self, time_s: float) -> Fault:
        filling = {"flash": "full", "flash_room": self._random.choice((0, 0, 1, 3, 10))}
        return Fault("flash", time_s, self._span_s(HOUR, 4 * DAY), filling)

    def _updates(self, avoided: list[Fault], end_s: float) -> Iterator[Fault]:
        random, faults = self._random, cycle(self._random.sample(list(FAULTS), len(FAULTS)))
        time_s: float = HOUR
        for number, way in enumerate(cycle(_UPDATES), 1):
            time_s += 4 * HOUR + random.expovariate(1 / min(30 * DAY, end_s / 15))
            aimed = random.random() < 0.5  # to be sent over an adzan
            while time_s < end_s:
                if aimed:
                    time_s = self._next_adzan_s(time_s + 60) - random.uniform(0, 5)
                if not any(it.meets(time_s - HOUR, time_s + _UPDATE_S + HOUR) for it in avoided):
                    break
                time_s += HOUR
            if time_s + _UPDATE_S > end_s:
                return
            if way == "full":
                filling = {"flash": "full", "flash_room": random.randrange(60)}
                yield Fault("flash", time_s - 1, 60, filling)
            yield update(time_s, way, f"9.{number}.0", next(faults) if way == "faulty" else "")
            if way.startswith("cut"):  # as the file is written; or as it waits, or is on trial
                after_s = random.uniform(0.1, 5) if way == "cut" else random.uniform(15, 600)
                yield Fault("power", time_s + after_s, self._span_s(0.05, 60))
            time_s += _UPDATE_S

    def _episodes(self, end_s: float) -> Iterator[Fault]:
        random, gps_s = self._random, -math.inf
        time_s: float = 2 * HOUR
        for kind in cycle(("fast", "liar", "liars") if self._servers and self._gps else ("fast",)):
            time_s += 4 * HOUR + random.expovariate(1 / min(6 * DAY * self._spacing, end_s / 10))
            length_s = random.uniform(4, 12) * HOUR
            if self._servers and self._offline.meets(time_s - 3 * HOUR, time_s + length_s + HOUR):
                time_s = self._offline.end_s + 3 * HOUR
            if time_s + length_s > end_s:
                return
            lie_s = random.choice((45, 300, HOUR, DAY)) * random.choice((-1, 1))
            if kind == "fast":  # a GPS that spoke for the RTC lately would outweigh the servers
                online = self._servers and time_s > gps_s + _GPS_REMEMBERED_S
                by_hand = not online or random.random() < 0.5
                yield from fast_rtc(time_s, length_s, random.uniform(2, 10) * HOUR, by_hand)
            elif kind == "liar":
                yield from gps_and_a_liar(time_s, length_s, lie_s, random.sample(self._servers, 2))
            else:
                yield from gps_and_two_liars(time_s, length_s, lie_s)
            time_s += length_s
            gps_s = gps_s if kind == "fast" else time_s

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

    def _network_faults(self, apart: Callable[[Iterator[Fault]], list[Fault]]) -> Iterator[Fault]:
        offline = self._offline
        if offline.end_s < self._quiet_s:
            yield offline
        for outage in apart(self._series(self._outage, 3 * DAY, self._quiet_s)):
            if outage.end_s < offline.start_s or outage.start_s > offline.end_s:
                yield outage
        yield from apart(self._series(self._bad_server, 2 * DAY, self._quiet_s))

    def _series(
        self, draw: Callable[[float], Fault], gap_s: float, end_s: float
    ) -> Iterator[Fault]:
        """Faults of one kind, which never overlap one another."""
        gap_s = min(gap_s * self._spacing, end_s / 5)  # so that a short soak meets each kind too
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
        adzan_s = self._next_adzan_s(time_s + 30)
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
