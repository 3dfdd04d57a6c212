"""The soak's settings: a mosque that has switched everything on."""

from typing import Any

from istiwa.settings.schema import SCHEMA

BELLS: list[dict[str, Any]] = [
    {"text": "Masuk", "at": "07:00", "sound": "track", "track": 8, "weekdays": [0, 1, 2, 3, 4]},
    {"text": "Istirahat", "at": "09:30", "sound": "relay", "count": 2},
    {"text": "Dzuhur", "at": "12:05"},  # left out for part of the year
    {"text": "Ngaji", "base": "istiwa", "at": "17:00", "sound": "short"},
    {"text": "Bangun", "base": "subuh", "after_min": -12},
]
EVERYTHING: dict[str, Any] = {
    "mosque_name": "Masjid Al-Ikhlas",
    "pages": list(SCHEMA["pages"][1][3][1]),
    "announcements": [
        {"text": "Kajian ba'da maghrib", "from_time": "15:00", "until_time": "18:30"}
    ],
    "officers": [["1", "Ust. Ahmad", "Ust. Hasan"], ["", "Ust. Umar"]],
    "tarawih_officers": [["", "Ust. Ali"]],
    "cash": [{"balance": "Rp 1.250.000"}],
    "phrases": [{"name": "shaf", "text": "Rapatkan shaf"}],
    "twelve_hours": True,
    "iqomah_rules": [{"prayer": "isya", "after_min": 10, "round_min": 5}],
    "iqomah_table": ["0000-01 - 0450" + "M" * 15 + " -" * 6],
    "ramadan_iqomah_min": {"maghrib": 15},
    "jumat_later": ["13:30"],
    "eid_at": {"idulfitri": "06:30", "iduladha": "06:30"},
    "takbiran_min": 180,
    "takbiran_track": 9,
    "sahur_min": 60,
    "prayer_volume": {"subuh": 12},
    "card": ["11 180 Juz 1|180 Juz 2|180 Juz 3|180 Juz 4"],
    "playlists": [{"first": 11, "last": 14}, {"first": 21, "last": 25}],
    "tartil_tracks": {"subuh": [11] * 7, "maghrib": [21] * 7},
    "bell_timetable": BELLS,
    "relay_bell": True,
}
