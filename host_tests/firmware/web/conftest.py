from contextlib import ExitStack

import pytest

from istiwa_tools.sim import Simulator, provisioned
from support.phone import Phone, with_password


@pytest.fixture
def clock():
    """Starts a simulated clock: by default in Jakarta, on the mosque's Wi-Fi, with a password."""
    with ExitStack() as stack:

        def start(board="esp32-p10", **options):
            usual = {"settings": provisioned(), "files": with_password(), "frame_ms": 100}
            usual["start"] = "2027-01-04T09:00:00+07:00"
            return stack.enter_context(Simulator(board, **usual | options))

        yield start


@pytest.fixture
def phone(clock):
    """Signed in to the default clock."""
    phone = Phone(clock())
    assert phone.log_in().status == 200
    return phone
