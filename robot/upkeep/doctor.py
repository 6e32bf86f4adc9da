"""Testing a home folder and its servers, without sending to anyone."""

import os
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import timedelta
from functools import partial

from robot.errors import Problem, UsageError, error, note, problem_of, warning
from robot.home.robot import Home, open_robot
from robot.home.troubles import about_missed, troubles_of
from robot.hosting.copying import try_hosting
from robot.mail.addresses import domain_of
from robot.mail.imap import open_mailbox
from robot.mail.servers import FolderError, ImapServer
from robot.mail.smtp import open_sender
from robot.reports.file_set import naming
from robot.setup.home_files import RESERVED_NAMES
from robot.setup.providers import needs_oauth
from robot.setup.switched_off import switched_off
from robot.store.database import verify
from robot.upkeep.overrides import stale_overrides

_CLOCK_SLACK = timedelta(minutes=5)


def examine(home: Home) -> Iterator[Problem]:
    """A note for each thing that is fine. One failure does not hide the next."""
    checks: list[Callable[[Home], Iterator[Problem]]] = [
        _settings,
        _overrides,
        _hosting,
        _templates,
        _folder,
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
    for contest in home.as_listed:
        if contest.deadline < home.clock():
            yield warning("deadline-passed", contest=contest.name, deadline=contest.deadline)
    yield from switched_off(home.as_listed, home.settings.forward)
    for name in sorted(RESERVED_NAMES.intersection(home.settings.contests)):
        yield warning("name-is-reserved", name=name)
    if not home.settings.organizers:
        yield warning("no-organizers")
    settings = home.settings
    if (settings.pages.url or "").startswith("https:") and not settings.pages.proxy:
        yield warning("no-proxy")
    settings.pages.proxy_addresses()  # raises if it names no computer
    for address in {settings.address, *(server.user for server in (*settings.imap, settings.smtp))}:
        if needs_oauth(domain_of(address)):
            yield warning("needs-oauth", name=address)


def _hosting(home: Home) -> Iterator[Problem]:
    if home.settings.hosting:
        yield from try_hosting(home.settings.hosting)


def _overrides(home: Home) -> Iterator[Problem]:
    return stale_overrides(home.folder)


def _templates(home: Home) -> Iterator[Problem]:
    for language in ("ru", "en"):
        home.resources.words(language).check()
    yield note("fine-templates")


def _folder(home: Home) -> Iterator[Problem]:
    """A command that was once run as root leaves files that the service cannot write."""
    for pattern in ("robot.db*", "*.lock", "backups"):
        for path in sorted(home.folder.glob(pattern)):
            if not os.access(path, os.R_OK | os.W_OK):
                yield error("read-only", file=str(path))
    with naming(home.folder), tempfile.TemporaryFile(dir=home.folder, buffering=0) as file:
        file.write(bytes(4096))
        os.fsync(file.fileno())


def _database(home: Home) -> Iterator[Problem]:
    troubles = []
    if home.database.exists():
        with open_robot(home) as robot:
            verify(robot.store.db, home.database)
            robot.store.notes.set("last doctor", robot.now())  # only a write shows that one can
            troubles = [it for it in troubles_of(robot) if it.kind != "mailbox"]
    yield note("fine-database", folder=str(home.folder.resolve()))
    for trouble in troubles:
        yield trouble.problem if trouble.is_grave else replace(trouble.problem, severity="warning")


def _mailbox(home: Home, server: ImapServer) -> Iterator[Problem]:
    if needs_oauth(server.host):
        raise UsageError("needs-oauth", name=server.host)
    times = []
    with open_mailbox(server) as mailbox:
        yield note("fine-login", protocol="IMAP", server=server.account)
        folders = mailbox.folders()
        read = []
        for folder in (folder.name for folder in folders if folder.role != "other"):
            try:
                last, missed = mailbox.try_reading(
                    folder, home.reads_since, home.settings.most_letter_bytes
                )
            except FolderError as failure:
                yield failure.problem
                continue
            yield from (about_missed(folder, letter) for letter in missed)
            read += [] if missed else [folder]
            times.append(last)
    if read:
        yield note("fine-folders", folders=read)
    if others := [folder.name for folder in folders if folder.role == "other"]:
        yield note("other-folders", folders=others)
    if not (server.folders or any(folder.role == "spam" for folder in folders)):
        yield warning("no-spam-folder", account=server.account)
    now, newest = home.clock(), max(filter(None, times), default=None)
    if newest and newest > now + _CLOCK_SLACK:
        yield error("clock-behind", now=now, newest=newest)
    else:
        yield note("fine-clock", now=now)


def _sender(home: Home) -> Iterator[Problem]:
    """It offers no letter, not even its first line: each try prolongs a block."""
    server = home.settings.smtp
    if needs_oauth(server.host):
        raise UsageError("needs-oauth", name=server.host)
    with open_sender(server) as sender:
        sender.check_sender(home.settings.address)
    yield note("fine-login", protocol="SMTP", server=server.name)
