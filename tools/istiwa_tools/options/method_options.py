"""The command line's flags for how the times are reckoned, as changes to the settings."""

import argparse
import re
from typing import Any

from istiwa import BadInput
from istiwa.hisab import TIMES, authorities
from istiwa.hisab.methods import NAMES, row
from istiwa.settings.schema import SCHEMA
from istiwa_tools.known_names import known_name

_CUSTOM_FLAGS = {
    "subuh_angle_deg": "--subuh-angle",
    "isya_angle_deg": "--isya-angle",
    "isya_after_min": "--isya-after",
    "maghrib_angle_deg": "--maghrib-angle",
}
_AUTHORITYS = "the authority's"
_OTHER_KEYS = ("asar", "sun_hour_ut", "night_cap", "polar_rule", "imsak_before_min")
# As the panel and English timetables spell them.
_TIME_SPELLINGS = {
    "dzuhur": "zuhur", "ashar": "asar", "fajr": "subuh", "sunrise": "terbit", "duha": "dhuha",
    "dhuhr": "zuhur", "asr": "asar", "isha": "isya",
}  # fmt: skip


def _depression_deg(text: str) -> float:
    """Books write subuh as 20° or as −20°; both mean below the horizon."""
    found = re.fullmatch(r"[-−]?(\d{1,3}(?:[.,]\d+)?)°?", text.strip())
    if not found:
        raise argparse.ArgumentTypeError(f"give degrees below the horizon, not {text!r}")
    return float(found[1].replace(",", "."))


def add_authority(group: argparse._ActionsContainer) -> None:
    text = f"whom the mosque follows: {', '.join(authorities.NAMES)} (default: the place's)"
    group.add_argument("--authority", metavar="A", help=text)


def authority_changes(args: argparse.Namespace) -> dict[str, Any]:
    if args.authority is None:
        return {}
    return {"authority": known_name("authority", args.authority, authorities.NAMES)}


def add_method(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("method")

    def choice(flag: str, key: str, text: str) -> None:
        default, (_, options) = SCHEMA[key]
        text += f" (default: {_AUTHORITYS if key in authorities.row('') else default})"
        group.add_argument(flag, dest=key, type=str.lower, choices=options, help=text)

    def number(flag: str, key: str, metavar: str, text: str) -> None:
        kind = _depression_deg if metavar == "DEG" else int
        group.add_argument(flag, dest=key, type=kind, metavar=metavar, help=text)

    add_authority(group)
    group.add_argument("--method", metavar="M", help=f"{', '.join(NAMES)} (default: {_AUTHORITYS})")
    choice("--asar", "asar", "one shadow length or two")
    for flag, text in (
        ("--margin", "ihtiyat in place of the method's, such as zuhur=4,maghrib=3; 0 for none"),
        ("--correction", "minutes added after it, such as subuh=-1"),
    ):
        group.add_argument(flag, action="append", metavar="TIME=MIN", help=text)
    number("--imsak-before", "imsak_before_min", "MIN", "minutes before subuh")
    number("--sun-hour", "sun_hour_ut", "H", "UT hour, for a method that reads the sun once")
    choice("--night-cap", "night_cap", "the longest that twilight may last")
    choice("--polar-rule", "polar_rule", "what stands in when the sun doesn't rise or set")
    number("--subuh-angle", "subuh_angle_deg", "DEG", "for custom")
    number("--isya-angle", "isya_angle_deg", "DEG", "for custom")
    number("--isya-after", "isya_after_min", "MIN", "for custom: minutes after maghrib instead")
    number("--maghrib-angle", "maghrib_angle_deg", "DEG", "for custom (default: sunset)")


def _minutes_by_time(flag: str, texts: list[str], times: tuple[str, ...]) -> dict[str, int]:
    minutes: dict[str, int] = {}
    for item in ",".join(texts).split(","):
        found = re.fullmatch(r"\s*(?:(\w+)\s*=)?\s*([-+]?\d{1,4})\s*", item.lower())
        if not found:
            raise BadInput(f"can't read {flag} {item!r}: write whole minutes, such as maghrib=3")
        name = found[1] and known_name("time", _TIME_SPELLINGS.get(found[1], found[1]), TIMES)
        if name and name not in times:
            raise BadInput(f"{name} has no {flag}: it follows subuh; see --imsak-before")
        # Imsak follows subuh, so a number for all leaves it out rather than move it twice.
        minutes |= dict.fromkeys([name] if name else TIMES[1:], int(found[2]))
    return minutes


def method_changes(args: argparse.Namespace, method: str | None = None) -> dict[str, Any]:
    """The settings that these flags name, over a file's `method`. The schema checks limits."""
    given = {key: getattr(args, key) for key in (*_CUSTOM_FLAGS, *_OTHER_KEYS)}
    changes = {key: value for key, value in given.items() if value is not None}
    changes |= authority_changes(args)
    if args.method is not None:
        changes["method"] = known_name("method", args.method, NAMES)
    for key, flag in _CUSTOM_FLAGS.items():
        if key in changes and "angles_from" not in row(changes.get("method") or method or NAMES[0]):
            raise BadInput(f"{flag} needs --method custom")
    if changes.keys() & {"isya_angle_deg", "isya_after_min"}:  # either replaces a file's other
        changes |= {key: given[key] for key in ("isya_angle_deg", "isya_after_min")}
    if args.margin:
        changes["margin_min"] = _minutes_by_time("--margin", args.margin, TIMES[1:])
    if args.correction:
        changes["correction_min"] = _minutes_by_time("--correction", args.correction, TIMES)
    return changes
