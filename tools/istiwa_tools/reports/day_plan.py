"""What the clock will show and sound, read from plans that the firmware's planner makes."""

import datetime
import itertools
import json
import struct
from binascii import crc32
from collections.abc import Iterator
from typing import Any

from istiwa.hisab.zone import Zone
from istiwa.store import plan as plans
from istiwa_tools.geo.zones import EPOCH
from istiwa_tools.planning import planned
from istiwa_tools.reports import terminal

Entry = dict[str, Any]

_DAYS_A_PLAN = 30
_DAY_S = 86400
_WORDED_DAILY = ("date", "hijri", "pair")  # kinds of page that the table leaves to `istiwa times`


def _pages(plan: plans.Plan, address: int, minutes: range) -> Iterator[tuple[str, str]]:
    """The kind and text of each page that can show in those minutes of the day, and of no other."""
    for line in plan.read(address).decode().split("\n")[:-1] if address else ():
        needs, kind, *rest = line.split("\t")
        span = range(*map(int, needs.split())) if " " in needs else None
        if needs and not (span and span.start < minutes.stop and minutes.start < span.stop):
            continue
        if kind == "turns":
            for inner in rest:
                yield from _pages(plan, int(inner), minutes)
        elif kind == "picture":
            continue  # the plan is read as text, and was made without them
        elif kind != "end":
            yield kind, " ".join(forms.split("\v")[0] for forms in rest[1:3]).strip()
        elif not span or (minutes.start in span and minutes[-1] in span):
            yield kind, ""


def _track_names(settings: dict[str, Any]) -> dict[int, str]:
    return {
        number: text.strip().partition(" ")[2]
        for first, rest in (entry.split(None, 1) for entry in settings["card"])
        for number, text in enumerate(rest.split("|"), int(first))
    }


