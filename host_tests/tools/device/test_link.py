import json

import pytest

from istiwa_tools.boards import load_board
from istiwa_tools.device.link import stopped_board
from istiwa_tools.device.stored import StoredSettings
from support.mosque import IN_SLOT
from support.serial_board import image_of

# Like a clock caught by a second Ctrl-C while it shuts down, it tidies nothing up.
UNTIDY = b"""
import machine, time
watchdog = machine.WDT(timeout=3000)
while True:
    watchdog.feed()
    time.sleep_ms(100)
"""


@pytest.mark.parametrize("name", ["pico-p10", "pico2-p10", "esp32-p10"])
def test_a_watchdog_left_running_is_put_off_and_the_outputs_are_made_idle(plug, name):
    spec = load_board(name)
    spec["relay"]["active_low"] = True
    board = plug(spec, image_of({"main.py": UNTIDY, "board.json": json.dumps(spec).encode()}))
    with stopped_board(board.port) as link:
        for _ in range(3):
            board.run(50)
            link.call("stay_awake")
        assert board.resets == []
        levels = board.ask("evaluate", "list(sys.modules['inside.wires'].levels)")
    pins = (spec["panel"]["oe"], spec["buzzer"]["pin"], spec["relay"]["pin"])
    assert [levels[pin] for pin in pins] == [0, 0, 1]


def test_a_ctrl_c_in_mid_boot(plug, first_deploy):
    slow = b"import time, istiwa.store.plan as p\np.Plan.__init__ = lambda _: time.sleep(7)\n"
    main = {"main.py": IN_SLOT + slow + first_deploy.files["main.py"]}
    board = plug("picow-p10", image_of(main, base=first_deploy.image))
    with stopped_board(board.port) as link:
        assert b"KeyboardInterrupt" in board.console and b"istiwa: up" not in board.console
        board.run(20)
        assert StoredSettings(link).values["place"] == "Kota Bandung"
        assert board.resets == []
