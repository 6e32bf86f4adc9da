"""The links that letters carry: to the desk, to an entry, and to confirm things."""

import json
from collections.abc import Iterable, Sequence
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
            dossier = owned_by(robot, held.contest or "", call, owner)
            is_the_owners = dossier and dossier.is_from(held.sender)  # release 1.1 asked about any
            return (
                (held, dossier)
                if dossier and is_the_owners and not dossier.decision_on(held)
                else None
            )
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
        if owned_by(robot, contest, call, recipient):
            links.append((call, f"{url}/my/{private_token(robot, contest, call, recipient)}"))
    if not links:
        return draft
    return replace(draft, text=f"{draft.text}\n{words.say('private-links', links=links)}")


def private_token(robot: Robot, contest: str, call: str, owner: str) -> str:
    return robot.store.tokens.mint("entry", json.dumps([contest, call, owner]), robot.now())


def proof_link(robot: Robot, address: str, entries: Sequence[tuple[str, str]]) -> str:
    """Empty without `url`: then a reply must do."""
    if not (url := robot.settings.pages.url):
        return ""
    token = robot.store.tokens.mint("prove", json.dumps([entries, address]), robot.now())
    return f"{url}/confirm/{token}"


def to_prove(robot: Robot, token: str) -> list[Dossier]:
    """The entries that a link was mailed for, as far as they still have that owner."""
    if not (subject := robot.store.tokens.subject_of("prove", token, robot.now())):
        return []
    entries, address = json.loads(subject)
    return [found for entry in entries if (found := owned_by(robot, entry[0], entry[1], address))]


def entry_behind(robot: Robot, token: str) -> Dossier | None:
    """A private link works for as long as the entry has the owner that it was sent to."""
    subject = robot.store.tokens.subject_of("entry", token, robot.now())
    return owned_by(robot, *json.loads(subject)) if subject else None


def owned_by(robot: Robot, name: str, call: str, address: str) -> Dossier | None:
    contest = robot.resources.contests.get(name)
    dossier = robot.store.dossier(contest, call) if contest else None
    return dossier if dossier and address and dossier.owner == canonical(address) else None
