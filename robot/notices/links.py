"""The links that letters carry: to the desk, to an entry, and to confirm an upload."""

import json
from collections.abc import Iterable
from dataclasses import replace

from robot.entries.dossier import Dossier
from robot.entries.submission import Submission
from robot.errors import UsageError
from robot.home.robot import Robot
from robot.mail.addresses import canonical
from robot.mail.compose import Draft
from robot.reports.words import Words


def login_link(robot: Robot, address: str, *, on_this_computer: bool = False) -> str:
    if (address := canonical(address.strip())) not in robot.settings.staff:
        raise UsageError("not-staff", address=address)
    site = robot.settings.pages.local_url if on_this_computer else robot.settings.pages.site
    return f"{site}/login/{robot.store.tokens.mint('login', address, robot.now())}"


def mail_a_login_link(robot: Robot, address: str) -> None:
    """Anybody may ask for it, so an address gets only so many in a day, and each lasts a day."""
    if (address := canonical(address.strip())) not in robot.settings.staff:
        return
    with robot.store.transaction():
        most = robot.settings.limits.replies_per_address
        keys = (f"login {address} {robot.now():%Y-%m-%d} {count}." for count in range(most))
        if once := next((key for key in keys if not robot.store.outbox.last_keyed(key)), None):
            words, link = robot.staff_words, login_link(robot, address)
            draft = Draft(words.say("subject-login"), words.say("login-letter", link=link))
            robot.queue("staff", address, draft, once=once)


def confirmation_link(robot: Robot, held: Submission, owner: str) -> str:
    subject = json.dumps([held.letter, held.call, owner])
    token = robot.store.tokens.mint("confirm", subject, robot.now())
    return f"{robot.settings.pages.site}/confirm/{token}"


def to_confirm(robot: Robot, token: str) -> tuple[Submission, Dossier] | None:
    """The upload that a link stands for, while it still waits for that owner."""
    if not (subject := robot.store.tokens.subject_of("confirm", token, robot.now())):
        return None
    letter, call, owner = json.loads(subject)
    for held in robot.store.submissions.of_letter(letter):
        if held.call == call and held.has("held-upload"):
            dossier = _owned(robot, held.contest or "", call, owner)
            return (held, dossier) if dossier and not dossier.decision_on(held) else None
    return None


def with_private_links(
    robot: Robot, draft: Draft, recipient: str, entries: Iterable[tuple[str, str]], words: Words
) -> Draft:
    """`entries` are contests' names with calls. Only their owner gets links.

    Without `url` the pages are on a home computer, which entrants cannot reach.
    """
    if not (url := robot.settings.pages.url):
        return draft
    links = []
    for contest, call in entries:
        if _owned(robot, contest, call, recipient):
            subject = json.dumps([contest, call, recipient])
            token = robot.store.tokens.mint("entry", subject, robot.now())
            links.append((call, f"{url}/my/{token}"))
    if not links:
        return draft
    return replace(draft, text=f"{draft.text}\n{words.say('private-links', links=links)}")


def entry_behind(robot: Robot, token: str) -> Dossier | None:
    """A private link works for as long as the entry has the owner that it was sent to."""
    subject = robot.store.tokens.subject_of("entry", token, robot.now())
    return _owned(robot, *json.loads(subject)) if subject else None


def _owned(robot: Robot, name: str, call: str, address: str) -> Dossier | None:
    contest = robot.resources.contests.get(name)
    dossier = robot.store.dossier(contest, call) if contest else None
    return dossier if dossier and address and dossier.owner == canonical(address) else None
