"""Deciding on stored letters. A letter's decision and its replies are committed together."""

import sqlite3
from collections.abc import Sequence
from dataclasses import replace

from robot.errors import Problem, UsageError, describe, error, note
from robot.intake.decide import decide
from robot.intake.desk import Answer, Desk, Letter
from robot.intake.finding import Contents, search_letter
from robot.intake.submission import Submission
from robot.mail.letter import Envelope, failure_in, read_envelope, returned_ids
from robot.progress import Progress, unwatched
from robot.reports.replies import reply, second_log_warning
from robot.service.commands import command_in, obey
from robot.service.forwarding import forward
from robot.service.home import Robot
from robot.store.letters import StoredLetter

_MOST_TRIES = 3
_WORTH_KEEPING = ("ignored-with-log", "ignored-from-entrant")


def decide_pending(robot: Robot, progress: Progress = unwatched) -> None:
    """In order of receipt, whichever mailbox or folder each letter came through."""
    if not (pending := robot.store.letters.pending()):
        return
    for language in ("ru", "en"):  # slow the first time, and a death meanwhile is no letter's fault
        robot.library.words(language).load("reply.txt")
    for number in progress(pending, "deciding"):
        if robot.home.stopping.is_set():
            return
        letter = robot.store.letters.get(number)
        assert letter
        submissions = _decide_or_quarantine(robot, letter)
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
        decide_pending(robot)
    return len(letters), len(letters & _quarantined(robot))


def _quarantined(robot: Robot) -> set[int]:
    return {s.letter for s in robot.store.unsettled() if s.outcome == "quarantined"}


def _decide_or_quarantine(robot: Robot, letter: StoredLetter) -> list[Submission]:
    letters = robot.store.letters
    if letter.tries >= _MOST_TRIES:
        return _quarantine(robot, letter, error("robot-died", tries=letter.tries))
    letters.set_tries(letter.id, letter.tries + 1)  # committed first, in case the process dies
    try:
        with robot.store.transaction():
            submissions = _decide(robot, letter)
            letters.finish(letter.id)
            return submissions
    except (sqlite3.OperationalError, UsageError, KeyboardInterrupt):
        letters.set_tries(letter.id, letter.tries)  # a full disk or a bad template: it waits
        raise
    except Exception as fault:
        return _quarantine(robot, letter, error("robot-failed", cause=describe(fault)))


def _quarantine(robot: Robot, letter: StoredLetter, why: Problem) -> list[Submission]:
    store = robot.store
    submission = Submission(letter.received, "", "quarantined", problems=[why], letter=letter.id)
    with store.transaction():
        submission = store.submissions.add(submission)
        store.letters.finish(letter.id)
    try:  # only now, for the headers may be the very thing that breaks us
        envelope = read_envelope(store.letters.raw(letter.id) or b"")
    except Exception:
        return [submission]
    store.letters.describe(letter.id, envelope.sender, envelope.subject)
    return [replace(submission, sender=envelope.sender)]


def _decide(robot: Robot, letter: StoredLetter) -> list[Submission]:
    store = robot.store
    raw = store.letters.raw(letter.id) or b""
    envelope = read_envelope(raw)
    store.letters.describe(letter.id, envelope.sender, envelope.subject)
    if envelope.origin == "bounce":
        _mark_returned(robot, raw)
    answers = [
        replace(
            answer, submission=store.submissions.add(replace(answer.submission, letter=letter.id))
        )
        for answer in _answers(robot, letter, envelope, raw)
    ]
    first = answers[0].submission
    if first.outcome == "ignored" and not any(map(first.has, _WORTH_KEEPING)):
        store.letters.drop_content(letter.id)
    if first.outcome not in ("ignored", "command"):
        _reply(robot, answers, envelope)
    for answer in answers:
        _warn_first_sender(robot, answer)
        if answer.receipt and answer.submission.outcome == "accepted":
            forward(robot, answer.receipt.contest, answer.receipt.entry.call)
    return [answer.submission for answer in answers]


def _answers(robot: Robot, letter: StoredLetter, envelope: Envelope, raw: bytes) -> list[Answer]:
    settings, limits = robot.settings, robot.settings.limits
    is_ours = envelope.sender in settings.own_addresses
    if is_ours and robot.store.outbox.with_message_ids([envelope.message_id]):
        return [Answer(Submission(letter.received, envelope.sender, "ignored"))]
    if not is_ours and (command := command_in(envelope, robot)):
        obey(command, envelope, letter, robot)
        return [Answer(Submission(letter.received, envelope.sender, "command"))]
    if letter.whole:
        contents = search_letter(raw, limits, envelope.is_forward)
    else:
        contents = Contents(over_limit=error("limit-letter", limit=limits.letter_mb))
    staff = {*settings.organizers, *settings.judges, *settings.own_addresses}
    desk = Desk(robot.home.served, robot.library.atlas, limits, staff, robot.store)
    return decide(Letter(envelope, contents, letter.received), desk)


def _reply(robot: Robot, answers: Sequence[Answer], envelope: Envelope) -> None:
    if envelope.origin == "person" and _may_write_to(robot, envelope.sender):
        abroad = all(answer.submission.language == "en" for answer in answers)
        words = robot.library.words("en" if abroad else "ru")
        draft = reply(answers, envelope, robot.library.contests, words)
        number = answers[0].submission.letter
        robot.queue("reply", envelope.sender, draft, answering=envelope, letter=number)


def _warn_first_sender(robot: Robot, answer: Answer) -> None:
    if answer.warn and (entry := answer.warn.entry) and _may_write_to(robot, entry.sender):
        words = robot.library.words(entry.language)
        draft = second_log_warning(answer.submission, answer.warn.contest, words)
        robot.queue("reply", entry.sender, draft, letter=answer.submission.letter)


def _may_write_to(robot: Robot, address: str) -> bool:
    return bool(address) and address not in robot.settings.own_addresses


def _mark_returned(robot: Robot, bounce: bytes) -> None:
    if cause := failure_in(bounce):
        for out in robot.store.outbox.with_message_ids(returned_ids(bounce))[:1]:
            robot.store.outbox.mark_failed(out, cause)
