"""One pass: fetch, answer, send."""

from robot.errors import Problem, note
from robot.home.robot import Home, Robot, open_robot
from robot.home.rounds import keep_begun_rounds
from robot.mail.compose import subject_and_text
from robot.progress import Progress, unwatched
from robot.runs.earlier_versions import keep_earlier_versions
from robot.service.clock import follow_the_clock
from robot.service.closing import close_contests
from robot.service.confirming import confirm_again
from robot.service.fetching import fetch
from robot.service.pending import answer_pending
from robot.service.quarantine_retries import retry_the_quarantined
from robot.service.retaking import retake_logs
from robot.service.sending import send_due
from robot.store.notes import LAST_POLL, LAST_WHOLE_FETCH
from robot.upkeep.upload_copies import take_in_again


def poll(robot: Robot, *, flush: bool = False, progress: Progress = unwatched) -> list[Problem]:
    """Returns the failures of servers. None of them stops the rest of the work."""
    robot.home.check_passwords()
    follow_the_clock(robot)
    robot.store.tokens.end_sessions(keep=robot.settings.staff)
    with robot.alone("intake"):  # not in a rehearsal, whose database no other process can open
        retry_the_quarantined(robot)
    keep_begun_rounds(robot)
    failures = _take_in(robot, progress)
    keep_begun_rounds(robot)  # and those that have only now got their first log
    close_contests(robot)
    failures += send_due(robot, flush=flush)
    keep_earlier_versions(robot)
    robot.store.notes.set(LAST_POLL, follow_the_clock(robot))  # it may have moved meanwhile
    return failures


def dry_run(home: Home, progress: Progress = unwatched) -> tuple[list[Problem], list[Problem]]:
    """The letters that a poll would queue, and the failures of servers."""
    with open_robot(home, rehearsal=True) as robot:
        outbox = robot.store.outbox
        before = {out.id for out in outbox.waiting(None)}
        failures = _take_in(robot, progress)
        letters = []
        for out in outbox.waiting(None):
            if out.id not in before:
                subject, text = subject_and_text(outbox.message(out.id))
                letters.append(note("dry-run-letter", to=out.recipient, subject=subject, text=text))
        return letters, failures


def _take_in(robot: Robot, progress: Progress) -> list[Problem]:
    with robot.alone("intake"):
        started = robot.now()
        if count := take_in_again(robot):  # first, so that each finds its number free
            robot.log(note("uploads-taken-in-again", count=count))
        failures = fetch(robot)
        if not (failures or robot.home.stopping.is_set()):
            robot.store.notes.set(LAST_WHOLE_FETCH, started)
        retake_logs(robot)  # they came earlier, so they go first
        answer_pending(robot, progress)
        confirm_again(robot)
    return failures
