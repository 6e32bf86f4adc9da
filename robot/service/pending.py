"""Working through the stored letters. One that breaks the robot is set aside."""

import sqlite3
from dataclasses import replace

from robot.entries.submission import Submission
from robot.errors import Problem, UsageError, describe, error, log_traceback, note
from robot.home.robot import Robot
from robot.mail.letter import read_envelope
from robot.progress import Progress, unwatched
from robot.service.answering import answer_letter
from robot.store.letters import StoredLetter
from robot.unpacking.child_process import CutShortError

_MOST_TRIES = 3


def answer_pending(robot: Robot, progress: Progress = unwatched) -> None:
    """In order of receipt, whichever mailbox or folder each letter came through."""
    if not (pending := robot.store.letters.pending()):
        return
    for language in ("ru", "en"):  # slow the first time, and a death meanwhile is no letter's fault
        robot.resources.words(language).load("reply.txt")
    for number in progress(pending, "answering"):
        if robot.home.stopping.is_set():
            return
        answer_stored(robot, number)


def answer_stored(robot: Robot, number: int) -> None:
    """A page answers its upload at once, and a poll may come upon the same letter."""
    letter = robot.store.letters.get(number)
    assert letter
    if submissions := _answer_or_quarantine(robot, letter):
        outcomes = [(submission.outcome, submission.call) for submission in submissions]
        robot.log(
            note("log-letter", number=number, sender=submissions[0].sender, outcomes=outcomes)
        )


def reprocess(robot: Robot) -> tuple[int, int]:
    """Run the quarantined letters again. Gives how many there were, and how many still are."""
    with robot.alone("intake"):
        with robot.store.transaction():
            letters = _quarantined(robot)
            for number in letters:
                robot.store.submissions.drop_quarantined(number)
                robot.store.letters.reopen(number)
        answer_pending(robot)
    return len(letters), len(letters & _quarantined(robot))


def _quarantined(robot: Robot) -> set[int]:
    return {submission.letter for submission in robot.store.unsettled("quarantined")}


def _answer_or_quarantine(robot: Robot, letter: StoredLetter) -> list[Submission]:
    letters = robot.store.letters
    if letter.tries >= _MOST_TRIES:
        return _quarantine(robot, letter, error("robot-died", tries=letter.tries))
    letters.set_tries(letter.id, letter.tries + 1)  # committed first, in case the process dies
    try:
        with robot.store.transaction():
            submissions = answer_letter(robot, letter) if letters.is_pending(letter.id) else []
            letters.finish(letter.id)
            return submissions
    except (sqlite3.OperationalError, UsageError, KeyboardInterrupt):
        letters.set_tries(letter.id, letter.tries)  # a full disk or a bad template: it waits
        raise
    except CutShortError as fault:  # it waits for the next poll, or the next start
        if robot.home.stopping.is_set():
            letters.set_tries(letter.id, letter.tries)
        robot.log(fault.problem)
        return []
    except Exception as fault:
        log_traceback(fault)
        return _quarantine(robot, letter, error("robot-failed", cause=describe(fault)))


def _quarantine(robot: Robot, letter: StoredLetter, why: Problem) -> list[Submission]:
    store = robot.store
    submission = Submission(letter.received, "", "quarantined", problems=[why], letter=letter.id)
    with store.transaction():
        if not store.letters.is_pending(letter.id):
            return []
        submission = store.submissions.add(submission)
        store.letters.finish(letter.id)
    try:  # only now, for the headers may be the very thing that breaks us
        envelope = read_envelope(store.letters.raw(letter.id) or b"")
    except Exception:
        return [submission]
    store.letters.describe(letter.id, envelope.sender, envelope.subject)
    return [replace(submission, sender=envelope.sender)]
