"""Open files, paths and commands, as Windows has them."""

import json
import os
import subprocess
import sys

import pytest

from robot.errors import RobotError
from robot.reports.file_set import written_aside
from robot.reports.words import command_line
from tests.support.club import run

on_windows = pytest.mark.skipif(os.name != "nt", reason="run by `make windows`")


@on_windows
@pytest.mark.parametrize("held", ["protocol.xlsx", "stale.xlsx"])
def test_an_open_file_is_named_and_the_whole_earlier_set_stays(tmp_path, held):
    def write_anew():
        with written_aside() as files:
            files.write(tmp_path / "index.html", b"new")
            files.write(tmp_path / "protocol.xlsx", b"new")
            files.drop([tmp_path / "stale.xlsx"])

    for name in ("index.html", "protocol.xlsx", "stale.xlsx"):
        (tmp_path / name).write_bytes(b"old")
    with (tmp_path / held).open("rb"), pytest.raises(RobotError) as refusal:
        write_anew()
    assert refusal.value.args == ("file-is-open", {"file": held})
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"] * 3
    write_anew()
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"] * 2


def test_a_command_to_copy_gives_the_shell_its_values_whole():
    values = ["--reason", "по протесту", "A&B", 'the "A|B" club', "C:\\a b\\", "it's", ""]
    echo = f'"{sys.executable}" -c "import json, sys; print(json.dumps(sys.argv[1:]))"'
    line = command_line(values).replace("logrobot", echo, 1)
    assert json.loads(subprocess.check_output(line, shell=True)) == values


def test_a_path_with_backslashes_in_double_quotes_gets_a_hint(club):
    settings = club.folder / "robot.toml"
    settings.write_bytes(b'rules = "C:\\temp\\rules.toml"\n' + settings.read_bytes())
    assert "forward slashes" in run("--home", club.folder, "status", status=2).stderr
