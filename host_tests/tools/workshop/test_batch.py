import datetime
import json
import re

import openpyxl
import pytest

from istiwa import settings
from istiwa.store.files import unseal
from istiwa_tools.build.signing import public_key
from istiwa_tools.workshop.orders import folder_name
from support.orders import has, read, written

TYPED = """Pesanan Januari;;

NO;Nama Masjid;Kab/Kota;Lintang;Bujur;TIPE;Jeda iqomah (menit);Iqomah Shubuh;Jum'at;Nama Wi-Fi;\
Sandi Wi-Fi;Koreksi;Warna;Kalender;Pengumuman;Harga
1;Al-Ikhlas;Kota Bandung;;;ESP32 P10;8 menit;20;ya;Ruang  Takmir;rahasia123;-;;;Kajian Ahad;1.500
;;;
2;An-Nur;sleman;-7,7156;110,3556;picow-hub75;;;Tidak;;;maghrib +2, Isya=-1;Klasik;KHGT;;
3;;;
;Jumlah;;;;2
"""


def test_a_sheet_as_a_workshop_types_it(tmp_path):
    (first, second), faults, _ = read(written(tmp_path, TYPED))
    assert not faults
    assert (first.folder, first.board["name"]) == ("al-ikhlas-kota-bandung", "esp32-p10")
    iqomahs = {"subuh": 20, "zuhur": 8, "asar": 8, "maghrib": 8, "isya": 8}
    assert has(first.settings, iqomah_min=iqomahs, wifi_ssid="Ruang  Takmir", jumat=True)
    assert has(second.settings, latitude=-7.7156, longitude=110.3556, zone="WIB", jumat=False)
    assert has(second.settings, theme="classic", hijri_calendar="khgt", place="sleman")
    assert second.settings["correction_min"] == {"maghrib": 2, "isya": -1}
    for key in "iqomah_min", "wifi_ssid", "wifi_password", "announcements":
        assert second.settings[key] == settings.defaults()[key] != first.settings[key]


def test_a_workbooks_own_numbers_times_and_booleans(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["name", "lat", "lon", "tz", "board", "jumat_at", "buzzer", "wifi", "pass"])
    book.active["I1"] = "WiFi Password"
    cells = ["Raya", -6.2, 106.8, "WIB", "esp32-p10", datetime.time(12, 5), False, 88, 812345678901]
    book.active.append(cells)
    book.create_sheet("Harga").append(["P10", 90_000])
    book.save(tmp_path / "orders.xlsx")
    (order,), faults, _ = read(tmp_path / "orders.xlsx")
    assert not faults
    assert has(order.settings, latitude=-6.2, jumat_at="12:05", buzzer=False, wifi_ssid="88")
    assert order.settings["wifi_password"] == "812345678901"


def test_a_workbook_is_read_as_it_shows(tmp_path, capsys):
    book = openpyxl.Workbook()
    page = book.active
    heads = "Nama,Kota,Tipe,Mengikuti,Kecerahan siang,Iqomah Subuh,Iqomah Isya,Alamat"
    page.append(heads.split(","))
    page.append(["A", "Sleman", "pico-p10", "Muhammadiyah", 1, 7, None, "Jl. Kaliurang"])
    page.append([None] * 7 + ["km 5"])
    page.append(["B", "Bantul", None, None, 0.35])
    page.append(["C", "Bantul", "pico-p10"])
    for area in "A2:A3", "C2:C4", "D2:D4", "F2:G2":
        page.merge_cells(area)
    page["E2"].number_format = page["E4"].number_format = "0%"
    page.row_dimensions[5].hidden = True
    book.save(tmp_path / "orders.xlsx")
    (a, b, c), faults, _ = read(tmp_path / "orders.xlsx")
    assert not faults and "row 5 is hidden" in capsys.readouterr().err
    assert has(a.settings, authority="muhammadiyah", brightness_day=100)
    assert has(a.settings["iqomah_min"], subuh=7, isya=7)
    assert has(b.settings, authority="muhammadiyah", brightness_day=35)
    assert has(c.settings, authority="kemenag", iqomah_min=settings.defaults()["iqomah_min"])


@pytest.mark.parametrize(
    ("headings", "cells", "latitude"),
    [
        ("Lintang (LS);Bujur (BT)", "0,95;100,35", -0.95),
        ("LS;BT", "0°57';100°21'", -0.95),
        ("Koordinat (LS, BT)", "0.95, 100.35", -0.95),
        ("Lintang Selatan;Bujur Timur", "-0,95;100,35", -0.95),
        ("Lintang (LS);Bujur", "0,95 LU;100,35", 0.95),
        ("Lintang (LU/LS);Bujur", "0,95;100,35", 0.95),
    ],
)
def test_a_heading_may_give_the_hemisphere(tmp_path, headings, cells, latitude):
    text = f"Nama Surau;Tipe;Zona;{headings}\nA;pico-p10;WIB;{cells}"
    (order,), faults, _ = read(written(tmp_path, text))
    assert not faults and has(order.settings, latitude=latitude, longitude=100.35)


