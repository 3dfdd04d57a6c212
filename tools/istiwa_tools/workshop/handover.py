"""The one page that goes with a clock. It hangs on a wall, so it holds no secret."""

import re
from html import escape
from pathlib import Path
from typing import Any

import segno

from istiwa.hisab.schedule import Timetable
from istiwa_tools import languages
from istiwa_tools.geo import zones
from istiwa_tools.reports.html import Sheet, document
from istiwa_tools.reports.schedule import as_called

MAX_CONTACT_CHARS = 160
# On the clock's own Wi-Fi. That has a new name and password each time, so no code can join it.
ADDRESSES = {"esp32": "192.0.2.1", "rp2": "192.168.4.1"}


def _code(text: str, caption: str) -> str:
    source = segno.make_qr(text, error="m").svg_data_uri(border=4, light="white")
    return (
        f'<figure><img src="{escape(source)}" alt="{escape(text)}">'
        f"<figcaption>{escape(caption)}</figcaption></figure>"
    )


class _Handover:
    def __init__(self, settings: dict[str, Any], board: dict[str, Any]) -> None:
        self.settings, self.board = settings, board
        self.file = languages.read(settings["language"])
        self.words = self.file["handover"]
        # The first password needs the button, once a clock has a place.
        self.by_phone = board["radio"] and "button" in board

    def say(self, key: str, *values: object, **named: str) -> str:
        """As markup, with what the reader will see on a screen in bold."""
        bold = {name: f"<b>{escape(text)}</b>" for name, text in named.items()}
        return escape(self.words[key]).format(*(f"<b>{escape(str(v))}</b>" for v in values), **bold)

    def _shown(self, *keys: str) -> str:
        """A narrow panel may show a shorter form."""
        forms = (dict.fromkeys(self.file["panel"][key].split("|")) for key in keys)
        return " ".join(map("/".join, forms))

    def _time_lost(self) -> str:
        return self.say(
            "time_lost", self._shown("set", "clock") if "panel" in self.board else "--:--"
        )

    def _first_run(self) -> str:
        address = ADDRESSES[self.board["port"]]
        labels = {key: self.file["page"][key] for key in ("group_more", "group_clock", "take_time")}
        join = "join" if "panel" in self.board else "join_digits"
        steps = [
            self.say("hold"),
            self.say(join, wifi=self._shown("wifi"), password=self._shown("password")),
            self.say("open", address=address),
            self.say("sign_in"),
            self.say("set_time", **labels) + f" {self.say('no_rtc')}" * ("rtc" not in self.board),
        ]
        code = _code(f"http://{address}/", self.words["scan"])
        items = "".join(f"<li>{step}</li>" for step in steps)
        return f"<h3>{self.say('first_run')}</h3><div class='beside'><ol>{items}</ol>{code}</div>"

    def setting_up(self) -> str:
        if self.by_phone:
            return self._first_run()
        texts = self.say("switch_on"), self.say("by_workshop"), self._time_lost()
        return f"<h3>{self.say('ready')}</h3>" + "".join(f"<p>{text}</p>" for text in texts)

    def buttons(self) -> str:
        if "button" not in self.board:
            return ""
        quiet_min = self.settings["quiet_min"]
        keys = ["press"] + ["twice"] * bool(quiet_min) + ["hold_3", "hold_10"] * self.by_phone
        rows = (
            f"<dt>{escape(how)}</dt><dd>{escape(does.format(quiet_min))}</dd>"
            for how, does in map(self.words.get, keys)
        )
        return f"<div><h3>{self.say('buttons')}</h3><dl>{''.join(rows)}</dl></div>"

    def contact(self, text: str) -> str:
        number = re.search(r"(?<![\w/.])(?:\+|\(?0)(?:[ ().-]{0,2}\d){8,14}(?!\d)", text)
        code = (
            _code("tel:" + re.sub(r"[^+\d]", "", number[0]), self.words["call"]) if number else ""
        )
        body = f'<p dir="auto">{escape(text)}</p>' if text else '<p class="blank"></p>'
        return f"<div class='beside'><div><h3>{self.say('contact')}</h3>{body}</div>{code}</div>"

    def check(self) -> str:
        more = f" {self.say('istiwa_clock')}" * self.settings["istiwa_clock"]
        return f'<p class="check">{self.say("check")}{more}</p>'


def render(settings: dict[str, Any], board: dict[str, Any], days: range, contact: str) -> str:
    page = _Handover(settings, board)
    sheet = Sheet(settings, as_called(Timetable(settings, zone=zones.zone_of(settings)), days))
    markup = (
        f"<section>\n{sheet.heading(page.say('title'))}"
        f'<div class="guide">{page.setting_up()}\n'
        f'<div class="pair">{page.buttons()}{page.contact(contact)}</div></div>\n'
        f"{sheet.body()}{page.check()}</section>\n"
    )
    title = f"{page.words['title']} · {settings['mosque_name']}"
    style = Path(__file__).with_name("handover.css").read_text(encoding="utf-8")
    return document(settings["language"], title, markup, style)
