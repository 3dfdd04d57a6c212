"""Spells set-up details and notices on four digits, for a clock that has no matrix.

Each figure follows its label or carries it, so someone who looks up in mid-round can tell which.
"""

if False:  # types only
    from typing import Any

    from istiwa.display.view import View

_TIME = "    "  # a page that leaves the digits to the clock


def _halves(password: "Any") -> str:
    return "P-1 " + password[:4] * 2 + "P-2 " + password[4:] * 2


def _address(address: "Any") -> str:
    return "IP  A{:>3}B{:>3}C{:>3}D{:>3}".format(*address.split("."))


class Notices:
    text = ""
    placed = True
    _age_s = 0

    def configure(self, config: "dict[str, Any]") -> None:
        self.placed = config["placed"]

    def frame(self) -> None:
        pass

    close = frame

    def update(self, view: "View") -> str:
        """What the clock's digits are to read now, or nothing. A page stays for two seconds."""
        live: Any = view.live
        idle = view.phase == "idle"
        text = "CLR " * ("password_reset" in live and (idle or "setup" in live or "code" in live))
        if "setup" in live:
            name, password, address = live["setup"]
            text += "FAIL" * ("wifi_failed" in live)
            text += "AP  " + name[-4:] + _halves(password) + _address(address) + _TIME
        elif "code" in live:
            text += _halves(live["code"][0])
        elif idle:
            if any(name.startswith("settings") for name in live):
                text += "SET "
            text += "LOC " * (not self.placed)
            text += _address(live["address"][0]) + _TIME if "address" in live else _TIME * 5
        self._age_s = self._age_s + 1 if text == self.text else 0
        self.text = text
        if not text or view.phase in ("adzan", "shaf", "khutbah", "prayer", "eid"):
            return ""
        at = self._age_s // 2 * 4 % len(text)
        return text[at : at + 4].rstrip()
