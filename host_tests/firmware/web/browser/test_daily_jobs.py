"""Officers, cash and urgent notices: pasted as people have them, and seen on the panel."""

# ruff: noqa: E501

from istiwa_tools.build.esbuild import bundle
from istiwa_tools.build.page import SOURCES
from istiwa_tools.sim import provisioned
from support.phone import panel_says

SCRIPT = """
import {readCash} from './cash-reader.js';
import {readRota} from './rota-reader.js';
window.read = cases => cases.map(([key, text]) => {
  try {
    return key === 'cash' ? readCash(text, 'Rp') : readRota(text, key, '2027-01-04').rows;
  } catch (error) {
    return [error.error ?? String(error), ...(error.values ?? []).slice(0, 1)];
  }
});
"""
A, B, C = "Ust. Agus, S.Ag., M.Pd", "H. Wage Imam", "KH. Ma'ruf"
MARCH = [["2027-03-05", A, B], ["2027-03-12", C]]
FRIDAYS = [
    (f"5 Maret 2027\t{A}\t{B}\r\n12 Maret 2027\t{C}\t\r\n", MARCH),
    (f"\ufeffJADWAL PETUGAS JUM'AT;;;\nMasjid Al-Ikhlas, Bandung\n\nNO;TANGGAL;IMAM;KHOTIB\n1;05/03/2027;{B};{A}\n2;12/03/2027;-;{C}\n;;;\nKetua Takmir", MARCH),
    (f'Date,Khateeb,Imam,Topic\n3/5/2027,"{A}",{B},Sabr\n3/12/2027,{C},,', MARCH),
    (f"Jumat, 5 Maret 2027, {A}, {B}\nJum'at, 12 Mar, {C}", MARCH),
    (f"March 5, 2027, {A}, {B}\n2027-03-12, {C}", MARCH),
    (f"1. 5-Mar-27 - {A} - {B}\n2. 12-Mar-27 - {C}", MARCH),
    (f"| Tarikh | Nama Khatib | Imam |\n|---|---|---|\n| 5 Mac 2027 | {A} | {B} |\n| 12.03.2027 | {C} | |", MARCH),
    (f"*Petugas Jumat*\n\n*Jumat Legi, 5 Maret 2027*\nKhatib : {A}\nImam: {B}\n\n12 Maret\n- Khatib: {C}", MARCH),
    (f"Tahun 2027\nBulan\tTgl\tPasaran\tKhatib\tImam\nMaret\t5\tLegi\t{A}\t{B}\n\t12\tPon\t{C}\t", MARCH),
    (f"46451\t{A}\t{B}\n46458\t{C}", MARCH),
    (f"Jumat Kliwon: {C}\nJUM'AT PAHING; {A}; {B}", [["kliwon", C], ["pahing", A, B]]),
    (f"minggu ke-2; {C}\nPekan III; {B}\nJumat pertama; {A}\n4th Friday; D\n5; E\nSetiap Jumat;;;F", [["2", C], ["3", B], ["1", A], ["4", "D"], ["5", "E"], ["", "", "", "F"]]),
    (f"Pekan\tImam & Khatib\tMu'adzin\tMuraqqi\n1\t{C}\tD\tE", [["1", C, C, "D", "E"]]),
    (f"Petugas\tLegi\tPahing\tPon\nKhatib\t{A}\t{C}\tD\nImam\t{B}\t\t", [["legi", A, B], ["pahing", C], ["pon", "D"]]),
    (f"5 Maret 2027; {A}\n\n13 Maret 2027; {C}", ["rota_weekday", 3]),
    (f"5 Maret 2027; {A}\n30 Februari 2027; {C}", ["rota_day", 2]),
    (f"5 Maret 2027; {A}\nbesok; {C}", ["rota_day", 2]),
    (f"Minggu ke-6; {A}", ["rota_day", 1]),
    (f"Tanggal;Khatib\n5;{A}", ["rota_day", 2]),
    (f"Tanggal;Pasaran;Khatib\n5 Marett;Legi;{A}", ["rota_day", 2]),
    (f"No;Khatib\n1;{A}", ["rota_day", 2]),
    (f"Bulan;Minggu;Khatib\nJan;1;{A}\nFeb;1;{C}", ["rota_twice", 3]),
    ("1; A; B; C; D; E", ["rota_cells", 1]),
    ("5 Maret 2027; Agus\n12 Maret 2027 Budi", ["rota_cells", 2]),
    ("1. 5 Maret 2027 Budi", ["rota_cells", 1]),
    (f"1. 5 Maret 2027 {A} - {B}\n2. 12 Maret 2027 {C}", MARCH),
    (f"Jumat, 5 Maret 2027 / 26 Ramadhan 1448 H\nKhatib: {A}\nImam: {B}\n12 Maret\nKhatib: {C}", MARCH),
    (f"Minggu ke-1 dan 3; {C}; D\nLegi, Pon; E; sda", [["1", C, "D"], ["3", C, "D"], ["legi", "E", "D"], ["pon", "E", "D"]]),
    ("Legi, Pon, Agus", ["rota_day", 1]),
    ("Legi; Agus; sda", ["rota_cells", 1]),
    ("1; " + "n" * 41, ["rota_long", 1]),
    ("", ["rota_empty"]),
]  # fmt: skip
NIGHTS = [
    (f"Malam ke\tTanggal\tPenceramah\tImam\n1\t7 Feb 2027\t{A}\t{B}", [["1", B, A]]),
    (f"No;Imam Tarawih;Kultum\n1;{B};{A}\n30;{C};", [["1", B, A], ["30", C]]),
    (f"17 Ramadhan 1448 H; {B}\n8/2/2027; {C}\nMalam Jumat; D\nMinggu; E", [["17", B], ["2027-02-08", C], ["thursday", "D"], ["sunday", "E"]]),
    (f"Malam 1-2: {B}\nSenin s/d Selasa: {C}", [["1", B], ["2", B], ["monday", C], ["tuesday", C]]),
    (f"20-25 Februari; {B}", ["rota_day", 1]),
    (f"Night 31; {B}", ["rota_day", 1]),
]  # fmt: skip
REPORT = {"in": "Rp 1.250.000", "out": "Rp 300.000", "balance": "Rp 5.950.000"}
CASH = [
    ("Laporan kas 1 Januari 2027\nSaldo awal: Rp5.000.000\n1. Pemasukan : Rp. 1.250.000,-\n2. Pengeluaran 300000\nSaldo per 1 Januari 2027: 5.950.000,00", REPORT),
    ("Masuk\tKeluar\tSaldo\n1,250,000\tRp 300.000\t5950000\n", REPORT),
    ("Kotak masuk; 250.000\nTotal masuk; 1.250.000\nKeluar; 300.000\nSisa; 5.950.000", REPORT),
    ("Income £1,250.50\nBalance: -£20", {"in": "£1,250.50", "balance": "-£20"}),
    ("Masuk Rp 1 250 000\nKeluar Rp 300 000\nSaldo 5 950 000", REPORT),
    ("Keluar (Rp 70.000)\nSaldo (Rp 50.000)", {"out": "Rp 70.000", "balance": "-Rp 50.000"}),
    ("Baki RM1250", {"balance": "RM 1,250"}),
    ("Masuk 1000\nMasuk 2000\nSaldo 5", ["cash_twice", 2]),
    ("Saldo 100 200", ["cash_amount", 1]),
    ("Masuk 1000", ["cash_no_balance"]),
]  # fmt: skip


