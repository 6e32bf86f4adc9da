"""Whether the service is alive, for a monitor."""

from datetime import timedelta

from robot.errors import Problem, RobotError, note
from robot.home.robot import Robot
from robot.store.notes import LAST_POLL, down_since

_LONGEST_POLL = timedelta(minutes=10)


def check_health(robot: Robot) -> Problem:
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
