"""All that the screen knows of the world. The app fills it in each second."""


class View:
    def __init__(self) -> None:
        self.trusted = False
        self.placed = False  # a location is set
        self.doubtful = False  # the time may be more than a minute off
        self.day = 0  # local
        self.second = 0  # of the local day
        self.minutes: "list[int] | tuple[int, ...] | None" = None  # of the day, in TIMES order
        self.estimated = 0  # bit i: time i is estimated
        self.jumat = False  # today's zuhur is Jumat
        self.hijri: "tuple[int, int, int] | None" = None  # already turned at maghrib
        self.ramadan = False
        self.phase = "idle"
        self.prayer = ""  # the phase's prayer, or "jumat"
        # To the adzan in iftar, tartil and tarhim; to subuh in imsak; otherwise to the phase's end.
        self.remaining_s = 0
        self.next_prayer = ""
        self.next_in_s = 0
        self.notice = ""  # "settings_restored", "settings_lost" or "password_reset"
        self.setup: "tuple[str, str, str] | None" = None  # access point's name, password, address
        self.address = ""  # the page's, for a while after joining the mosque's Wi-Fi
