import os

import pytest

from support.pico import check_image


@pytest.fixture(scope="session")
def image():
    if not os.environ.get("UF2"):
        pytest.skip("no MicroPython image: run `make test-rp2040 UF2=path/to/RPI_PICO.uf2`")
    try:
        return check_image(os.environ["UF2"])
    except ValueError as error:
        pytest.exit(str(error), returncode=2)
