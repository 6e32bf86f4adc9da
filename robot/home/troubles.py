"""What is wrong with the mail, the disk or the pages now. `status`, `health` and the digest ask."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from typing import Literal

from robot.errors import Problem, error
from robot.home.robot import Robot
from robot.mail.arrivals import Missed
from robot.store.notes import (
    BACKUP_FAILED,
    CAP_REACHED,
    HOSTING_DOWN,
    LAST_POLL,
    PAGES_DOWN,
    SECOND_COPY_FAILED,
    SENDING_PAUSED,
    down_since,
    missing_since,
)

# What a person can tell the robot to do about a trouble. Each is a command without arguments.
Chore = Literal["doctor", "backup", "resend", "reprocess"]

_STUCK_TOO_LONG = timedelta(hours=2)
_LONGEST_PAUSE = timedelta(hours=1)  # a longer one is the silence that lets a block lapse


@dataclass(frozen=True)
class Trouble:
    kind: str
    who: str
    problem: Problem
    is_grave: bool  # it has lasted too long to pass by itself
    chore: Chore | None = "doctor"
    cause: Problem | None = None

    @property
    def reasons(self) -> list[Problem]:
        return [self.problem, self.cause] if self.cause else [self.problem]


def troubles_of(robot: Robot) -> list[Trouble]:
    sources = (
        _of_mailboxes,
        _of_the_outbox,
        _of_backups,
        _of_the_database,
        _of_pages,
        _of_hosting,
        _of_caps,
    )
    return [trouble for source in sources for trouble in source(robot)]


def about_missed(folder: str, letter: Missed) -> Problem:
    return error("letter-missed", folder=folder, **vars(letter))


def _of_mailboxes(robot: Robot) -> Iterator[Trouble]:
    notes, now = robot.store.notes, robot.now()
    long_ago = now - timedelta(minutes=robot.settings.alert_minutes)
    for account in (server.account for server in robot.settings.imap):
        if since := notes.get(down_since(account)):
            problem = error("mailbox-down", account=account, since=since)
            cause = notes.cause(down_since(account))
            yield Trouble("mailbox", account, problem, since <= long_ago, cause=cause)
        is_grave = (notes.get(missing_since(account)) or now) <= long_ago
        for folder, letter in robot.store.letters.missed(account):
            yield Trouble("missed", account, about_missed(folder, letter), is_grave)


def _of_the_outbox(robot: Robot) -> Iterator[Trouble]:
    """A letter that waits only for a daily cap is not stuck."""
    if not (stuck := robot.store.outbox.stuck()):
        return
    (since, out), now = stuck, robot.now()
    facts = {"since": since, "cause": out.error}
    until = robot.store.notes.get(SENDING_PAUSED)
    if until and until > now:
        problem = error("sending-paused", until=until, silent=until > now + _LONGEST_PAUSE, **facts)
    else:
        problem = error("outbox-stuck", recipient=out.recipient, **facts)
    yield Trouble("outbox", robot.settings.smtp.name, problem, now - since >= _STUCK_TOO_LONG)


def _of_backups(robot: Robot) -> Iterator[Trouble]:
    if failed := robot.store.notes.get(BACKUP_FAILED):
        problem = error("backup-failed", tried=failed)
        yield Trouble("backup", robot.home.database.name, problem, True, "backup")
    folder = robot.settings.backup_folder
    if folder and (failed := robot.store.notes.get(SECOND_COPY_FAILED)):
        problem = error("second-copy-failed", tried=failed, folder=folder)
        yield Trouble("backup", folder, problem, True, "backup")


def _of_the_database(robot: Robot) -> Iterator[Trouble]:
    """A database that has been lost is made anew, and would look like a quiet day."""
    folder = robot.home.folder
    is_new = not (robot.store.notes.get(LAST_POLL) or robot.store.submissions.newest(0, 1))
    if is_new and any(folder.glob("uploads/*.eml")):
        yield Trouble("backup", robot.home.database.name, error("database-is-new"), False, None)


def _of_pages(robot: Robot) -> Iterator[Trouble]:
    if robot.settings.web and (since := robot.store.notes.get(PAGES_DOWN)):
        listen = robot.settings.web.listen
        problem = error("pages-down", listen=listen, since=since)
        yield Trouble("pages", listen, problem, True, cause=robot.store.notes.cause(PAGES_DOWN))


def _of_hosting(robot: Robot) -> Iterator[Trouble]:
    hosting, notes = robot.settings.hosting, robot.store.notes
    if hosting and (since := notes.get(HOSTING_DOWN)):
        is_grave = robot.now() - since >= timedelta(minutes=robot.settings.alert_minutes)
        problem = error("hosting-down", server=hosting.name, since=since)
        yield Trouble("hosting", hosting.name, problem, is_grave, cause=notes.cause(HOSTING_DOWN))


def _of_caps(robot: Robot) -> Iterator[Trouble]:
    """For a day after the last refusal, so that a digest tells of it."""
    notes = robot.store.notes
    if (last := notes.get(CAP_REACHED)) and robot.now() - last < timedelta(days=1):
        problem, site = error("cap-reached", last=last), robot.settings.pages.site
        yield Trouble("uploads", site, problem, False, None, notes.cause(CAP_REACHED))
