"""The service: polls and the daily digest on a schedule, until it is told to stop."""

import logging
import os
import signal
import threading
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from apscheduler.executors.pool import ThreadPoolExecutor
from apscheduler.schedulers.background import BackgroundScheduler

from robot.errors import Problem, note, problem_of
from robot.home.robot import Home, Robot, load_home, open_robot
from robot.rounds.digest import queue_digest
from robot.rounds.poll import poll
from robot.rounds.sending import send_due
from robot.shipped_files import SETTINGS_NAME
from robot.store.notes import LAST_DIGEST

_GRACE_SECONDS = 8


def run(home: Home) -> None:
    home.check_passwords()
    with open_robot(home):  # a database that cannot be opened should fail the start
        pass
    for name in (signal.SIGTERM, signal.SIGINT):
        signal.signal(name, lambda *_: threading.Thread(target=home.stopping.set).start())
    scheduler = make_scheduler(home, _Jobs(home))
    home.log(
        note("log-started", contests=home.settings.contests, seconds=home.settings.poll_seconds)
    )
    scheduler.start()
    while not home.stopping.wait(1):  # on Windows a wait without an end would not see Ctrl-C
        pass
    finishing = threading.Thread(target=scheduler.shutdown, daemon=True)
    finishing.start()
    finishing.join(_GRACE_SECONDS)
    home.log(note("log-stopped"))
    if finishing.is_alive():  # stuck on a silent server; leaving is as safe as a crash
        os._exit(0)


def digest_is_due(robot: Robot) -> bool:
    """Whether today's hour, or before that yesterday's, has passed without a digest."""
    zone = ZoneInfo(robot.settings.timezone)
    now = robot.now().astimezone(zone)
    hour = datetime.combine(now.date(), robot.settings.digest_at, zone)
    last = robot.store.notes.get(LAST_DIGEST)
    return last is None or last < (hour if hour <= now else hour - timedelta(days=1))


def make_scheduler(home: Home, jobs: "_Jobs") -> BackgroundScheduler:
    # It would warn of each tick that finds the last poll still running.
    logging.getLogger("apscheduler").setLevel(logging.ERROR)
    scheduler = BackgroundScheduler(
        executors={"default": ThreadPoolExecutor(1)},
        job_defaults={"misfire_grace_time": None, "coalesce": True},  # a late job still runs
        timezone=ZoneInfo(home.settings.timezone),
    )
    every, at = home.settings.poll_seconds, home.settings.digest_at
    scheduler.add_job(jobs.poll, "interval", seconds=every, next_run_time=datetime.now(UTC))
    scheduler.add_job(jobs.digest, "cron", hour=at.hour, minute=at.minute, second=at.second)
    return scheduler


class _Jobs:
    def __init__(self, home: Home) -> None:
        self._home = home
        self._edited = self._edit_times()

    def poll(self) -> None:
        self._attempt(poll)
        self.digest()  # one that was missed while the service was down

    def digest(self) -> None:
        self._attempt(_digest_if_due)

    def _attempt(self, job: Callable[[Robot], list[Problem]]) -> None:
        """Nothing that goes wrong in a job stops the service."""
        if self._home.stopping.is_set():
            return
        try:
            self._reload_if_edited()
            with open_robot(self._home) as robot:
                failures = job(robot)
        except Exception as fault:
            failures = [problem_of(fault)]
        for failure in failures:
            self._home.log(failure)

    def _reload_if_edited(self) -> None:
        """A deadline that was put off must hold at once. After a mistake the old rules stand."""
        if (edited := self._edit_times()) != self._edited:
            self._edited = edited
            fresh = load_home(self._home.folder)
            fresh.check_passwords()
            self._home = replace(self._home, settings=fresh.settings, resources=fresh.resources)
            self._home.log(note("log-reloaded"))

    def _edit_times(self) -> list[int]:
        files = (self._home.folder / SETTINGS_NAME, self._home.resources.rules)
        return [file.stat().st_mtime_ns for file in files if file and file.exists()]


def _digest_if_due(robot: Robot) -> list[Problem]:
    with robot.alone("digest"):
        if not (robot.settings.organizers and digest_is_due(robot) and queue_digest(robot)):
            return []
    return send_due(robot)
