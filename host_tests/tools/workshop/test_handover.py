import pytest
from bs4 import BeautifulSoup

from istiwa_tools.boards import load_board
from istiwa_tools.sim import Simulator
from istiwa_tools.workshop import handover
from support.mosque import jakarta
from support.phone import panel_says

JANUARY = range(9862, 9893)


def sheet(board, contact="", **changes):
    board = load_board(board) if isinstance(board, str) else board
    markup = handover.render(jakarta(language="en", **changes), board, JANUARY, contact)
    return BeautifulSoup(markup, "html.parser")


def test_it_tells_only_what_this_board_does():
    matrix, digits, alone = (sheet(b).text for b in ("esp32-p10", "esp32-segments", "pico-p10"))
    assert "PASSWORD" in matrix and "P-1" not in matrix and "Hold 10 seconds" in matrix
    assert "P-1" in digits and "PASSWORD" not in digits
    assert "Wi-Fi" not in alone and "Hold" not in alone and "SET TIME" in alone
    assert "Quiet for 30" in alone and "Quiet" not in sheet("pico-p10", quiet_min=0).text
    bare = {key: part for key, part in load_board("esp32-p10").items() if key != "button"}
    assert "button" not in sheet(bare).text and "not set from a phone" in sheet(bare).text


def test_its_times_are_the_clocks_and_users_text_stays_text(cli):
    name, contact = "<script>{0}</script>", '"><img src=x> {wifi}'
    page = sheet("pico-p10", contact, mosque_name=name)
    assert page.h1.text == name and contact in page.text and not page.select("script, img")
    days = "--date", "2027-01-01", "--days", 31, "--format", "csv"
    rows = [
        ",".join([row["data-date"], *(cell.text for cell in row.select(".prayer, .mark"))])
        for row in page.select("tbody tr")
    ]
    assert rows == cli("times", "--place", "Jakarta", *days)[1].splitlines()[1:]


@pytest.mark.parametrize("board", ["esp32-p10", "picow-p10"])
def test_its_address_is_the_one_that_the_button_opens(board):
    with Simulator(board, jakarta(), start="2027-01-04T09:00:00+07:00", frame_ms=100) as sim:
        sim.run(2)
        sim.press(3.5)
        assert panel_says(sim, sheet(board).img["alt"].removeprefix("http://").rstrip("/"))
