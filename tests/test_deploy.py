import shutil
import subprocess
import sys
from pathlib import Path

from tests.support.samples import ROOT


def test_systemd_accepts_the_unit_and_finds_it_hardened(tmp_path, installed):
    analyze = installed(shutil.which("systemd-analyze"), "systemd-analyze")
    unit = tmp_path / "logrobot.service"
    text = (ROOT / "deploy" / unit.name).read_text(encoding="utf-8")
    unit.write_text(text.replace("/opt/logrobot/bin", str(Path(sys.executable).parent)), "utf-8")
    for check in (["verify"], ["security", "--offline=true", "--threshold=20"]):
        done = subprocess.run([analyze, *check, unit], capture_output=True, text=True, check=False)
        assert done.returncode == 0 and unit.name not in done.stderr, done.stderr + done.stdout
