import pytest

import contact_sheet
from istiwa_tools.build.fonts import read_text

SAYS = {
    "Date": "KAMIS",
    "Prayer time": "MAGHRIB",
    "Jumat": "JUM'AT",
    "Estimated time": "ISYA",
    "Next prayer": "MAGHRIB",
    "Tartil": "TARTIL",
    "Time may be off": "CEK",
    "Its password": "SANDI",
}


@pytest.mark.parametrize("size", [(32, 8), (32, 16), (128, 16)], ids=str)
def test_the_pictures_are_of_what_their_captions_say(size):
    pictures = dict(contact_sheet.pictures(size, "id"))
    for caption, word in SAYS.items():
        assert word in read_text(pictures[caption], *size)
    assert contact_sheet.sheet(size, "en").width <= contact_sheet.SHEET_WIDTH_PX
