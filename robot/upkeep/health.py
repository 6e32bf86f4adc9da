"""Whether the service is alive, for a monitor."""

from datetime import timedelta

from robot.errors import Problem, RobotError, note
from robot.home.robot import Robot
from robot.home.troubles import troubles_of
from robot.store.notes import LAST_POLL

_LONGEST_POLL = timedelta(minutes=10)
_CLOCK_SLACK = timedelta(minutes=1)


def check_health(robot: Robot) -> Problem:
    """Raises if polls have stopped, or some trouble has lasted long enough to need a person."""
    last, now = robot.store.notes.get(LAST_POLL), robot.now()
    if not last or now - last > timedelta(seconds=2 * robot.settings.poll_seconds) + _LONGEST_POLL:
        raise RobotError("polls-stopped", last=last)
    if last > now + _CLOCK_SLACK:
        raise RobotError("poll-in-future", last=last, now=now)
    for trouble in troubles_of(robot):
        if trouble.is_grave:
            raise RobotError(trouble.problem.code, **trouble.problem.facts)
    return note("healthy", last=last)
