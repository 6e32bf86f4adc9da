"""Living with a computer's clock that is put back."""

from datetime import datetime

from robot.errors import warning
from robot.home.robot import Robot
from robot.store.notes import LAST_POLL


def follow_the_clock(robot: Robot) -> datetime:
    """Move our own timers back with it, or retries and digests would wait for it to catch up.

    Receipt times are the mail server's, and stay. Gives the time that it went by.
    """
    store = robot.store
    with store.transaction():
        seen = [store.notes.get(LAST_POLL), store.outbox.last_moment()]
        now = robot.now()
        latest = max(filter(None, seen), default=now)
        if latest <= now:
            return now
        store.notes.turn_back(latest - now)
        store.outbox.turn_back(latest - now)
    robot.log(warning("log-clock-put-back", was=latest, now=now))
    return now
