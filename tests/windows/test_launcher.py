"""The launcher's logic, with real environments and a tiny program in the robot's place."""

import os
import runpy
import shutil
import subprocess
import sys

import pytest

from tests.support.samples import ROOT

pytestmark = pytest.mark.slow

# A build backend that needs nothing from the network.
BACKEND = """
import zipfile

def build_wheel(folder, *_, **__):
    with zipfile.ZipFile(f"{folder}/tiny-1-py3-none-any.whl", "w") as wheel:
        wheel.write("robot/__main__.py")
        about = "Metadata-Version: 2.1\\nName: tiny\\nVersion: 1"
        wheel.writestr("tiny-1.dist-info/METADATA", about)
        wheel.writestr("tiny-1.dist-info/WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true")
        wheel.writestr("tiny-1.dist-info/RECORD", "")
        wheel.writestr("robot/__init__.py", "")
    return "tiny-1-py3-none-any.whl"
"""
PROJECT = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]'


def test_it_installs_once_and_again_after_an_upgrade_a_failure_or_a_lost_python(tmp_path):
    folder = tmp_path / "Иван Петров"
    (folder / "robot").mkdir(parents=True)
    shutil.copytree(ROOT / "deploy", folder / "deploy")
    (folder / "backend.py").write_text(BACKEND)
    (folder / "pyproject.toml").write_text(PROJECT)
    (folder / "constraints.txt").touch()
    (folder / "robot/__main__.py").write_text("import sys; print('first', *sys.argv[1:])")

    def launch(*arguments, status=0):
        command = [sys.executable, folder / "deploy/launch.py", *arguments]
        environment = os.environ | {"PYTHONPATH": ""}
        done = subprocess.run(command, capture_output=True, env=environment, check=False)
        assert done.returncode == status, done
        return done.stdout.decode().strip()

    said = launch()
    assert "Идёт установка" in said and said.endswith("first start")
    assert launch("status") == "first status"

    (folder / "robot/__main__.py").write_text("print('second'); raise SystemExit(3)")
    (folder / "backend.py").write_text("raise ValueError('no network')")
    assert str(folder / "install.log") in launch(status=1)
    assert b"no network" in (folder / "install.log").read_bytes()

    (folder / "backend.py").write_text(BACKEND)
    assert launch(status=3).endswith("second")

    next(folder.glob(".venv-windows/*/python" + (".exe" if os.name == "nt" else ""))).unlink()
    said = launch(status=3)
    assert "Installing" in said and said.endswith("second")


def test_without_a_suitable_python_it_says_what_to_install(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "removed"))
    monkeypatch.setenv("PATH", str(tmp_path))
    assert runpy.run_path(ROOT / "deploy/launch.py")["launch"](tmp_path, []) == 1
    assert "Install Python 3.14" in capsys.readouterr().out
