"""`python -m istiwa_tools.sim.soak`: exits with 1 if the soak finds a fault."""

import argparse
import sys
import time
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from istiwa import BadInput
from istiwa_tools.boards import load_board
from istiwa_tools.sim.soak import soak
from istiwa_tools.sim.soak.checks import judge
from istiwa_tools.sim.soak.record import Record, Verdict
from istiwa_tools.sim.soak.wear import RATED_ERASES

_MOST_DAYS = 3653
_FINDINGS_SHOWN = 40


def report(record: Record, verdict: Verdict) -> str:
    plan, adzans = record.plan, verdict.adzans
    faults = Counter(fault.kind for fault in plan.faults)
    events = Counter(event.name for event in record.events)
    lines = [
        f"RTC {plan.rtc_ppm:+} ppm, processor {plan.crystal_ppm:+} ppm",
        f"Faults: {faults['power']} power cuts, {faults['network']} network outages, "
        f"{faults['server']} spells of a bad time server, {faults['bus']} of a bad I²C bus, "
        f"{faults['flash']} of a full flash, {faults['fast_rtc']} of a fast RTC, "
        f"{faults['gps']} of lies against a GPS",
        f"Meanwhile: {faults['sound_test']} sound tests, {faults['damage']} damaged plans",
        f"Saves: {events['saving']} begun, {faults['save']} of them moving the times; "
        f"{events['saved']} stored, {events['unsaved']} refused by a full flash",
        "Updates: " + (", ".join(f"{n} {end}" for end, n in verdict.updates.items()) or "none"),
        f"Adzans: {len(record.adzans)} due, {adzans['sounded']} sounded, "
        f"{adzans['unpowered']} in a power cut, {adzans['untrusted']} withheld on untrusted time, "
        f"{adzans['misled']} while the RTC was fast",
        f"Bells: {verdict.bells} rang",
        f"Worst error: {verdict.worst_error_s:.2f} s",
        f"Flash writes a day: at most {verdict.most_normal_writes} on the {verdict.normal_days} "
        f"normal days, {verdict.most_writes} on any",
        *(
            f"Erases of a block, {port}: at most {max(wear.erases.values())} and on average "
            f"{wear.erases.total() / wear.blocks:.0f}, of the {RATED_ERASES} rated"
            for port, wear in record.wear.items()
        ),
        f"Heap: {verdict.heap_growth_bytes:+} bytes over {verdict.heap_days} days without a reset",
        *(f"{kind}: {text}" for kind, text in verdict.findings[:_FINDINGS_SHOWN]),
    ]
    kinds = Counter(kind for kind, _ in verdict.findings)
    summary = ", ".join(f"{count} {kind}" for kind, count in kinds.items())
    return "\n".join([*lines, f"FAILED: {summary}" if kinds else "Passed"])


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m istiwa_tools.sim.soak",
        description="Run the firmware for years of virtual time, under seeded faults.",
    )
    parser.add_argument("--days", type=int, default=365)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--board", default="esp32-p10")
    parser.add_argument("--every-second", action="store_true", help="pass over no idle time")
    parser.add_argument(
        "--events", metavar="FILE", type=Path, help="keep every event, one JSON object a line"
    )
    args = parser.parse_args(argv)
    if not 1 <= args.days <= _MOST_DAYS:
        parser.error(f"--days must be from 1 to {_MOST_DAYS}")
    began_s = time.monotonic()

    def on_day(day: int) -> None:
        if day % 30 == 0 or day == args.days:
            print(f"day {day}, after {time.monotonic() - began_s:.0f} s", file=sys.stderr)

    try:
        if not {"buzzer", "rtc"} <= load_board(args.board).keys():
            raise BadInput("the soak needs a board with a buzzer and an RTC")
        if args.events:
            args.events.touch()  # rather than fail at the end
        record = soak(
            args.days, args.seed, args.board, on_day=on_day, every_second=args.every_second
        )
    except (BadInput, OSError) as error:
        parser.error(str(error))
    if args.events:
        lines = [event.to_json() + "\n" for event in record.events]
        args.events.write_text("".join(lines), encoding="utf-8")
    verdict = judge(record)
    print(f"{args.days} days on {args.board}, seed {args.seed}")
    print(report(record, verdict))
    return 1 if verdict.findings else 0


if __name__ == "__main__":
    sys.exit(main())
