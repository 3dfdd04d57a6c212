import json
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from istiwa.planner.charset import convert, in_steps, unshowable
from istiwa_tools.build.fonts.faces import all_fonts

EXAMPLES = [
    ("Kajian “Tafsir” ba’da Isya – 19.30…", 'Kajian "Tafsir" ba\'da Isya - 19.30...', ""),
    ("Ṣalāt al-Jumuʿah", "Salat al-Jumu'ah", ""),
    ("Cafe\u0301 Andre\u0301", "Cafe Andre", ""),
    ("Nabi Muhammad ﷺ", "Nabi Muhammad SAW", ""),
    ("Rp\u00a050.000\u202f•\u200b infaq", "Rp 50.000 - infaq", ""),
    ("𝐊𝐚𝐣𝐢𝐚𝐧 𝘼𝙝𝙖𝙙 𝟏𝟓 ＷＩＢ", "Kajian Ahad 15 WIB", ""),
    ("1️⃣ Subuh ➡️ ١٤٤٨❗", "1 Subuh -> 1448!", ""),
    ("🕌Kajian🕌Ahad 🤲🏽", "Kajian Ahad", "🕌🤲🏽"),
    ("مسجد Raya", "Raya", "مسجد"),
    ("satu\r\ndua\ttiga\x7f", "satu dua tiga", ""),
    ("1½ juz (¼ jam), Rasulullahﷺ (ﷺ)", "1 1/2 juz (1/4 jam), Rasulullah SAW (SAW)", ""),
    ("𝑆𝑢𝑏𝑢ℎ ℝ𝕒𝕛𝕒𝕓 1➖5™", "Subuh Rajab 1-5TM", ""),
    ("ℂℊℋℌℍℎℐℑℒℕℙℚℛℜℝℤℨℬℭℯℰℱℳℴ", "CgHHHhIILNPQRRRZZBCeEFMo", ""),
    ("نور، “نور”.", "", "نور"),
    ("", "", ""),
]


@pytest.mark.parametrize(("typed", "shown", "left_out"), EXAMPLES)
def test_what_phones_type(typed, shown, left_out):
    assert convert(typed) == (shown, left_out)
    assert unshowable(typed) == left_out


def test_micropython_agrees(micropython):
    script = f"""
import json
from istiwa.planner.charset import convert
print(json.dumps([convert(text) for text in {[each[0] for each in EXAMPLES]!a}]))
"""
    assert json.loads(micropython(script)) == [list(each[1:]) for each in EXAMPLES]


def test_letters_become_the_letter_that_unicode_builds_them_from():
    codes = [*range(0xC0, 0x250), *range(0x1E00, 0x1F00), *range(0x1D400, 0x1D800)]
    for character in map(chr, codes):
        base = unicodedata.normalize("NFKD", character)[0]
        shown, left_out = convert(character)
        if base.isascii() and not left_out:
            assert shown == base
    assert unshowable("".join(map(chr, range(0xC0, 0xDE))).lower()) == ""


@given(st.text(st.characters(codec="utf-8"), max_size=200))
def test_whatever_is_typed_the_fonts_have_what_is_shown(text):
    shown, left_out = convert(text)
    assert set(shown) <= all_fonts()["text"].glyphs.keys() & all_fonts()["large"].glyphs.keys()
    assert set(left_out) <= set(text)


def test_a_hard_text_is_converted_a_little_at_a_time():
    assert len(list(in_steps("".join(map(chr, range(0x4E00, 0x4E00 + 200)))))) >= 20
