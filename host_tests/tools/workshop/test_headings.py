import openpyxl
import pytest

from istiwa import settings
from istiwa_tools.build import page as built_page
from istiwa_tools.workshop.asides import aside_fault
from support.orders import has, read, written

ONE_ROW = "No;Nama;Lintang;Bujur;Zona;Tipe;Iqomah Subuh;Iqomah Isya;Nama Wi-Fi;Sandi Wi-Fi"
ORDERS = (
    "1;Al-Ikhlas;-6,9;107,6;WIB;picow-p10;15;7;Takmir;rahasia123",
    "2;An-Nur;-7,7;110,4;WIB;pico-p10;12;6;;",
)


@pytest.mark.parametrize(
    "headings",
    [
        "No;Nama;Koordinat;;Zona;Tipe;Iqomah (menit);;Wi-Fi;\n"
        ";;Lintang;Bujur;;;Subuh;Isya;Nama;Sandi",
        ";Masjid;;;;Jam;Iqomah;;Wi-Fi;\nNo;Nama;Lintang;Bujur;Zona;Tipe;Subuh;Isya;SSID;Password",
        "No;Nama;Lokasi;;;Tipe;Iqomah;;Wi-Fi;\n;;Lat;Long;Zona;;Subuh;Isya;SSID;Sandi",
        ONE_ROW + "\n;;;;;;(menit);(menit);;",
        "Pesanan;;;;;;;;;;Bahasa;Melayu\n" + ONE_ROW,  # a title: "No Pesanan" would be the folder
        ";;;;;;Iqomah\n" + ONE_ROW,
    ],
)
def test_headings_in_two_rows_give_the_orders_of_one(tmp_path, headings):
    def orders(*lines):
        found, faults, _ = read(written(tmp_path, "\n".join(lines)))
        assert not faults
        return [(order.folder, order.board, order.settings) for order in found]

    clean = orders(ONE_ROW, *ORDERS)
    assert len(clean) == 2 and orders(headings, *ORDERS) == clean
    assert orders(headings, ORDERS[0], *headings.split("\n")[-1:], ORDERS[1]) == clean


