"""Backups of the database."""

from pathlib import Path

from robot.errors import UsageError
from robot.home.robot import Robot
from robot.store.database import back_up


def backup(robot: Robot, target: Path | None) -> Path:
    """`target` is a new file or a folder; by default `backups` in the home folder."""
    if target is None or target.is_dir():
        target = (target or robot.home.folder / "backups") / f"robot-{robot.now():%Y%m%d-%H%M%S}.db"
    if target.exists():
        raise UsageError("file-exists", file=str(target))
    target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    unfinished = target.with_name(target.name + ".part")  # half a copy must not pass for a backup
    try:
        back_up(robot.store.db, unfinished)
        return unfinished.replace(target)
    finally:
        unfinished.unlink(missing_ok=True)
