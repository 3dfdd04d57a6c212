"""Time zones as POSIX TZ rules, such as `WIB-7` or `CET-1CEST,M3.5.0,M10.5.0/3`."""

import re

from istiwa import BadInput, const

_MAX_RULE_CHARS = const(64)  # also bounds the recursion of MicroPython's `re`


def parse_clock_s(text: str, max_hours: int) -> int:
    """`[+|-]h[:mm[:ss]]` as seconds. Raises ValueError."""
    parts = text[text[0] in "+-" :].split(":")
    if len(parts) > 3:
        raise ValueError
    seconds = 0
    for i, part in enumerate(parts):
        if not part.isdigit() or int(part) > (59 if i else max_hours):
            raise ValueError
        seconds += int(part) * 60 ** (2 - i)
    return -seconds if text[0] == "-" else seconds


def split_rule(text: str) -> tuple[str, str]:
    """Skips an abbreviation, and returns the offset after it and the rest. Raises ValueError."""
    found = re.match("(<[-+0-9A-Za-z]+>|[A-Za-z][A-Za-z][A-Za-z]+)([-+:0-9]*)", text)
    if not found:
        raise ValueError
    return found.group(2), text[len(found.group(0)) :]


class Zone:
    """Offsets are seconds east of Greenwich: the opposite sign to the one in the rule."""

    def __init__(self, rule: str) -> None:
        self._daylight = None
        try:
            if len(rule) > _MAX_RULE_CHARS:
                raise ValueError
            offset, rest = split_rule(rule)
            self.standard_s = -parse_clock_s(offset, 15)
            if rest:
                from istiwa.hisab.zone_daylight import Daylight

                self._daylight = Daylight(rest, self.standard_s)
        except (ValueError, IndexError):
            message = "zone rule %r is not a POSIX TZ rule" % rule[:_MAX_RULE_CHARS]
            raise BadInput(message, "zone_rule", "zone_rule")

    def offset_s(self, utc_s: int) -> int:
        return self._daylight.offset_s(utc_s) if self._daylight else self.standard_s

    def to_utc_s(self, day: int, second_of_day: int) -> int:
        """A local time that occurs twice means the first; one that is skipped moves forward."""
        local_s = day * 86400 + second_of_day
        before_s = self.offset_s(local_s - 86400)
        found_s = self.offset_s(local_s - before_s)
        return local_s - (found_s if self.offset_s(local_s - found_s) == found_s else before_s)
