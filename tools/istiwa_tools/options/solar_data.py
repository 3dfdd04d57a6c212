"""`--declination` and `--equation-of-time`, as a student copies them from a printed Ephemeris."""

import argparse
import re

from istiwa import BadInput
from istiwa.hisab.fixed import DEGREE
from istiwa.settings.coordinates import angle, words
from istiwa_tools.engine.suns import SolarData

_MOST_DECLINATION_DEG = 23.5
_MOST_EQUATION_S = 17 * 60
_NUMBER = r"\d{1,4}(?:[.,]\d{1,9})?"
# Calculators have only ° ′ ″, so the books' workings write hours with those too.
_WITH_UNITS = re.compile(
    rf"(?:({_NUMBER})(?:h|j|jam|[°º˚o]))?(?:({_NUMBER})(?:m|min|menit|['′’]))?"
    rf"(?:({_NUMBER})(?:s|sec|d|dt|detik|[\"″”]|['′’]{{2}}))?"
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("your own solar data, for --explain")
    group.add_argument("--declination", metavar="DMS", help="-15°52'28\" or '-15 52 28'")
    group.add_argument("--equation-of-time", metavar="MS", help="'-14 m 01 s' or -0:14:01")


def _declination(text: str) -> int:
    unreadable = f"can't read --declination {text[:40]!r}: write it like -15°52'28\" or -15:52:28"
    try:
        degrees, letter = angle(words(text))
    except (ValueError, IndexError):
        raise BadInput(unreadable) from None
    if letter in ("E", "W"):
        raise BadInput(unreadable)
    if abs(degrees) > _MOST_DECLINATION_DEG:
        raise BadInput(f"--declination {text!r} is beyond the sun's {_MOST_DECLINATION_DEG}°")
    return round(degrees * DEGREE)


def _equation_ms(text: str) -> int:
    signed = re.sub("[−–—‐‑]", "-", text.lower()).strip()
    size = re.sub(r"^[-+]\s*", "", signed)
    if re.fullmatch(rf"(?:\d{{1,2}}[: ]+){{1,2}}{_NUMBER}", size):
        parts = ["", *re.split("[: ]+", size)][-3:]
    elif size and (found := _WITH_UNITS.fullmatch(re.sub(r"(?<!\d)\s|\s(?!\d)", "", size))):
        parts = list(found.groups(""))
    else:  # a bare number could be minutes or seconds
        raise BadInput(
            f"can't read --equation-of-time {text[:40]!r}: give its units, like '-14 m 01 s'"
        )
    hours, minutes, seconds = (float(part.replace(",", ".") or 0) for part in parts)
    if parts[1] and seconds >= 60:
        raise BadInput(f"--equation-of-time {text!r} has 60 seconds or more")
    seconds += hours * 3600 + minutes * 60
    if seconds > _MOST_EQUATION_S:
        raise BadInput(f"--equation-of-time {text!r} is beyond the sun's 17 minutes")
    return round(seconds * (-1000 if signed.startswith("-") else 1000))


def given(args: argparse.Namespace) -> SolarData:
    data = SolarData(
        None if args.declination is None else _declination(args.declination),
        None if args.equation_of_time is None else _equation_ms(args.equation_of_time),
    )
    if data and not args.explain:
        raise BadInput("--declination and --equation-of-time are for one day's --explain")
    return data
