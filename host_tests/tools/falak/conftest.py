import json
from datetime import datetime
from pathlib import Path
from types import SimpleNamespace

import pytest
import skyfield_data
from skyfield.api import load, load_file, wgs84


@pytest.fixture(scope="session")
def de421():
    """Skyfield, which shares nothing with our engine. Like us, it is told that UTC is UT1."""
    bodies = load_file(Path(skyfield_data.__file__).parent / "data" / "de421.bsp")
    scale = load.timescale(builtin=True)

    def at(iso, later_s=0):
        return scale.ut1_jd(2440587.5 + (datetime.fromisoformat(iso).timestamp() + later_s) / 86400)

    def see(body, point, time):
        origin = bodies["earth"] + wgs84.latlon(*point) if point else bodies["earth"]
        return origin.at(time).observe(bodies[body]).apparent()

    yield SimpleNamespace(bodies=bodies, at=at, see=see)
    bodies.close()


@pytest.fixture
def report(cli):
    def run(command, point, zone, *words):
        where = ("--lat", point[0], "--lon", point[1], "--tz", zone)
        status, out, err = cli(command, *where, "--format", "json", *words)
        assert status == 0, err
        return json.loads(out)

    return run


@pytest.fixture
def apart_s():
    def seconds(one, other):
        return abs((datetime.fromisoformat(one) - datetime.fromisoformat(other)).total_seconds())

    return seconds
