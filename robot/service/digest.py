"""Mailing the organizers their digest."""

from robot.errors import UsageError
from robot.home.robot import Robot
from robot.mail.compose import Draft
from robot.queries.digest import Digest, gather_digest
from robot.reports.words import Words
from robot.store.notes import LAST_DIGEST

_WORTH_A_DIGEST = ("protest", "late", "missed", "folder", "backup", "uploads")


def queue_digest(robot: Robot) -> bool:
    """False if nothing has happened and no contest is open."""
    if not robot.settings.organizers:
        raise UsageError("no-organizers")
    store = robot.store
    with store.transaction():
        digest = gather_digest(robot)
        store.notes.set(LAST_DIGEST, digest.time)
        # A digest that bounces is no news, or each would call for the next.
        failures = [o for o in store.outbox.failed() if not o.in_digest and o.kind != "staff"]
        is_open = any(contest.is_open(digest.time) for contest in robot.home.served)
        urgent = any(task.kind in _WORTH_A_DIGEST for task in digest.tasks)
        if not (digest.news or digest.passed_over or failures or urgent or is_open):
            return False
        draft = digest_letter(digest, robot.staff_words)
        for organizer in robot.settings.organizers:
            robot.queue("staff", organizer, draft)
        store.submissions.mark_in_digest()
        store.outbox.mark_in_digest()
        store.unread_folders.mark_in_digest()
    return True


def digest_letter(digest: Digest, words: Words) -> Draft:
    return Draft(
        words.say("subject-digest", digest=digest),
        words.render("digest.txt", digest=digest),
        words.render("digest.html", digest=digest),
    )