def test_another_unit_or_a_doubtful_sign_is_a_fault_and_the_workshops_columns_are_not(tmp_path):
    text = (
        "Nama;Tipe;Zona;LS;BT;Iqomah (detik);Volume;Koreksi (menit);Kecerahan siang (%)"
        ";Tgl. Pesan;Alamat Masjid;No WhatsApp;Total Harga;Nama Takmir;Tanggal Hijriah;Pesan\n"
        "A;pico-p10;WIB;-6,2;106,8;30;25%\nB;pico-p10;WIB;0,95;100,35"
    )
    causes = (
        "Iqomah (detik): iqomah_min is in minutes, not in detik",
        "unknown column 'Tanggal Hijriah'",
        "unknown column 'Pesan'",
        "row 3, LS: 0,95 has no sign",
        "row 2, Volume: volume must be a whole number from 0 to 30",
    )
    for cause, fault in zip(causes, read(written(tmp_path, text))[1], strict=True):
        assert cause in fault


def test_every_fault_is_named_with_its_row_and_nothing_is_written(cli, tmp_path):
    rows = {
        "A,Sleman,,,pico-p10,,,": "",
        "B,Sleman,,,pico-p11,99,,": r"volume: .*0 to 30.*\n.*row 3, board: .*did you mean pico-p10",
        "a,sleman,,,pico-p10,,,": "also that of row 2",
        ",Atlantis,,,pico-p10,,,": r"needs the mosque's name\n.*row 5: .*Atlantis",
        "C,,-6.2,106.8,pico-p10,,,": "add column tz with WIB",
        "D,Sleman,-5.1,119.4,pico-p10,,,": "km from the latitude",
        "E,,-6,2,106,8,pico-p10,,,5": "column J is filled but has no heading",
        "F,Sleman,,,picow-p10,,pendek,": "at least 8",
        "G,Sleman,,,picow-p10,,8.12346E+11,": "format its cell as text",
    }
    head = "name,place,lat,lon,board,volume,sandi wifi,brightnes day\n"
    status, _, err = cli(
        "batch", written(tmp_path, head + "\n".join(rows)), "--out", tmp_path / "o"
    )
    assert status == 2 and not (tmp_path / "o").exists() and "pendek" not in err
    assert "row 1: unknown column 'brightnes day': did you mean brightness_day?" in err
    for number, cause in list(enumerate(rows.values(), 2))[1:]:
        assert re.search(f"row {number}[:,] .*{cause}", err), cause
    assert "row 2:" not in err.replace("of row 2:", "") and "has 11 faults" in err


@pytest.mark.parametrize(
    ("name", "folder"),
    [("../../Jami’ A:B*", "jami-a-b"), ("CON", "masjid-con"), ("🕌", "masjid"), ("نور", "نور")],
)
def test_a_folders_name_is_safe_on_any_computer(name, folder):
    assert folder_name(name) == folder


def test_each_folder_is_its_own_mosques_alone_and_a_second_run_keeps_to_the_first(
    cli, tmp_path, key_file
):
    backup = settings.defaults() | {"mosque_name": "Lama", "wifi_ssid": "Lama", "volume": 9}
    (tmp_path / "old.json").write_text(settings.export(backup | {"shaf_s": 7}))
    orders = written(
        tmp_path,
        "name,place,board,wifi,sandi wifi,volume,gaya\n"
        "Satria,Sleman,esp32-p10,NetSatu,rahasia123,25,old.json\nKedua,Makassar,esp32-p10\n"
        "Ketiga,Bantul,pico-p10\n",
    )
    out = tmp_path / "out"
    assert cli("batch", orders, "--out", out, "--key", key_file, "--contact", "Barokah")[0] == 0
    assert cli("batch", orders, "--out", out)[0] == 0
    first, second, third = (next(out.glob(n + "*")) for n in ("satria", "kedua", "ketiga"))

    def content(folder):
        return b"".join(path.read_bytes() for path in folder.rglob("*") if path.is_file())

    stored = unseal((first / "board/settings.json").read_bytes())
    assert has(stored, mosque_name="Satria", volume=25, shaf_s=7, wifi_password="rahasia123")
    assert has(unseal((second / "board/settings.json").read_bytes()), volume=20, shaf_s=20)
    for word in b"Satria", b"NetSatu", b"rahasia123":
        assert (
            word not in (second / "handover.html").read_bytes() + (out / "batch.json").read_bytes()
        )
    assert not re.search(b"NetSatu|rahasia123", content(second) + content(third))
    sheet = (first / "handover.html").read_text(encoding="utf-8")
    assert "Barokah" in sheet and not re.search("NetSatu|rahasia123|Lama", sheet)
    assert (second / "board/istiwa-key").read_bytes() == public_key(key_file)
    assert not (third / "board/istiwa-key").exists()

    before = content(out)
    other = written(tmp_path, "name,place,board\nKedua,Makassar,pico-p10")
    assert "no longer has" in cli("batch", other, "--out", out)[2] and content(out) == before
    assert "not from this batch" in cli("batch", other, "--out", tmp_path)[2]
    assert json.loads((out / "batch.json").read_bytes())["orders"][first.name] == {}