class _Reader:
    def __init__(self, settings: dict[str, Any]) -> None:
        self.settings, self.zone = settings, Zone(settings["zone_rule"])
        self.names = _track_names(settings)
        self.pictured: dict[str, str] = {}
        # The plan is made without pictures, so each one's name stands in for its text.
        self.settings = settings | {
            "mosque_name": self._stand_in(settings["mosque_name"]),
            "announcements": [
                entry | {"text": self._stand_in(entry["text"])}
                for entry in settings["announcements"]
            ],
        }

    def _stand_in(self, text: str) -> str:
        name = f"{crc32(text.encode()):08x}"
        if not any(strip.startswith(name) for strip in self.settings["pictures"]):
            return text
        self.pictured[name] = " ".join(text.split())
        return name

    def time(self, utc_s: int) -> str:
        zone = datetime.timezone(datetime.timedelta(seconds=self.zone.offset_s(utc_s)))
        return (EPOCH + datetime.timedelta(seconds=utc_s)).astimezone(zone).isoformat()

    def _track(self, track: int, prayer: str = "") -> Entry:
        volume = self.settings["prayer_volume"].get(prayer, self.settings["volume"])
        name = {"track_name": self.names[track]} if self.names.get(track) else {}
        return {"track": track, **name, "volume": volume} if track else {}

    def _cue(self, plan: plans.Plan, cue: Any) -> Entry:
        entry = {"phase": cue.phase, "prayer": cue.prayer or None} | self._track(
            cue.track, cue.prayer
        )
        for playlist in self.settings["playlists"] if cue.flags & plans.PLAYLIST else ():
            if playlist["first"] == cue.track:
                entry.pop("track_name", None)
                entry["playlist"] = playlist
        if cue.flags & plans.CALL and cue.beeps:
            entry["beeps"] = cue.beeps >> 4
        elif cue.flags & plans.FINAL_BEEPS and cue.beeps:
            entry["final_beeps"] = cue.beeps
        start = (cue.start_s + cue.offset_s) % _DAY_S
        minutes = range(start // 60, (start + cue.until_s - cue.start_s + 59) // 60)
        pages = (page for address in cue.pages for page in _pages(plan, address, minutes))
        shown = list(itertools.takewhile(lambda page: page[0] != "end", pages))
        dark = not any(cue.pages[1:]) and cue.phase != "idle" and not shown
        texts = [
            {"kind": kind, "text": self.pictured.get(text, text)}
            for kind, text in dict.fromkeys(shown)
            if text
        ]
        return entry | {"dark": dark, "shows": texts}

    def cues(self, plan: plans.Plan, span: range) -> Iterator[tuple[int, int, Entry]]:
        start_s = span.start
        while start_s in span:
            cue = plan.cue_at(start_s)
            yield start_s, min(cue.until_s, span.stop), self._cue(plan, cue)
            start_s = cue.until_s

    def bells(self, plan: plans.Plan, span: range) -> Iterator[tuple[int, Entry]]:
        """As planner/bells.py wrote them."""
        first, records, _ = (
            json.loads(plan.read(plan.head["bells"])) if plan.head["bells"] else (0, [], 0)
        )
        for day, record in enumerate(records, first):
            data = plan.read(record) if record else b""
            for value, address in struct.iter_unpack(plans.PART_FORMAT, data):
                if (start_s := day * _DAY_S + (value >> 2)) in span:
                    part, number, _, text = plan.read(address).decode().split("\t")
                    phase = ("sahur" if text == "SAHUR" else "bell") + "_left_out" * bool(value & 2)
                    strokes = {"beeps" if part == "buzzer" else "rings": int(number)}
                    sound = self._track(int(number)) if part == "audio" else strokes
                    yield start_s, {"phase": phase, "text": text} | ({} if value & 2 else sound)


def entries(settings: dict[str, Any], days: range) -> list[Entry]:
    """From the first local day's midnight to the end of the last, in order."""
    reader = _Reader(settings)
    cues: list[tuple[int, int, Entry]] = []
    bells: list[tuple[int, Entry]] = []
    for day in days[::_DAYS_A_PLAN]:
        ends = (reader.zone.to_utc_s(at, 0) for at in (day, min(day + _DAYS_A_PLAN, days.stop)))
        span = range(*ends)
        plan = planned(reader.settings, span.start, span[-1] // _DAY_S - span.start // _DAY_S + 1)
        bells += reader.bells(plan, span)
        for start_s, until_s, entry in reader.cues(plan, span):
            # The plan parts a phase at dawn, dusk and midnight. It is one, and called once.
            if cues and cues[-1][2] | {"shows": 0} == entry | {"shows": 0}:
                before = cues[-1][2]["shows"]
                if entry["phase"] != "idle" or reader.time(start_s)[11:19] != "00:00:00":
                    before += [page for page in entry["shows"] if page not in before]
                    cues[-1] = cues[-1][0], until_s, cues[-1][2]
                    continue
            cues.append((start_s, until_s, entry))
    timed = [(start_s, {"until": reader.time(until_s)} | entry) for start_s, until_s, entry in cues]
    return [
        {"time": reader.time(start_s), "phase": entry["phase"]} | entry
        for start_s, entry in sorted(timed + bells, key=lambda pair: pair[0])
    ]


def _sound(entry: Entry) -> str:
    texts = [
        f"{entry[key]} {key.replace('_', ' ')}"
        for key in ("beeps", "final_beeps", "rings")
        if key in entry
    ]
    if playlist := entry.get("playlist"):
        texts.append(f"playlist {playlist['text']} ({playlist['first']}-{playlist['last']})")
    elif "track" in entry:
        texts.append(f"track {entry['track']} {entry.get('track_name', '')}".strip())
    return ", ".join(texts + [f"volume {entry.get('volume')}"] * ("volume" in entry))


def table(found: list[Entry]) -> str:
    days = []
    for date, group in itertools.groupby(found, lambda entry: entry["time"][:10]):
        rows, texts = [], dict[str, None]()
        for entry in group:
            what = entry.get("prayer") or entry.get("text") or ""
            rows.append(
                [
                    entry["time"][11:19],
                    entry["phase"],
                    what,
                    _sound(entry) or "dark" * entry.get("dark", False),
                ]
            )
            for page in entry.get("shows", ()) if entry["phase"] in ("idle", "takbiran") else ():
                if page["kind"] not in _WORDED_DAILY:
                    texts[f"  {page['text']}\n"] = None
        heading = f"{datetime.date.fromisoformat(date):%A} {date}\n"
        days.append(
            heading
            + terminal.table(rows, headed=False)
            + "The panel also says:\n" * bool(texts)
            + "".join(texts)
        )
    return "\n".join(days)
