"""How fast commands start, against the first release."""

import io
import subprocess
import sys
import tarfile

from tests.bench.measure import compared, cost_of, typical
from tests.support.samples import ROOT, cabrillo

_RELEASE = "9276724"
_FROM_FOLDER = "import sys; sys.path.insert(0, sys.argv.pop(1)); import robot.__main__"


def start(folder):
    """commands that do little: at commit 9276724, then now"""
    archive = subprocess.run(
        ["git", "archive", _RELEASE], cwd=ROOT, capture_output=True, check=False
    )
    if archive.returncode:
        yield f"not measured: {archive.stderr.decode().strip()}"
        return
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder / "release", filter="data")
    log = folder / "RA3AAA.cbr"
    log.write_text(cabrillo(qsos=300), encoding="utf-8")
    programs = [(sys.executable, "-c", _FROM_FOLDER, code) for code in (folder / "release", ROOT)]
    for args in (["--help"], ["check", log]):
        commands = [(*program, "--lang", "en", *args) for program in programs]
        rounds = [[cost_of(command, folder / "out") for command in commands] for _ in range(41)]
        yield compared(args[0], *typical(rounds), 1.2)
