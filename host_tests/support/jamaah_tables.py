"""One London mosque's jama'ah times for January 2027, in the layouts that mosques publish."""

BEGINS = "6:20 12:09 1:50 4:10 5:45".split()
JAMAAH = {1: "7:00 1:00 2:30 4:45 7:30", 2: '" " " " "', 9: "6:45 1:00 2:45 4:45 7:30"}
NAMES = "Fajr Zuhr Asr Maghrib Isha".split()
ENTRY = (
    "2027-01 - 0700MMMm0645MMMMMMMMMMM - - 1300{0} 1430MMMm1445MMMMMMMMMMM 1645{0} 1930{0}".format(
        "M" * 15
    )
)


def _table(headings, cells):
    days = [
        [f"{day:02}/01/2027", *cells(JAMAAH.get(day, "").split() or [""] * 5)]
        for day in range(1, 32)
    ]
    return "\n".join("\t".join(row) for row in [*headings, *days]).replace('"', "”") + "\n"


def _paired(times):
    return [text for pair in zip(BEGINS, times, strict=True) for text in pair]


def _each(*forms):
    return [form.format(name) for name in NAMES for form in forms]


LAYOUTS = {
    "named": _table([["Date", *_each("{} Begins", "{} Jama'ah")]], _paired),
    "beside": _table([["Date", *_each("{}", "Iqamah")]], _paired),
    "under": _table([["Date", *_each("{}", "")], ["", *_each("Begins", "Jama'ah")]], _paired),
    "over": _table(
        [["", "Beginning", *[""] * 4, "Jama'ah times"], ["Date", *NAMES, *NAMES]],
        lambda times: [*BEGINS, *times],
    ),
    "alone": _table([["Date", *NAMES]], list),
}
