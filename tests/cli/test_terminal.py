"""The command as a process: what it imports, what it draws, and how it fails."""

import json
import os
import subprocess
import sys

import pytest

from tests.support.samples import NRL_WORKED, cabrillo, other_call

HEAVY = {"imapclient", "aiosmtplib", "sqlite_utils", "sqlite3", "openpyxl", "typst"}
HEAVY |= {"py7zr", "rars", "pymap", "aiosmtpd", "rich", "asyncio", "filelock"}
LOG = NRL_WORKED / "logs" / "RA3AAA.cbr"


def command(*args, python=(), **environment):
    return subprocess.run(
        [sys.executable, *python, "-m", "robot", *args],
        capture_output=True,
        env=os.environ | environment,
        check=False,
    )


@pytest.mark.parametrize(
    ("args", "unused"), [(["--help"], HEAVY | {"pydantic", "jinja2"}), (["check", LOG], HEAVY)]
)
def test_it_starts_without_importing_what_it_does_not_use(args, unused):
    done = command(*args, python=["-X", "importtime"])
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.decode().splitlines()}
    assert done.returncode == 0 and "click" in imported and imported & unused == set()


def test_long_work_shows_a_progress_bar_on_a_terminal_and_none_in_a_pipe(tmp_path):
    pty = pytest.importorskip("pty")
    for call in map(other_call, range(60)):
        (tmp_path / call).write_bytes(cabrillo(call).encode())
    score = ("--lang", "en", "score", "nrl-2011", tmp_path, "--json")
    piped = command(*score)
    assert piped.stderr == b"" and len(json.loads(piped.stdout)["entries"]) == 60

    screen, terminal = pty.openpty()
    with os.fdopen(screen, "rb", buffering=0) as shown, os.fdopen(terminal, "wb") as stderr:
        options = {
            "stdout": subprocess.PIPE,
            "stderr": stderr,
            "env": os.environ | {"TERM": "xterm"},
        }
        with subprocess.Popen([sys.executable, "-m", "robot", *score], **options) as process:
            assert process.stdout.read() == piped.stdout
        drawn = shown.read(100_000).decode(errors="replace")
    assert "Files" in drawn and "100%" in drawn


def test_a_terminal_without_cyrillic_breaks_nothing_and_json_stays_utf_8():
    assert command("check", LOG, PYTHONIOENCODING="ascii").returncode == 0
    found = json.loads(command("check", LOG, "--json", PYTHONIOENCODING="cp1252").stdout)
    assert found["logs"][0]["name"] == "Образцов Пётр Ильич"


def test_it_speaks_the_systems_language_and_finds_its_home_in_the_environment(club):
    done = command("status", LOGROBOT_HOME=str(club.folder), LC_ALL="ru_RU.UTF-8", PYTHONUTF8="1")
    assert "ПИСЬМА" in done.stdout.decode()


@pytest.mark.parametrize(
    "args", [["frobnicate"], ["score", "nrl-2011"], ["check", "absent.log"], ["score", "nrl", LOG]]
)
def test_wrong_usage_exits_2_without_a_traceback(args):
    done = command(*args)
    assert (done.returncode, done.stdout) == (2, b"") and b"Traceback" not in done.stderr
