"""The service: polls, the daily digest and the daily backup, until it is told to stop."""

import logging
import os
import signal
import threading
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import partial
from zoneinfo import ZoneInfo

from apscheduler.executors.pool import ThreadPoolExecutor
from apscheduler.schedulers.background import BackgroundScheduler

from robot.errors import Problem, log_traceback, note, problem_of
from robot.home.live import LiveHome
from robot.home.robot import Home, Robot, open_robot, running_in
from robot.hosting.copying import copy_to_hosting
from robot.service.digest import queue_digest
from robot.service.poll import poll
from robot.service.sending import send_due
from robot.store.notes import LAST_DIGEST
from robot.upkeep.backups import daily_backup

_GRACE_SECONDS = 8
_DAY = timedelta(days=1)


def run(live: LiveHome) -> None:
    with running_in(live.current().folder):
        _run_until_stopped(live)


def _run_until_stopped(live: LiveHome) -> None:
    home = live.current()
    with open_robot(home):  # a database that cannot be opened should fail the start
        pass
    for name in (signal.SIGTERM, signal.SIGINT):
        signal.signal(name, lambda *_: threading.Thread(target=home.stopping.set).start())
    service = _Service(live)
    home.log(
        note("log-started", contests=home.settings.contests, seconds=home.settings.poll_seconds)
    )
    service.scheduler.start()
    while not home.stopping.wait(1):  # on Windows a wait without an end would not see Ctrl-C
        service.follow_the_clock()
        service.send_if_asked()
    finishing = threading.Thread(target=service.scheduler.shutdown, daemon=True)
    finishing.start()
    finishing.join(_GRACE_SECONDS)
    home.log(note("log-stopped"))
    if finishing.is_alive():  # stuck on a silent server; leaving is as safe as a crash
        logging.shutdown()
        os._exit(0)


def digest_is_due(robot: Robot) -> bool:
    """Whether today's hour, or before that yesterday's, has passed without a digest."""
    last = robot.store.notes.get(LAST_DIGEST)
    return last is None or not _last_digest_hour(robot.home) <= last <= robot.now()


def _last_digest_hour(home: Home) -> datetime:
    zone = ZoneInfo(home.settings.timezone)
    now = home.clock().astimezone(zone)
    hour = datetime.combine(now.date(), home.settings.digest_at, zone)
    return hour if hour <= now else hour - _DAY


class _Service:
    def __init__(self, live: LiveHome) -> None:
        self._live = live
        self._home = home = live.current()
        # It would warn of each tick that finds the last poll still running.
        logging.getLogger("apscheduler").setLevel(logging.ERROR)
        self.scheduler = BackgroundScheduler(
            executors={"default": ThreadPoolExecutor(1), "hosting": ThreadPoolExecutor(1)},
            job_defaults={"misfire_grace_time": None, "coalesce": True},  # a late job still runs
            timezone=ZoneInfo(home.settings.timezone),
        )
        self._every, at = home.settings.poll_seconds, home.settings.digest_at
        self._rounds = self.scheduler.add_job(
            self._round, "interval", seconds=self._every, next_run_time=datetime.now(UTC)
        )
        self.scheduler.add_job(
            self._attempt,
            "cron",
            [_digest_if_due],
            hour=at.hour,
            minute=at.minute,
            second=at.second,
        )

    def follow_the_clock(self) -> None:
        """The scheduler waits for a time of day, which is far off once the clock is put back."""
        now = datetime.now(UTC)
        if (self._rounds.next_run_time - now).total_seconds() > self._every + 1:
            self._rounds.modify(next_run_time=now)

    def send_if_asked(self) -> None:
        """Someone who waits at a page for a letter should not wait for the next poll."""
        if self._home.has_mail_to_send.is_set():
            self._home.has_mail_to_send.clear()
            self.scheduler.add_job(self._attempt, args=[send_due])

    def _round(self) -> None:
        for job in (poll, _digest_if_due, daily_backup):  # the digest's hour may have been missed
            self._attempt(job)
        if self._live.current().settings.hosting and not self._home.stopping.is_set():
            copy = partial(copy_to_hosting, at_once=False)  # apart, so a silent host delays no mail
            self.scheduler.add_job(
                self._attempt, args=[copy], id="hosting", executor="hosting", replace_existing=True
            )

    def _attempt(self, job: Callable[[Robot], list[Problem] | None]) -> None:
        """Nothing that goes wrong in a job stops the service."""
        if self._home.stopping.is_set():
            return
        try:
            with open_robot(self._live.current()) as robot:
                failures = job(robot) or []
        except Exception as fault:
            log_traceback(fault)
            failures = [problem_of(fault)]
        for failure in failures:
            self._home.log(failure)


def _digest_if_due(robot: Robot) -> list[Problem]:
    with robot.alone("digest"):
        if not (robot.settings.organizers and digest_is_due(robot) and queue_digest(robot)):
            return []
    return send_due(robot)
