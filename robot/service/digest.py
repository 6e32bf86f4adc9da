"""Mailing the organizers their digest."""

from robot.errors import UsageError
from robot.home.robot import Robot
from robot.mail.compose import Draft
from robot.queries.digest import Digest, gather_digest
from robot.queries.digest_tasks import DatedTask, note_as_told
from robot.queries.tasks import Task
from robot.service.prepared_replies import Way, ways_to_settle
from robot.store.notes import LAST_DIGEST

_WORTH_A_DIGEST = ("protest", "erase", "hide-name", "missed", "folder", "backup", "uploads")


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
        urgent = any(map(_calls_for_a_digest, digest.tasks))
        has_new_tasks = any(dated.is_new and dated.task.actions for dated in digest.agenda)
        if not (
            digest.news or digest.passed_over or has_new_tasks or failures or urgent or is_open
        ):
            return False
        draft = digest_letter(digest, robot)
        for organizer in robot.settings.organizers:
            robot.queue("staff", organizer, draft)
        note_as_told(robot, digest.tasks)
        store.submissions.mark_in_digest()
        store.outbox.mark_in_digest()
        store.unread_folders.mark_in_digest()
    return True


def digest_letter(digest: Digest, robot: Robot) -> Draft:
    words = robot.staff_words

    def ways(dated: DatedTask) -> list[Way]:
        return ways_to_settle(dated, digest.desk, robot.settings.address, words)

    return Draft(
        words.say("subject-digest", digest=digest),
        words.render("digest.txt", digest=digest, ways=ways),
        words.render("digest.html", digest=digest, ways=ways),
    )


def _calls_for_a_digest(task: Task) -> bool:
    """Whether it is told every day, even when nothing else happens."""
    return task.kind in _WORTH_A_DIGEST or any(why.code == "no-longer-late" for why in task.reasons)
