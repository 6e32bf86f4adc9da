"""Backups, and whether the service is alive."""

from datetime import timedelta
from pathlib import Path

from robot.errors import Problem, RobotError, UsageError, note
from robot.service.home import Robot
from robot.store.database import back_up
from robot.store.notes import LAST_POLL, down_since

_LONGEST_POLL = timedelta(minutes=10)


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


def health(robot: Robot) -> Problem:
    """Raises if polls have stopped, or a mailbox has been down long enough for an alert."""
    settings, notes, now = robot.settings, robot.store.notes, robot.now()
    last = notes.get(LAST_POLL)
    if not last or now - last > timedelta(seconds=2 * settings.poll_seconds) + _LONGEST_POLL:
        raise RobotError("polls-stopped", last=last)
    for server in settings.imap:
        since = notes.get(down_since(server.account))
        if since and now - since >= timedelta(minutes=settings.alert_minutes):
            raise RobotError("mailbox-down", account=server.account, since=since)
    return note("healthy", last=last)
