"""The words of printed timetables, in Indonesian and English."""

from dataclasses import dataclass

RAMADAN = 9
PASARAN = ("Legi", "Pahing", "Pon", "Wage", "Kliwon")
CALENDARS = {"mabims": "MABIMS", "khgt": "KHGT", "umm-al-qura": "Umm al-Qura"}


@dataclass(frozen=True)
class Words:
    times: list[str]  # in the order of hisab.TIMES
    weekdays: list[str]  # from Monday
    months: list[str]
    hijri_months: list[str]
    compass: list[str]  # north, south, east, west
    phrases: dict[str, str]

    def say(self, key: str, *values: object) -> str:
        return self.phrases[key].format(*values)

    def hijri_date(self, date: tuple[int, int, int]) -> str:
        year, month, day = date
        return f"{day} {self.hijri_months[month - 1]} {self.say('hijri_year', year)}"


def _list(text: str) -> list[str]:
    return text.split(", ")


INDONESIAN = Words(
    times=_list("Imsak, Subuh, Terbit, Dhuha, Dzuhur, Ashar, Maghrib, Isya"),
    weekdays=_list("Senin, Selasa, Rabu, Kamis, Jumat, Sabtu, Ahad"),
    months=_list(
        "Januari, Februari, Maret, April, Mei, Juni, Juli, Agustus, September, Oktober, "
        "November, Desember"
    ),
    hijri_months=_list(
        "Muharram, Safar, Rabiul Awal, Rabiul Akhir, Jumadil Awal, Jumadil Akhir, Rajab, "
        "Sya’ban, Ramadan, Syawal, Dzulqa’dah, Dzulhijjah"
    ),
    compass=_list("LU, LS, BT, BB"),
    phrases={
        "timetable": "Jadwal Waktu Shalat",
        "imsakiyah": "Jadwal Imsakiyah",
        "date": "Tanggal",
        "weekday": "Hari",
        "hijri": "Hijriah",
        "fast": "Ke",
        "short_date": "Tgl",
        "hijri_year": "{} H",
        "method": "Metode",
        "after_maghrib": "{} menit setelah maghrib",
        "longer_in_ramadan": "ditambah 30 di bulan Ramadan",
        "decimal_mark": ",",
        "horizon": "ufuk {}",
        "hanafi": "Ashar menurut mazhab Hanafi",
        "margins": "Ihtiyat (menit): {}",
        "others": "lainnya",
        "corrections": "Koreksi (menit): {}",
        "imsak_before": "Imsak {} menit sebelum subuh",
        "jumat_at": "Shalat Jumat pukul {}",
        "calendar": "Kalender {}; tanggal berganti saat maghrib",
        "adjusted": "{} (disesuaikan oleh masjid)",
        "arithmetic": "urfi (aritmetika)",
        "isbat": "Awal Ramadan, Syawal dan Dzulhijjah mengikuti sidang isbat",
        "notes": "Catatan",
        "estimated": "perkiraan",
        "estimated_note": "* Perkiraan, menurut aturan untuk lintang tinggi",
        "other_day": "+1 dan −1: jatuh pada tanggal berikutnya atau sebelumnya",
        "clocks_change": "Jam berubah pada {}, menjadi {}",
        "fitted": "Koordinat dicocokkan dari jadwal Kemenag, bukan angka resmi",
        "doubt": "Titik Kemenag untuk tempat ini diragukan: sebaiknya pakai koordinat masjid",
        "made_by": "Dihitung dengan Istiwa {}",
    },
)

ENGLISH = Words(
    times=_list("Imsak, Fajr, Sunrise, Duha, Dhuhr, Asr, Maghrib, Isha"),
    weekdays=_list("Monday, Tuesday, Wednesday, Thursday, Friday, Saturday, Sunday"),
    months=_list(
        "January, February, March, April, May, June, July, August, September, October, "
        "November, December"
    ),
    hijri_months=_list(
        "Muharram, Safar, Rabi’ al-Awwal, Rabi’ al-Akhir, Jumada al-Ula, Jumada al-Akhirah, "
        "Rajab, Sha’ban, Ramadan, Shawwal, Dhu al-Qa’dah, Dhu al-Hijjah"
    ),
    compass=_list("N, S, E, W"),
    phrases={
        "timetable": "Prayer Times",
        "imsakiyah": "Ramadan Timetable",
        "date": "Date",
        "weekday": "Day",
        "hijri": "Hijri",
        "fast": "No.",
        "short_date": "Date",
        "hijri_year": "{} AH",
        "method": "Method",
        "after_maghrib": "{} minutes after maghrib",
        "longer_in_ramadan": "30 more in Ramadan",
        "decimal_mark": ".",
        "horizon": "horizon {}",
        "hanafi": "Hanafi asr",
        "margins": "Margins (minutes): {}",
        "others": "others",
        "corrections": "Corrections (minutes): {}",
        "imsak_before": "Imsak is {} minutes before fajr",
        "jumat_at": "Friday prayer is at {}",
        "calendar": "{} calendar; the date turns at maghrib",
        "adjusted": "{} (adjusted by the mosque)",
        "arithmetic": "Arithmetic",
        "isbat": "The sidang isbat decides the start of Ramadan, Shawwal and Dhu al-Hijjah",
        "notes": "Notes",
        "estimated": "estimated",
        "estimated_note": "* Estimated, by the rule for high latitudes",
        "other_day": "+1 and −1: on the next or the previous date",
        "clocks_change": "The clocks change on {}, to {}",
        "fitted": "The coordinates are fitted to Kemenag’s timetable, not published by it",
        "doubt": "Kemenag’s point for this place is in doubt: prefer the mosque’s own coordinates",
        "made_by": "Computed with Istiwa {}",
    },
)

LANGUAGES = {"id": INDONESIAN, "en": ENGLISH}
