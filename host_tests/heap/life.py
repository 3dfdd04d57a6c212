"""A clock's life as its users lead it: by phone and by the button, and nothing else."""

import json
from contextlib import contextmanager
from datetime import UTC, datetime

from heap import servers
from heap.board import Failure
from heap.fullest import COSTLIEST_PLACE, choices, fullest, panel_sizes
from heap.phone import Phone, together
from istiwa_tools.boards.chips import is_short_of_flash
from istiwa_tools.geo.zones import EPOCH
from support.mosque import jakarta

# A Monday in the polar night, on which the place is an hour ahead of UTC.
MIDNIGHT_S = int((datetime(2027, 12, 19, 23, tzinfo=UTC) - EPOCH).total_seconds())
_PASSWORD = "🕌" * 64
_AWAY_S = 75  # long enough for a visit to end, and for its plan to be made whole
_TRIAL_S = 630
_ADZAN_AFTER_S = 300


class Life:
    def __init__(self, board, on_step):
        self._board, self._on_step = board, on_step
        self._first, self._second = Phone(board), Phone(board)
        self._widest, self._busiest = fullest(board.spec), fullest(board.spec, "W")

    @contextmanager
    def _step(self, name):
        board = self._board
        try:
            yield
            board.check_console()
        except Failure as failure:
            said = str(failure)
            try:
                board.check_console()
            except Failure as logged:
                said = said if str(logged) == said else f"{said}\n{logged}"
            raise Failure(f"{name}: {said}") from None
        self._on_step(name, board)

    def _do(self, visit):
        return together(self._board, visit)[0]

    def _wait(self, what, seconds, condition):
        if not self._board.run(seconds, condition):
            raise Failure(f"{what} did not come within {seconds} s")

    def _now(self):
        return {"unix_ms": self._board.true_us // 1000 + int(EPOCH.timestamp()) * 1000}

    def _arrive(self, phone):
        phone.token = ""
        yield from phone.send("GET", "/")
        yield from phone.get("hello")
        phone.token = (yield from phone.post("login", {"password": _PASSWORD}))["token"]
        for route in ("settings", "status", "panel"):
            yield from phone.get(route)

    def _look_around(self, phone):
        link = "https://www.google.com/maps/place/Masjid/@-6.1701,106.8314,17z/data=" + "x" * 200
        for text in ("6°10'12\" LS, 106°49'53\" BT", link):
            yield from phone.post("coordinates", {"text": text})
        yield from phone.post("text", {"text": "".join(map(chr, range(0x1F300, 0x1F3C8)))})
        yield from phone.post("preview", {"changes": COSTLIEST_PLACE} | self._now())
        yield from phone.post("settings", {"volume": 99}, expect=(400,))
        yield from phone.post("restore", b'{"volume": ', expect=(400,))
        yield from phone.send("GET", "/api/nothing", expect=(404,))
        for route in ("status", "panel", "log", "settings"):
            yield from phone.get(route)

    def _save_and_restore(self, phone):
        yield from phone.post("settings", self._widest)
        backup = yield from phone.get("settings")
        if json.loads(backup)["mosque_name"] not in (
            self._widest["mosque_name"],
            self._busiest["mosque_name"],  # the other phone's
        ):
            raise Failure("what was saved did not come back")
        yield from phone.send("POST", "/api/plan", json.dumps(self._now()).encode())
        yield from phone.post("settings", self._busiest)
        yield from phone.post("restore", "\ufeff".encode() + backup.replace(b"\n", b"\r\n"))

    def _until(self, end_ms, *visits):
        while self._board.now_ms < end_ms:
            for visit in visits:
                yield from visit()

    def set_up(self):
        board, phone = self._board, self._first
        with self._step("First run: the access point and the page"):
            self._wait("the access point", 30, lambda: board.hosting and board.listener(80))
            board.run(2)
            if not board.ask_name(servers.question("connectivitycheck.gstatic.com")):
                raise Failure("the access point's name server is silent")
            self._do(phone.send("GET", "/generate_204", host="example.org", expect=(200, 302)))
            self._do(phone.send("GET", "/"))
            self._do(phone.get("hello"))
            phone.token = self._do(phone.post("password", {"new_password": _PASSWORD}))["token"]
        with self._step("First run: every route"):
            self._do(self._look_around(phone))
            for kind in ("buzzer", "stop", "audio", "stop"):
                self._do(phone.post("sound", {"kind": kind}, expect=(200, 409)))
                board.run(1)
        with self._step("First run: the fullest preview and save"):
            preview = self._do(phone.post("preview", {"changes": self._widest} | self._now()))
            hour, minute = map(int, preview["times"]["zuhur"].split(":"))
            adzan_ms = board.now_ms // 1000 * 1000 + _ADZAN_AFTER_S * 1000
            # The clock has no time yet, so the world's can still be chosen.
            board.start_s = MIDNIGHT_S + hour * 3600 + minute * 60 - adzan_ms // 1000
            self._do(phone.post("time", self._now()))
            self._do(phone.post("settings", self._widest))
            self._do(phone.post("finish"))
        with self._step("Joining, and a first time from the servers"):
            self._wait("the Wi-Fi", 120, lambda: board.joined and not board.hosting)
            self._wait("a poll of the time servers", 120, lambda: board.time_asked)
            board.run(20)
        return adzan_ms

    def _call_while_busy(self, adzan_ms):
        board, first, second = self._board, self._first, self._second
        with self._step("The fullest save and restore"):
            self._do(self._arrive(first))
            self._do(self._save_and_restore(first))
        with self._step("Two phones, a time poll and replanning, across an adzan"):
            if board.now_ms > adzan_ms - 15_000:
                raise Failure("setting up took so long that the adzan has passed")
            board.run((adzan_ms - 15_000 - board.now_ms) / 1000)
            started_ms, end_ms = board.now_ms, adzan_ms + 3000

            def other_servers():
                return second.post("settings", {"ntp_servers": self._widest["ntp_servers"][::-1]})

            saving = self._until(end_ms, lambda: self._save_and_restore(first))
            browsing = self._until(
                end_ms,
                lambda: self._arrive(second),
                other_servers,
                lambda: self._look_around(second),
                lambda: second.post("restore", {"format": 1} | self._widest),
                lambda: second.post("logout"),
            )
            together(board, saving, browsing)
            # New servers are polled at once, but each try gives way to the phones.
            self._wait("a poll", 60, lambda: board.time_asked[-1] > started_ms)
            beeps = [ms - adzan_ms for ms in board.beeps if ms > started_ms]
            if not beeps or not -100 <= beeps[0] <= 1000:
                raise Failure(f"the adzan did not sound on time: beeps at {beeps[:3]} ms")

    def _change_everything(self):
        board, phone = self._board, self._first
        with self._step("Every option of every choice, and every size of panel"):
            for minutes in (30, 0):
                self._do(self._arrive(phone))
                self._do(phone.post("quiet", {"minutes": minutes}))
            self._move_to_jakarta()
            for changes in choices(board.spec):
                self._do(phone.post("preview", {"changes": changes} | self._now()))
                self._do(phone.post("settings", changes))
            self._do(phone.post("settings", {"layout": "auto"}))
            for wide, high in panel_sizes(board.spec) if "panel" in board.spec else ():
                self._do(phone.post("settings", {"panels_wide": wide, "panels_high": high}))
        with self._step("The access point again, by the button, with both phones"):
            for _ in range(2):  # a Pico W shows only a code at the first hold
                board.pressed = True
                board.run(4)
                board.pressed = False
                board.run(1)
            self._wait("the access point", 10, lambda: board.hosting)
            board.run(2)
            together(board, self._arrive(self._second), self._save_and_restore(phone))
            self._do(phone.post("time", self._now()))
            self._do(phone.post("finish"))
            self._wait("the Wi-Fi", 120, lambda: board.joined and not board.hosting)
            board.run(20)
            self._move_to_jakarta()

    def use_everything(self):
        self._call_while_busy(self.set_up())
        self._change_everything()

    def _move_to_jakarta(self):
        """Where plans are quick to make, since many follow."""
        ordinary = jakarta()
        keys = (*COSTLIEST_PLACE, "timetable", "hijri_moves", "iqomah_at", "jumat_at")
        keys += (
            "iqomah_rules",
            "iqomah_table",
            "jumat_later",
            "eid_at",
            "bell_timetable",
            "sahur_min",
        )
        self._do(self._arrive(self._first))
        changes = {key: ordinary[key] for key in keys}
        changes["announcements"] = self._busiest["announcements"][:2]
        self._do(self._first.post("settings", changes))

    def visit(self, numbers):
        """Each visit ends in a new plan, and the phone is gone before the next."""
        phone = self._first
        with self._step(f"Visits {numbers[0]} to {numbers[-1]}"):
            for number in numbers:
                self._do(self._arrive(phone))
                name = f"Masjid {number:03}"
                self._do(phone.post("settings", {"mosque_name": name, "shaf_s": number % 99}))
                if number % 2:
                    self._do(phone.post("logout"))
                self._board.run(_AWAY_S)

    def save_again(self):
        with self._step("The fullest save and restore in the worn heap"):
            together(self._board, self._arrive(self._first), self._arrive(self._second))
            together(
                self._board, self._save_and_restore(self._first), self._look_around(self._second)
            )

    def update(self, data):
        phone = self._first

        def send():
            yield from phone.get("page/update")
            yield from phone.post("update/check", data[:900], kind="octet-stream", expect=(400,))
            for step in ("check", "install"):
                yield from phone.post("update/" + step, data, kind="octet-stream")

        with self._step("An update in the worn heap, beside another phone"):
            self._do(self._arrive(phone))
            together(self._board, send(), self._arrive(self._second))

    def pass_trial(self):
        board = self._board
        with self._step("The new release's trial, and saving meanwhile"):
            self._wait("the Wi-Fi", 120, lambda: board.joined and board.listener(80))
            self._do(self._arrive(self._first))
            if is_short_of_flash(board.spec):  # see updates.md: it has no room for a long request
                self._do(self._first.post("settings", {"volume": 7}))
            else:
                self._do(self._save_and_restore(self._first))
            board.run(_TRIAL_S)
            self._do(self._arrive(self._first))
            if json.loads(self._do(self._first.get("update")))["state"] != "settled":
                raise Failure("it is still on trial, or has failed it")
