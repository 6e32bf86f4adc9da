"""Storing new letters, unread, and noticing a mailbox that stays down."""

import contextlib
from datetime import timedelta

from robot.errors import Problem
from robot.home.robot import Robot
from robot.home.troubles import about_missed
from robot.mail.addresses import domain_of
from robot.mail.arrivals import Arrival
from robot.mail.compose import Draft
from robot.mail.folders import Folder
from robot.mail.headers import fingerprint, parse_head
from robot.mail.imap import Mailbox, open_mailbox
from robot.mail.senders import sender_of
from robot.mail.servers import FolderError, ImapServer, ServerError, is_loopback
from robot.setup.providers import provider_of
from robot.store.notes import down_since, missing_since


def fetch(robot: Robot) -> list[Problem]:
    """Read every mailbox, and return what went wrong with some of them."""
    failures = []
    for server in robot.settings.imap:
        if outages := _fetch_mailbox(robot, server):
            _note_outage(robot, server, outages[0])
        else:
            robot.store.notes.clear(down_since(server.account))
        failures += outages + _note_missed(robot, server.account)
    return failures


def _fetch_mailbox(robot: Robot, server: ImapServer) -> list[Problem]:
    """A folder that cannot be read holds up no other."""
    failures: list[Problem] = []
    account = server.account
    try:
        with open_mailbox(server) as mailbox:
            folders = mailbox.folders()
            others = [folder.name for folder in folders if folder.role == "other"]
            read = [folder for folder in folders if folder.role != "other"]
            robot.store.letters.miss_only_in(account, [folder.name for folder in read])
            robot.store.unread_folders.keep_only(account, others)
            for folder in read:
                try:
                    _fetch_folder(robot, mailbox, server, folder)
                except FolderError as failure:
                    failures.append(failure.problem)
            for name in others:
                with contextlib.suppress(FolderError):  # such as one that is shared with others
                    _count_new_mail(robot, mailbox, account, name)
    except ServerError as failure:
        failures.append(failure.problem)
    return failures


def _fetch_folder(robot: Robot, mailbox: Mailbox, server: ImapServer, folder: Folder) -> None:
    letters, account, checked_by = robot.store.letters, server.account, _checker_of(robot, server)
    in_spam = folder.role == "spam"
    known, most_bytes = letters.position(account, folder.name), robot.settings.most_letter_bytes
    for arrival, position in mailbox.read(folder.name, known, robot.home.reads_since, most_bytes):
        with robot.store.transaction():
            if arrival and not _is_sent_mail(robot, arrival, folder):
                letters.add(
                    arrival, fingerprint(arrival.raw), in_spam=in_spam, checked_by=checked_by
                )
            letters.move_to(account, folder.name, position)
        if robot.home.stopping.is_set():
            return


def _checker_of(robot: Robot, server: ImapServer) -> str:
    """The domain of the servers that check senders for this mailbox, at a provider that we know.

    Behind a tunnel on this computer the host says nothing, and the mailbox's address decides.
    """
    host = server.host.lower()
    if is_loopback(host):
        provider = provider_of(
            domain_of(server.user if "@" in server.user else robot.settings.address)
        )
    else:
        provider = provider_of(host.removeprefix("imap."))
    return str(provider.get("checked_by", ""))


def _is_sent_mail(robot: Robot, arrival: Arrival, folder: Folder) -> bool:
    if folder.role != "everything":
        return False
    return sender_of(parse_head(arrival.raw)) in robot.settings.own_addresses


def _count_new_mail(robot: Robot, mailbox: Mailbox, account: str, folder: str) -> None:
    unread = robot.store.unread_folders
    known = unread.position(account, folder)
    gained, position = mailbox.count_new(folder, known, robot.home.reads_since)
    if position != known:
        unread.move_to(account, folder, position, gained)


def _note_missed(robot: Robot, account: str) -> list[Problem]:
    if missed := robot.store.letters.missed(account):
        robot.store.notes.first_seen(missing_since(account), robot.now())
    else:
        robot.store.notes.clear(missing_since(account))
    return [about_missed(folder, letter) for folder, letter in missed]


def _note_outage(robot: Robot, server: ImapServer, cause: Problem) -> None:
    account = server.account
    since = robot.store.notes.first_seen(down_since(account), robot.now(), cause)
    if robot.now() - since < timedelta(minutes=robot.settings.alert_minutes):
        return
    say = robot.staff_words.say
    alert = Draft(
        say("subject-alert", account=account),
        say("alert", account=account, since=since, cause=cause),
    )
    for organizer in robot.settings.organizers:
        robot.queue("staff", organizer, alert, once=f"alert {account} {since} {organizer}")