def test_lists_are_read_as_people_type_them_or_refused_with_the_row(chromium, tmp_path):
    entry = tmp_path / "entry.js"
    entry.write_text(SCRIPT.replace("./", (SOURCES / "script").as_posix() + "/"))
    page = chromium.new_page()
    page.add_script_tag(content=bundle(entry, {}))
    lists = {"officers": FRIDAYS, "tarawih_officers": NIGHTS, "cash": CASH}
    cases = [(key, text, wanted) for key, listed in lists.items() for text, wanted in listed]
    found = page.evaluate("read", [case[:2] for case in cases])
    page.close()
    wrong = [
        f"{case[1]!r}: {got}" for case, got in zip(cases, found, strict=True) if got != case[2]
    ]
    assert not wrong, "\n".join(wrong)


def test_a_takmirs_friday(clock, visit):
    sim = clock(settings=provisioned(panels_wide=6), start="2027-01-08T09:00:00+07:00")
    takmir = visit(sim).log_in("officers")
    takmir.type(officers="Jumat Kliwon; Ust. A\n9 Januari 2027; Ust. B")
    takmir.page.get_by_role("button", name=takmir.say("rota_read")).first.click()
    takmir.sees("error_rota_weekday", 2, "Sabtu, 9 Januari 2027")
    takmir.type(officers="Jumat Kliwon; Ust. علي")
    takmir.page.get_by_role("button", name=takmir.say("rota_read")).first.click()
    takmir.sees("unshowable", "ع ل ي")
    takmir.answer("back")
    takmir.type(officers='Jumat Kliwon; Ust. A\n8 Januari 2027; Ust. B\nsetiap Jumat;;;"C; D"')
    takmir.page.get_by_role("button", name=takmir.say("rota_read")).first.click()
    takmir.answer("rota_use")
    takmir.sees("saved")
    rows = [["kliwon", "Ust. A"], ["2027-01-08", "Ust. B"], ["", "", "", "C; D"]]
    assert takmir.stored("officers") == rows
    takmir.press("rota_change")  # what it writes out, it reads back
    takmir.type(officers=takmir.field("officers").input_value().replace("Ust. A", "Ust. Z"))
    takmir.page.get_by_role("button", name=takmir.say("rota_read")).first.click()
    takmir.answer("rota_use")
    takmir.sees("Khatib: Ust. Z")

    takmir.open("cash")
    takmir.press("add_cash")
    takmir.type({"cash.0.in": "1250000"})
    takmir.press("save")
    takmir.sees("error_missing")
    takmir.type({"cash.0.balance": "rp950.000,-"})
    takmir.open("pages")
    takmir.field("pages.temperature").check()
    takmir.field("raise_temperature").click()
    takmir.open("urgent")
    takmir.press("add_death")
    takmir.type({"announcements.0.text": "Wafat"})
    takmir.press("unit_h", 2)
    takmir.save()
    officers, cash, pages, (notice,) = takmir.stored("officers", "cash", "pages", "announcements")
    assert officers == [["kliwon", "Ust. Z"], *rows[1:]]
    assert cash == [{"in": "Rp 1.250.000", "balance": "Rp 950.000", "weekdays": [4]}]
    assert pages[-3:] == ["announcements", "temperature", "sky"]
    assert (notice["until"], notice["until_time"][:4]) == ("2027-01-08", "11:0")
    assert takmir.leaves_and_panel_says("Wafat")


def test_the_panel_gives_the_rooms_temperature(clock):
    sim = clock(settings=provisioned(pages=["temperature", "date"], temperature_offset_c=-3))
    assert panel_says(sim, "SUHU", "22 C", within_s=15)
    sim.set(temperature_c=-4.25)
    sim.run(100)
    assert panel_says(sim, "-7 C", within_s=15)
