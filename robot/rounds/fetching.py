"""Storing new letters, unread, and noticing a mailbox that stays down."""

from datetime import timedelta

from robot.errors import Problem
from robot.home.robot import Robot
from robot.mail.compose import Draft
from robot.mail.headers import fingerprint
from robot.mail.imap import Mailbox, open_mailbox
from robot.mail.servers import ImapServer, ServerError
from robot.store.notes import down_since
from robot.unpacking.limits import MB


def fetch(robot: Robot) -> list[Problem]:
    """Read every mailbox, and return what went wrong with some of them."""
    failures = []
    for server in robot.settings.imap:
        try:
            with open_mailbox(server) as mailbox:
                for folder in mailbox.folders():
                    _fetch_folder(robot, mailbox, server.account, folder)
        except ServerError as failure:
            failures.append(failure.problem)
            _note_outage(robot, server, failure.problem)
        else:
            robot.store.notes.clear(down_since(server.account))
    return failures


def _fetch_folder(robot: Robot, mailbox: Mailbox, account: str, folder: str) -> None:
    letters = robot.store.letters
    since = min(contest.start for contest in robot.home.served)
    most_bytes = int(robot.settings.limits.letter_mb * MB)
    known = letters.position(account, folder)
    for arrival, position in mailbox.read(folder, known, since, most_bytes):
        with robot.store.transaction():
            if arrival:
                letters.add(arrival, fingerprint(arrival.raw))
            letters.move_to(account, folder, position)
        if robot.home.stopping.is_set():
            return


def _note_outage(robot: Robot, server: ImapServer, cause: Problem) -> None:
    account = server.account
    since = robot.store.notes.first_seen(down_since(account), robot.now())
    if robot.now() - since < timedelta(minutes=robot.settings.alert_minutes):
        return
    say = robot.staff_words.say
    alert = Draft(
        say("subject-alert", account=account),
        say("alert", account=account, since=since, cause=cause),
    )
    for organizer in robot.settings.organizers:
        robot.queue("staff", organizer, alert, once=f"alert {account} {since} {organizer}")
