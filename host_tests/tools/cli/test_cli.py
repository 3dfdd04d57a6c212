import subprocess
import sys

import pytest

from istiwa_tools.cli import COMMANDS


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_explains_itself(cli, capsys, command):
    with pytest.raises(SystemExit, match="0"):
        cli(command, "--help")
    assert capsys.readouterr().out.startswith(f"usage: istiwa {command}")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("pray", "'pray'"),
        ("times --place jakarta --colour", "--colour"),
        ("times --lat 95 --lon 106 --tz WIB", "latitude"),
        ("times --place bandung --date 2027-02-30", "2027-02-30"),
        ("times --place atlantis", "atlantis"),
        ("times --place jakarta --method nasa", "nasa"),
        ("times --lat -6,2 --lon 106,8 --tz Mars", "Mars"),
        ("verify --lat 95 --lon 106 --tz WIB", "latitude"),
        ("sim --place bandung --headless --for 1m --start 2027-02-30T10:00", "2027-02-30"),
        ("sim --place bandung --headless --for 1m --method nasa", "nasa"),
        ("audit absent.csv --place bandung", "absent.csv"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(cli, words, cause):
    status, out, err = cli(*words.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_a_reader_that_stops_early_causes_no_traceback():
    words = ["times", "--place", "jakarta", "--days", "3000", "--format", "csv"]
    words += ["--date", "2027-01-04"]
    with subprocess.Popen(
        [sys.executable, "-m", "istiwa_tools", *words],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        assert process.stdout.readline().startswith(b"date,")
        process.stdout.close()
        assert process.stderr.read() == b""
