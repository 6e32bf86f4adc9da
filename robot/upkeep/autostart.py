"""Starting the robot when its owner logs on to Windows, by an entry in their own registry."""

import hashlib
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from robot.errors import RobotError

IS_POSSIBLE = sys.platform == "win32"

_RUN_KEY = r"Software\Microsoft\Windows\CurrentVersion\Run"
_LONGEST_COMMAND = 260  # Windows' limit for that key


def is_on(home: Path) -> bool:
    return bool(command_at_logon(home))


def turn_on(home: Path) -> None:
    windowless = Path(sys.executable).with_name("pythonw.exe")
    command = subprocess.list2cmdline(
        [windowless, "-P", "-m", "robot", "--home", home.resolve(), "start", "--unattended"]
    )
    if len(command) > _LONGEST_COMMAND:
        raise RobotError("autostart-too-long")
    if sys.platform == "win32":
        import winreg

        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _RUN_KEY) as key:
            winreg.SetValueEx(key, _entry_for(home), 0, winreg.REG_SZ, command)


def turn_off(home: Path) -> None:
    if sys.platform == "win32":
        import winreg

        with (
            suppress(FileNotFoundError),
            winreg.CreateKey(winreg.HKEY_CURRENT_USER, _RUN_KEY) as key,
        ):
            winreg.DeleteValue(key, _entry_for(home))


def renew(home: Path) -> None:
    """Points the entry at this copy of the program, which may be an upgrade in a new folder."""
    if is_on(home):
        try:
            turn_on(home)
        except RobotError:  # the desk must not promise a start that will not come
            turn_off(home)


def command_at_logon(home: Path) -> str:
    """Empty if there is none."""
    if sys.platform == "win32":
        import winreg

        with suppress(FileNotFoundError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, _RUN_KEY) as key:
            return str(winreg.QueryValueEx(key, _entry_for(home))[0])
    return ""


def _entry_for(home: Path) -> str:
    """Each home has its own, for one person may run two robots."""
    return f"logrobot-{hashlib.sha256(os.fsencode(home.resolve())).hexdigest()[:8]}"
