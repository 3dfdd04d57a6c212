"""`istiwa qibla`: the way to the Ka'bah, and the moments when a shadow shows it."""

import argparse
import math
import re
from functools import partial
from typing import Any

from geographiclib.geodesic import Geodesic

from istiwa import BadInput
from istiwa_tools import dates
from istiwa_tools.cli import workbench
from istiwa_tools.engine import qibla
from istiwa_tools.falak import site as sites
from istiwa_tools.falak import sketches
from istiwa_tools.falak.site import Site
from istiwa_tools.reports.document import Block, Heading, Picture, Table

_MOST_DAYS = 3660
_NO_DIRECTION_KM = 0.05  # from the Ka'bah, or from its antipode
_ROW_M = 10
_AS_GOOD_AS_RIGHT_CM = 1
_MARK_AFRESH_DEG = 45
_NUMBER = r"(\d{1,3}(?:[.,]\d+)?)"
_ANGLE = re.compile(rf"{_NUMBER}(?:[°º: ] *(?:{_NUMBER}(?:['′’: ] *(?:{_NUMBER}[\"″”']*)?)?)?)?")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    sites.add_arguments(parser)
    parser.add_argument("--date", metavar="D", help="YYYY-MM-DD (default: today)")
    parser.add_argument("--days", type=int, default=1, metavar="N", help="how many (default: 1)")
    parser.add_argument(
        "--measured", metavar="DEG", help="the way the mosque faces, clockwise from true north"
    )


def _azimuth_deg(text: str) -> float:
    found = _ANGLE.fullmatch(text.strip())
    parts = [float(part.replace(",", ".")) for part in found.groups("0")] if found else []
    degrees = sum(part / 60**at for at, part in enumerate(parts))
    if not parts or degrees > 360 or max(parts[1:]) >= 60:
        raise BadInput(
            f"can't read --measured {text!r}: give 0 to 360 degrees clockwise from true north, "
            "such as 291.5 or 291°30'"
        )
    return degrees % 360


def _correction(azimuth: float, measured: float, distance_km: float) -> dict[str, Any]:
    """`off_deg` is positive where the mosque faces to the right of the kiblat."""
    off = (measured - azimuth + 180) % 360 - 180
    radius_km = qibla.SPHERE.a / 1000
    miss = math.asin(math.sin(distance_km / radius_km) * abs(math.sin(math.radians(off))))
    small = abs(off) < _MARK_AFRESH_DEG
    return {
        "azimuth_deg": round(measured, 4),
        "off_deg": round(off, 4),
        "turn": "left" if off > 0 else "right",
        "miss_km": round(miss * radius_km) if small else None,
        "cm_per_10_m": round(100 * _ROW_M * math.tan(math.radians(abs(off))), 1) if small else None,
    }


def _advice(site: Site, correction: dict[str, Any]) -> list[Block]:
    cm, turn = correction["cm_per_10_m"], correction["turn"]
    if cm is not None and cm < _AS_GOOD_AS_RIGHT_CM:
        return [site.say("rows_are_right")]
    turn, other = site.say(turn), site.say("left" if turn == "right" else "right")
    off = site.say("off", site.angle(abs(correction["off_deg"])), other)
    if cm is None:
        return [off, site.say("mark_afresh"), site.say("true_north")]
    remark = site.say("remark", turn, other, site.number(cm, 0 if cm >= 20 else 1), _ROW_M)
    return [f"{off} {site.say('miss', correction['miss_km'])}", remark, site.say("true_north")]


def _shadow_data(site: Site, shadow: qibla.Shadow) -> dict[str, Any]:
    return {
        "time": site.iso(shadow.at),
        "shadow": "toward" if shadow.toward else "away",
        "sun_altitude_deg": round(shadow.sun_altitude_deg, 2),
    }


def _shadow_table(site: Site, by_day: list[tuple[int, list[qibla.Shadow]]]) -> Table:
    rows = []
    for day, shadows in by_day:
        rows += [
            [
                site.date(day),
                site.time(shadow.at),
                site.number(shadow.sun_altitude_deg, 0) + "°",
                site.say("toward" if shadow.toward else "away")
                if shadow.sun_altitude_deg > 0
                else site.say("sun_is_down"),
            ]
            for shadow in shadows
        ] or [[site.date(day), "–", "–", site.say("no_shadow")]]
    return Table(rows, [site.say(key) for key in ("date", "time", "sun_altitude", "qibla_is")])


def run(args: argparse.Namespace) -> int:
    if args.days > _MOST_DAYS:
        raise BadInput(f"--days must be from 1 to {_MOST_DAYS}, not {args.days}")
    measured = None if args.measured is None else _azimuth_deg(args.measured)
    site = Site(args)
    days = workbench.days_from(args.date, site.settings, args.days)
    azimuth, distance_km = qibla.bearing(*site.point)
    if min(distance_km, math.pi * qibla.SPHERE.a / 1000 - distance_km) < _NO_DIRECTION_KM:
        raise BadInput("every direction faces the Ka'bah from this point")
    on_ellipsoid, ellipsoid_km = qibla.bearing(*site.point, Geodesic.WGS84)
    by_day: dict[int, list[qibla.Shadow]] = {day: [] for day in days}
    for shadow in qibla.daily(days, *site.point):
        by_day.get(site.day(shadow.at), []).append(shadow)
    year = dates.from_day(days[0]).year
    yearly, antipode = qibla.yearly(year, *site.point), qibla.yearly(year, *site.point, True)
    antipode = [shadow for shadow in antipode if shadow.sun_altitude_deg > 0]
    correction = None if measured is None else _correction(azimuth, measured, distance_km)

    facts = (
        ("qibla_azimuth", site.angle(azimuth, 3)),
        ("on_ellipsoid", site.angle(on_ellipsoid, 3)),
        ("distance", f"{distance_km:.0f} km"),
    )
    blocks: list[Block] = [
        Picture(
            site.say("from_north"),
            partial(sketches.compass, site, azimuth, measured),
            (3, 3.2),
            True,
        ),
        Table([(site.say(key), value) for key, value in facts]),
        site.say("sphere"),
        *(_advice(site, correction) if correction else ()),
        Heading(site.say("yearly", year)),
        _shadow_table(site, [(site.day(one.at), [one]) for one in yearly + antipode]),
        site.say("over_antipode" if antipode else "over_kabah"),
        Heading(site.say("daily")),
        site.say("rod"),
        _shadow_table(site, list(by_day.items())),
    ]
    data = {
        "azimuth_deg": round(azimuth, 4),
        "ellipsoid_azimuth_deg": round(on_ellipsoid, 4),
        "distance_km": round(distance_km, 1),
        "ellipsoid_distance_km": round(ellipsoid_km, 1),
        "measured": correction,
        "yearly": [_shadow_data(site, shadow) for shadow in yearly],
        "yearly_antipode": [_shadow_data(site, shadow) for shadow in antipode],
        "days": [
            {"date": str(dates.from_day(day)), "rashdul": [_shadow_data(site, s) for s in shadows]}
            for day, shadows in by_day.items()
        ],
    }
    return site.publish(site.say("qibla_title"), blocks, data)
