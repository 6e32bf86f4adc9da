"""Backups of the database."""

from datetime import timedelta
from pathlib import Path

from robot.errors import UsageError, error, note, problem_of
from robot.home.robot import Robot
from robot.store.database import back_up
from robot.store.notes import BACKUP_FAILED

_DAILY_KEPT = 7
_RETRY_AFTER = timedelta(hours=1)


def backup(robot: Robot, target: Path | None) -> Path:
    """`target` is a new file or a folder; by default `backups` in the home folder."""
    if target is None or target.is_dir():
        target = (target or _folder(robot)) / f"robot-{robot.now():%Y%m%d-%H%M%S}.db"
    if target.exists():
        raise UsageError("file-exists", file=str(target))
    target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    unfinished = target.with_name(target.name + ".part")  # half a copy must not pass for a backup
    unfinished.unlink(missing_ok=True)
    try:
        back_up(robot.store.db, robot.home.database, unfinished)
        return unfinished.replace(target)
    finally:
        unfinished.unlink(missing_ok=True)


def daily_backup(robot: Robot) -> None:
    """Make today's if it is missing. Older ones go only then, and never those made by hand."""
    notes, now = robot.store.notes, robot.now()
    target = _folder(robot) / f"robot-daily-{now:%Y%m%d}.db"
    with robot.alone("backup"):
        failed = notes.get(BACKUP_FAILED)
        if target.exists() or (failed and now - failed < _RETRY_AFTER):
            return
        try:
            backup(robot, target)
        except Exception as fault:
            robot.log(error("log-backup-failed", cause=problem_of(fault)))
            notes.set(BACKUP_FAILED, now)
            return
        notes.clear(BACKUP_FAILED)
        so_far = sorted(it for it in target.parent.glob("robot-daily-*.db") if it <= target)
        for old in so_far[:-_DAILY_KEPT]:
            old.unlink()
    robot.log(note("written", path=str(target)))


def _folder(robot: Robot) -> Path:
    return robot.home.folder / "backups"
