"""What a double click on logrobot.bat does: installs the robot if need be, and runs it.

It must start on whichever Python 3 is found, so it uses only the standard library and old syntax.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

VERSIONS = ("3.14", "3.13", "3.12", "3.11")
SOURCES = (
    "pyproject.toml",
    "constraints.txt",
    "contests.toml",
    "robot",
    "templates",
    "data",
    "docs/examples",
)
PYTHON_IN_VENV = "Scripts/python.exe" if os.name == "nt" else "bin/python"

# Some libraries have no wheel for 32-bit Windows, or for ARM.
IS_SUITABLE = f"""
import sys, sysconfig
is_supported = '%d.%d' % sys.version_info[:2] in {VERSIONS}
sys.exit(not is_supported or sysconfig.get_platform() in ('win32', 'win-arm64'))
"""

INSTALLING = """\
Идёт установка, она займёт несколько минут. Не закрывайте это окно.
Installing; it takes a few minutes. Keep this window open."""
NO_PYTHON = """\
Установите Python {newest} (Windows installer, 64-bit) с сайта python.org и запустите файл снова.
Install Python {newest} (Windows installer, 64-bit) from python.org, and run this file again."""
NOT_INSTALLED = """\
Установка не удалась. Проверьте интернет и запустите файл снова. Подробности: {log}
The installation failed. Check the connection, and run this file again. Details: {log}"""
NO_ACCESS = """\
Не удаётся работать с файлом. Распакуйте архив целиком в свою папку, например в «Документы».
A file cannot be used. Unpack the whole archive into a folder of your own, such as Documents.
{cause}"""


class LaunchError(Exception):
    """Its text is for the person at the window."""


def succeeds(command, output=subprocess.DEVNULL):
    try:
        status = subprocess.call(
            [str(word) for word in command],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            env=dict(os.environ, PYTHONUTF8="1"),
        )
    except OSError:
        return False
    return status == 0


def is_suitable(python):
    return succeeds([*python, "-c", IS_SUITABLE])


def suitable_python():
    for python in ([sys.executable], *(["py", f"-{version}"] for version in VERSIONS)):
        if is_suitable(python):
            return python
    raise LaunchError(NO_PYTHON.format(newest=VERSIONS[0]))


def fingerprint(folder):
    """Changes when the program is upgraded, and when its folder is moved."""
    digest = hashlib.sha256(os.fsencode(folder))
    for source in SOURCES:
        for path in [folder / source, *sorted((folder / source).rglob("*"))]:
            if path.is_file() and "__pycache__" not in path.parts:
                digest.update(os.fsencode(path) + path.read_bytes())
    return digest.hexdigest()


def installed_python(folder):
    """The Python of an environment that holds the program as it now is in `folder`."""
    venv, log = folder / ".venv-windows", folder / "install.log"
    python, marker, wanted = venv / PYTHON_IN_VENV, venv / "ready", fingerprint(folder)
    has_python = succeeds([python, "-c", "import pip"])
    if has_python and marker.exists() and marker.read_bytes() == wanted.encode():
        return python

    # Not editable: Python 3.11 misreads the .pth file of a folder with a Cyrillic name.
    pinned = ["--only-binary", ":all:", "-c", folder / "constraints.txt"]
    steps = [[python, "-m", "pip", "install", "--no-compile", *pinned, folder]]
    if not has_python:
        steps.insert(0, [*suitable_python(), "-m", "venv", "--clear", venv])
    print(INSTALLING, flush=True)
    if marker.exists():
        marker.unlink()
    with log.open("wb") as output:
        if not all(succeeds(step, output) for step in steps):
            raise LaunchError(NOT_INSTALLED.format(log=log))
    marker.write_bytes(wanted.encode())
    return python


def launch(folder, arguments):
    """Gives the exit status. Without arguments the robot is started."""
    try:
        python = installed_python(folder)
    except LaunchError as failure:
        print(failure)
        return 1
    except OSError as cause:
        print(NO_ACCESS.format(cause=cause))
        return 1
    os.environ.setdefault("LOGROBOT_HOME", str(Path.home() / "logrobot"))
    # -P: the installed program runs, whatever the current folder holds.
    robot = subprocess.Popen([str(python), "-P", "-m", "robot", *(arguments or ["start"])])
    while True:
        try:
            return robot.wait()
        except KeyboardInterrupt:  # the robot has got it too, and is finishing its work
            continue


if __name__ == "__main__":
    if not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")
    sys.exit(launch(Path(__file__).absolute().parent.parent, sys.argv[1:]))