def test_a_group_gives_its_hemisphere_and_ends_with_its_merged_cells(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Nama", "Tipe", "Zona", "Koordinat (LS, BT)", None, "Iqomah"])
    book.active.append([None] * 3 + ["Lintang", "Bujur", "Subuh", "Isya", "Volume"])
    book.active.append(["A", "pico-p10", "WIB", 0.95, 100.35, 17, 7, 25])
    for area in "A1:A2", "B1:B2", "C1:C2", "D1:E1", "F1:G1":
        book.active.merge_cells(area)
    book.save(tmp_path / "orders.xlsx")
    (order,), faults, _ = read(tmp_path / "orders.xlsx")
    assert not faults and has(order.settings, latitude=-0.95, longitude=100.35, volume=25)
    assert has(order.settings["iqomah_min"], subuh=17, isya=7)


@pytest.mark.parametrize(
    ("lower", "cells", "cause"),
    [
        ("Subuh;Jum'at", "15;0", 'row 1 with the row below: unknown column "Iqomah Jum\'at"'),
        ("(detik)", "30", "Iqomah (detik): iqomah_min is in minutes"),
    ],
)
def test_a_lower_heading_that_does_not_suit_its_group_is_a_fault(tmp_path, lower, cells, cause):
    text = f"Nama;Tipe;Kota;Iqomah\n;;;{lower}\nA;pico-p10;Sleman;{cells}"
    (fault,) = read(written(tmp_path, text))[1]
    assert cause in fault


def test_a_prayers_name_is_its_angle_only_with_degrees(tmp_path):
    def first(headings):
        orders, faults, _ = read(written(tmp_path, f"{headings}\nA;pico-p10;Sleman;17;12"))
        return faults or orders[0].settings

    grouped = first(";;;Iqomah\nNama;Tipe;Kota;Subuh;Isya")
    assert grouped == first("Nama;Tipe;Kota;Iqomah Subuh;Iqomah Isya")
    assert has(grouped["iqomah_min"], subuh=17, isya=12)
    for angles in "Subuh (° di bawah ufuk);Isya (derajat)", "subuh_angle_deg;ISYA ANGLE DEG":
        assert has(first(f"Nama;Tipe;Kota;{angles}"), subuh_angle_deg=17, isya_angle_deg=12)
    for names in ("Subuh", "Isya"), ("Fajr", "Maghrib"):
        for name, fault in zip(names, first("Nama;Tipe;Kota;" + ";".join(names)), strict=True):
            assert f"unknown column '{name}': say which setting, as in 'Iqomah {name}'" in fault


@pytest.mark.parametrize(
    ("heading", "cause"),
    [
        ("Koreksi (hari)", "correction_min is in minutes, not in hari"),
        ("Koreksi (Hijriah)", "can't tell what 'hijriah' changes in correction_min"),
        ("Iqomah Subuh (Ramadhan)", "can't tell what 'ramadhan' changes in iqomah_min.subuh"),
        ("Iqomah Subuh Ramadhan", "unknown column"),
        ("Iqomah Subuh detik", "unknown column"),
        ("Koreksi Isya lama", "unknown column"),
        ("Iqomah Subuh menit", None),
        ("Iqomah sholat Isya'", None),
        ("Iqomah (Subuh Jumat)", "can't tell what"),
        ("Volume (tartil)", "can't tell what 'tartil' changes in volume"),
        ("Jum'at (tarhim)", "can't tell what 'tarhim' changes in jumat"),
        ("Volume (adzan)", "can't tell what 'adzan' changes in volume"),
        ("Iqomah (Shubuh) (dalam menit)", None),
        ("Bunyi bip (ya/tidak)", None),
        ("Volume (0-30, opsional)", None),
        ("Semua bulan dimulai (hari)", None),
    ],
)
def test_words_in_brackets_that_might_change_a_setting_are_a_fault(tmp_path, heading, cause):
    _, faults, _ = read(written(tmp_path, f"Nama;Tipe;Kota;{heading}\nA;pico-p10;Sleman;1"))
    assert [cause in fault for fault in faults] == [True] * bool(cause)


def test_a_times_brackets_may_say_how_it_is_written_but_not_when_it_holds():
    assert aside_fault("iqomah_at.isya", "Jam iqomah Isya (HH:MM, WIB)") is None
    assert "'ramadhan'" in aside_fault("iqomah_at.isya", "Jam iqomah Isya (Ramadhan)")
    assert "'zuhur'" in aside_fault("jumat_at", "Jam adzan tetap (Zuhur)")


def test_every_label_on_the_phone_names_its_settings_own_unit():
    for words in built_page.words().values():
        for key in settings.defaults().keys() & words.keys():
            assert aside_fault(key, words[key]) is None


def typed(tmp_path, lines, merges="", ignored=()):
    """The orders' settings and the faults of `lines`, parted by " / ". Merges need a workbook."""
    path = written(tmp_path, lines.replace(" / ", "\n"))
    if merges:
        book, path = openpyxl.Workbook(), tmp_path / "orders.xlsx"
        for line in lines.split(" / "):
            book.active.append([cell or None for cell in line.split(";")])
        for area in merges.split():
            book.active.merge_cells(area)
        book.save(path)
    orders, faults, _ = read(path, ignored, board="picow-p10")
    return [order.settings for order in orders], faults


def grouped(group, lower, cells):
    """A group's layouts: Nama in its row or the next; merged, unmerged or double-spaced."""
    merges = f"C1:{'CDEF'[lower.count(';')]}1" if ";" in lower else "A5:B5"
    for lines in f"Nama;Kota;{group} / ;;{lower}", f";;{group} / Nama;Kota;{lower}":
        for merged in "", merges:
            yield f"{lines} / A;Sleman;{cells}", merged
        yield f"{lines} / A;Sleman;{cells}".replace(" / ", " /  / "), ""


@pytest.mark.parametrize(
    ("group", "lower", "cells", "cause"),
    [
        ("Hijriah", "Koreksi", "-1", "what 'hijriah' changes in correction_min"),
        ("Kalender Hijriah", "Koreksi", "-1", "what 'kalender' changes in correction_min"),
        ("Tanggal", "Kalender;Koreksi", "khgt;-1", "what 'tanggal' changes in correction_min"),
        ("Bulan puasa 1448", "Iqomah Isya", "20", "what 'bulan' changes in iqomah_min.isya"),
        ("Ramadhan", "Catatan;Tartil", "x;20", "what 'ramadhan' changes in tartil_min"),
        ("Ramadhan:", "Tartil", "30", "what 'ramadhan' changes in tartil_min"),
        ("Khusus Jum'at", "Tartil", "30", "what 'khusus' changes in tartil_min"),
        ("Tarhim", "Jum'at", "0", 'unknown column "Tarhim Jum\'at": say which setting'),
        ("Iqomah", "Jum'at", "0", 'unknown column "Iqomah Jum\'at"'),
        ("Iqomah (detik)", "Iqomah Subuh", "30", "is in minutes, not in detik"),
        ("Dalam detik", "Iqomah", "30", "is in minutes, not in detik"),
        ("Ramadhan", "Jam iqomah Isya", "20:00", "what 'ramadhan' changes in iqomah_at.isya"),
        ("Tarhim", "Subuh", "7", "'tarhim_min Subuh' or 'tarhim_track'"),
    ],
)
def test_an_upper_heading_that_may_change_a_setting_is_never_dropped(
    tmp_path, group, lower, cells, cause
):
    for lines, merges in grouped(group, lower, cells):
        (fault,) = typed(tmp_path, lines, merges)[1]
        assert cause in fault, lines


@pytest.mark.parametrize(
    ("group", "lower", "cells", "clean"),
    [
        ("Subuh", "Koreksi", "8", "Koreksi Subuh"),
        ("Ramadhan", "Iqomah Maghrib", "20", "ramadan_iqomah_min maghrib"),
        ("Sholat Jum'at", "Lama khutbah;Jam adzan tetap", "20;12:05", "khutbah_min;jumat_at"),
        ("Sholat Jum'at", "Tartil", "30", "Tartil Jum'at"),
        ("Kecerahan (%)", "Siang;Malam", "70;30", "brightness_day;brightness_night"),
        ("Pengaturan jam", "Volume;Bunyi bip", "25;tidak", "volume;buzzer"),
        ("Iqomah (menit setelah adzan)", "Subuh;Isya", "17;12", "Iqomah Subuh;Iqomah Isya"),
        ("Koordinat LS/BT", "Lintang;Bujur", "7,71;110,35", "LS;BT"),
        ("Koordinat (LS, BT)", "Lintang;Bujur", "7,71;110,35", "LS;BT"),
    ],
)
def test_a_group_reads_alike_in_every_layout(tmp_path, group, lower, cells, clean):
    wanted = typed(tmp_path, f"Nama;Kota;{clean} / A;Sleman;{cells}")
    assert not wanted[1] and wanted != typed(tmp_path, "Nama;Kota / A;Sleman")
    for lines, merges in grouped(group, lower, cells):
        assert typed(tmp_path, lines, merges) == wanted, lines


HEAD = "No;Nama;Kota;Iqomah Subuh;Iqomah Isya;Volume;Catatan"


@pytest.mark.parametrize(
    ("lines", "merges"),
    [
        (f"{HEAD} / JANUARI", ""),
        (f"{HEAD} / Minggu ke-1", "A2:G2"),
        (f"{HEAD} / 1;;;;;;batal", ""),
        (f"{HEAD} / 1;2;3;4;5;6;7", ""),
        (f"{HEAD} / ;;;menit;menit", ""),
        (f"Jadwal Sholat Ramadhan / {HEAD}", "A1:G1"),
        (f";;;DAFTAR PESANAN / {HEAD}", ""),
        (f";;Barokah LED / {HEAD}", ""),
        (f";;;;Barokah LED /  / {HEAD}", ""),
        (f"Toko;Barokah;;Tanggal: 5 Januari;;5/1/2027 / {HEAD}", ""),
        (f";;;Tanggal;5 Januari / {HEAD}", ""),
        (f";Tanggal;2027-01-05 / {HEAD}", ""),
        (";;;Iqomah / No;Nama;Kota;Subuh;Isya;Volume / 1", ""),
        (";;;Iqomah / No;Nama;Kota;Subuh;Isya;Volume / (1);(2);(3);(4);(5);(6)", ""),
        ("No;Nama;Kota;Iqomah;;Volume / ;;;Subuh;Isya / ;;;(menit);(menit)", "D1:E1"),
        ("Pesanan / No;Nama;Alamat;Jeda iqomah;;Suara / ;;Kota;Subuh;Isya;Volume", ""),
    ],
)
def test_titles_units_and_rows_of_no_order_change_nothing(tmp_path, lines, merges):
    order = "2;A;Sleman;17;12;25"
    wanted = typed(tmp_path, f"{HEAD} / {order}")
    assert len(wanted[0]) == 1 and typed(tmp_path, f"{lines} / {order}", merges) == wanted


def test_two_rows_that_name_one_setting_each_are_headings(tmp_path):
    (order,), faults = typed(tmp_path, "No;Nama;Alamat / ;;Desa;Kota / 1;A;X;Sleman", "C1:D1")
    assert not faults and has(order, mosque_name="A", place="Kab. Sleman")


def test_a_first_order_is_never_taken_for_headings(tmp_path):
    lines = "Jenis;Nama;Kota;Keterangan / Masjid;Al-Ikhlas;Sleman;Running text"
    (order,), faults = typed(tmp_path, lines, ignored=["Jenis"])
    assert not faults and order["mosque_name"] == "Al-Ikhlas"
    orders, faults = typed(tmp_path, "Nama;Kota / Masjid;Bantul / B;Bantul")
    assert not faults and [order["mosque_name"] for order in orders] == ["Masjid", "B"]
    assert "row 2" in typed(tmp_path, "Nama;Kota / (belum ada);(Atlantis) / B;Bantul")[1][0]


def test_ignoring_a_group_passes_over_its_columns(tmp_path):
    for lines, merges in grouped("Jam lama", "Koreksi;Iqomah", "5;12"):
        found = typed(tmp_path, lines, merges, ignored=["Jam lama"])
        assert found == typed(tmp_path, "Nama;Kota / A;Sleman")


def test_where_a_group_ends_is_read_from_its_merges_or_else_asked(tmp_path):
    lines = ";;Subuh;;Isya / Nama;Kota;Iqomah;Tartil;Iqomah;Koreksi / A;Sleman;17;5;12;2"
    (order,), faults = typed(tmp_path, lines, "C1:D1")
    assert not faults and has(order["correction_min"], subuh=2, isya=2)
    assert order["tartil_min"] == settings.defaults()["tartil_min"] | {"subuh": 5}
    tartil, correction = typed(tmp_path, lines)[1]
    assert "whether 'Subuh' is over 'Tartil' too" in tartil and "'Koreksi' too" in correction
    lines = ";;Subuh;;Isya / Nama;Kota;Iqomah;Koreksi;Iqomah;Koreksi / A;Sleman;17;1;12;2"
    (order,), faults = typed(tmp_path, lines)
    assert not faults and order["correction_min"] == {"subuh": 1, "isya": 2}
