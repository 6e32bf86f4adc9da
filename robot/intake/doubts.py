"""Letters whose sender is not believed. Such a letter may start an entry, but changes none."""

from collections.abc import Callable
from dataclasses import replace

from robot.errors import Problem, note
from robot.intake.context import Answer
from robot.mail.letter import Envelope


def doubt_about(
    envelope: Envelope, in_spam: bool, should_have_a_pass: Callable[[], bool] = lambda: False
) -> Problem | None:
    """Why a letter's sender is not believed, if there is a reason.

    Small servers check no sender, so outside the spam folder a letter usually needs no pass.
    """
    if envelope.proof == "fail":
        return note("sender-forged")
    if not envelope.sender:
        return note("sender-unclear")
    if envelope.proof == "pass":
        return None
    if in_spam:
        return note("sender-in-spam")
    if envelope.proof == "spf-fail":
        return note("sender-spf-failed")
    return note("sender-unproved") if should_have_a_pass() else None


def marked(answer: Answer, doubt: Problem | None) -> Answer:
    """An answer with the doubt about its sender added.

    Unrelated mail gets no mark, for any remark would put it into the digest.
    """
    submission = answer.submission
    if not doubt or (submission.outcome == "ignored" and not submission.problems):
        return answer
    return replace(answer, submission=replace(submission, problems=[*submission.problems, doubt]))
