"""The reports' drawings, each on a matplotlib figure that it is given."""

from typing import TYPE_CHECKING

import numpy as np

from istiwa_tools.engine.hilal import Crescent
from istiwa_tools.falak.site import Site

if TYPE_CHECKING:
    from matplotlib.figure import Figure

GREEN, GOLD, RED, GREY = "#0d4a38", "#b98a2c", "#c0392b", "#55625d"
_LARGER = 2.5  # than life, the discs of the Sun and the Moon
_DISC_DEG = 0.26


def compass(site: Site, azimuth: float, measured: float | None, figure: "Figure") -> None:
    axes = figure.add_subplot(projection="polar", theta_offset=np.pi / 2, theta_direction=-1)
    names = iter(site.say("cardinals").split())
    ticks = range(0, 360, 30)
    axes.set_xticks(np.radians(ticks), [f"{at}°" if at % 90 else next(names) for at in ticks])
    axes.set(ylim=(0, 1), yticks=[])
    axes.grid(color="#e3e7e5")
    way, across = np.radians(azimuth), np.linspace(-0.42, 0.42, 2)
    for behind in (0.12, 0.24, 0.36):  # the rows
        axes.plot(way + np.arctan2(across, -behind), np.hypot(across, behind), color=GOLD, lw=2.5)
    axes.plot([], [], color=GOLD, lw=2.5, label=site.say("rows"))
    axes.plot(np.linspace(0, way, 90), np.full(90, 0.72), color=GREEN, lw=0.6, ls=":")
    for name, degrees, colour in (("measured", measured, RED), ("qibla", azimuth, GREEN)):
        if degrees is not None:
            arrow = {"arrowstyle": "-|>", "color": colour, "lw": 1.6, "shrinkA": 0, "shrinkB": 0}
            axes.annotate("", (np.radians(degrees), 1), (0, 0), arrowprops=arrow)
            axes.plot([], [], color=colour, label=f"{site.say(name)} {site.number(degrees)}°")
    figure.legend(loc="outside lower center", ncols=2, frameon=False, reverse=True)


def horizon(site: Site, moon: Crescent, figure: "Figure") -> None:
    axes = figure.add_subplot()
    sun = np.array([moon.sun_azimuth_deg, -_DISC_DEG])
    aside = (moon.azimuth_deg - sun[0] + 180) % 360 - 180
    centre = np.array([sun[0] + aside, moon.altitude_deg])
    low, high = min(centre[1] - 2, -2.5), max(centre[1] + 2.5, 7)
    reach = max(abs(aside) / 2 + 4, 0.75 * (high - low))
    middle = sun[0] + aside / 2
    axes.set(xlim=(middle - reach, middle + reach), ylim=(low, high), aspect="equal")
    axes.set(xlabel=site.say("bearing"), ylabel=site.say("height"), facecolor="#27405c")
    axes.xaxis.set_major_formatter(lambda degrees, _: f"{degrees % 360:.0f}°")
    axes.yaxis.set_major_formatter(lambda degrees, _: f"{site.number(degrees, 0)}°")
    axes.locator_params(integer=True)
    axes.axhspan(low, 0, color="#1b2a24", alpha=0.75, zorder=3)
    axes.axhline(3, color="#ffffff80", lw=0.6, ls="--")
    radius, turn = _DISC_DEG * _LARGER, np.linspace(-np.pi / 2, np.pi / 2, 40)
    circle = radius * np.exp(2j * turn)
    axes.fill(sun[0] + circle.real, sun[1] - radius + _DISC_DEG + circle.imag, color="#f39c3d")
    axes.plot(centre[0] + circle.real, centre[1] + circle.imag, color="#ffffff50", lw=0.5, zorder=4)
    limb = np.exp(1j * turn)  # the lit side faces the Sun
    lit = np.concatenate((limb, (0.72 * limb.real + 1j * limb.imag)[::-1]))
    lit *= radius * np.exp(1j * np.angle(complex(*(sun - centre))))
    axes.fill(centre[0] + lit.real, centre[1] + lit.imag, color="#fff6d5", zorder=4)
    for name, (x, y), side in (("sun", sun - (0, 1), -aside), ("moon", centre, aside)):
        at, align = (x + 1.1, "left") if side >= 0 else (x - 1.1, "right")
        axes.text(at, y, site.say(name), color="white", ha=align, va="center", zorder=5)
