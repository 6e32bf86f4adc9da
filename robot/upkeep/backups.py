"""Backups: a copy of the database, which carries the home's own files in a table."""

import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

from robot.errors import UsageError, error, log_traceback, note, problem_of
from robot.home.robot import Robot
from robot.store.database import back_up, create_private
from robot.store.notes import BACKUP_FAILED, SECOND_COPY_FAILED
from robot.upkeep.own_files import own_files

_DAILY_KEPT = 7
_RETRY_AFTER = timedelta(hours=1)


def backup(robot: Robot, target: Path | None) -> Path:
    """Write one, and give its path. `target` is a new file or a folder; by default `backups`."""
    if target is None or target.is_dir():
        target = (target or _folder(robot)) / f"robot-{robot.now():%Y%m%d-%H%M%S}.db"
    if target.exists():
        raise UsageError("file-exists", file=str(target))
    target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with _written_whole(target) as unfinished:
        back_up(robot.store.db, robot.home.database, unfinished, own_files(robot.home))
    return target


def daily_backup(robot: Robot, *, at_once: bool = False) -> None:
    """Make today's if it is missing, in the home and in the second folder.

    Older ones go only then, and never those made by hand. After a failure it waits an hour,
    unless a person wants it `at_once`.
    """
    name = f"robot-daily-{robot.now():%Y%m%d}.db"
    first, second_folder = _folder(robot) / name, robot.settings.backup_folder
    with robot.alone("backup"):
        for failure in (BACKUP_FAILED, SECOND_COPY_FAILED) if at_once else ():
            robot.store.notes.clear(failure)
        _once_a_day(robot, first, BACKUP_FAILED, lambda: backup(robot, first))
        if not second_folder:
            robot.store.notes.clear(SECOND_COPY_FAILED)
        elif first.exists():
            second = robot.home.folder / second_folder / name
            _once_a_day(robot, second, SECOND_COPY_FAILED, lambda: _copy(first, second))


def _once_a_day(robot: Robot, target: Path, failure: str, write: Callable[[], object]) -> None:
    """`failure` is the note that says when it last failed."""
    notes, now = robot.store.notes, robot.now()
    failed = notes.get(failure)
    if failed and now - failed < _RETRY_AFTER:
        return
    try:
        if not target.exists():
            write()
            so_far = sorted(old for old in target.parent.glob("robot-daily-*.db") if old <= target)
            for old in so_far[:-_DAILY_KEPT]:
                old.unlink()
            robot.log(note("written", path=str(target)))
    except Exception as fault:
        log_traceback(fault)
        robot.log(error("log-backup-failed", cause=problem_of(fault)))
        notes.set(failure, now)
    else:
        notes.clear(failure)


def _copy(source: Path, target: Path) -> None:
    """The folder is not made: if it is gone, so is the stick or the disk that it should be on."""
    with _written_whole(target) as unfinished:
        create_private(unfinished)
        shutil.copyfile(source, unfinished)


@contextmanager
def _written_whole(target: Path) -> Iterator[Path]:
    """Gives a file that takes the name when the block ends, so that half a copy is no backup."""
    unfinished = target.with_name(target.name + ".part")
    unfinished.unlink(missing_ok=True)
    try:
        yield unfinished
        unfinished.replace(target)
    finally:
        unfinished.unlink(missing_ok=True)


def _folder(robot: Robot) -> Path:
    return robot.home.folder / "backups"
