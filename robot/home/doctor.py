"""Testing a home folder and its servers, without sending to anyone."""

import tempfile
from collections.abc import Callable, Iterator
from datetime import timedelta
from functools import partial

from robot.errors import Problem, error, note, problem_of, warning
from robot.home.robot import Home, open_robot
from robot.mail.imap import open_mailbox
from robot.mail.servers import ImapServer
from robot.mail.smtp import open_sender

_CLOCK_SLACK = timedelta(minutes=5)


def examine(home: Home) -> Iterator[Problem]:
    """A note for each thing that is fine. One failure does not hide the next."""
    checks: list[Callable[[Home], Iterator[Problem]]] = [
        _settings,
        _templates,
        _database,
        *(partial(_mailbox, server=server) for server in home.settings.imap),
        _sender,
    ]
    for check in checks:
        try:
            yield from check(home)
        except Exception as fault:
            yield problem_of(fault)


def _settings(home: Home) -> Iterator[Problem]:
    yield note("fine-settings", contests=home.settings.contests)
    for contest in home.served:
        if contest.deadline < home.clock():
            yield warning("deadline-passed", contest=contest.name, deadline=contest.deadline)
    if not home.settings.organizers:
        yield warning("no-organizers")


def _templates(home: Home) -> Iterator[Problem]:
    for language in ("ru", "en"):
        home.resources.words(language).check()
    yield note("fine-templates")


def _database(home: Home) -> Iterator[Problem]:
    tempfile.TemporaryFile(dir=home.folder).close()
    if home.database.exists():
        with open_robot(home) as robot:
            (verdict,) = robot.store.db.execute("PRAGMA quick_check(1)").fetchone()
        if verdict != "ok":
            yield error("database-damaged", file=str(home.database), cause=verdict)
            return
    yield note("fine-database", folder=str(home.folder.resolve()))


def _mailbox(home: Home, server: ImapServer) -> Iterator[Problem]:
    with open_mailbox(server) as mailbox:
        spam = mailbox.spam_folders() or list(server.folders)
        newest = max(filter(None, map(mailbox.newest_received, mailbox.folders())), default=None)
    yield note("fine-login", protocol="IMAP", server=server.account)
    yield (
        note("fine-spam", folders=spam)
        if spam
        else warning("no-spam-folder", account=server.account)
    )
    now = home.clock()
    if newest and newest > now + _CLOCK_SLACK:
        yield error("clock-behind", now=now, newest=newest)
    else:
        yield note("fine-clock", now=now)


def _sender(home: Home) -> Iterator[Problem]:
    with open_sender(home.settings.smtp):
        pass
    yield note("fine-login", protocol="SMTP", server=home.settings.smtp.name)
