"""Letters whose sender is not believed. Such a letter may start an entry, but changes none."""

from dataclasses import replace

from robot.errors import Problem, note
from robot.intake.context import Answer
from robot.mail.letter import Envelope


def doubt_about(envelope: Envelope, in_spam: bool) -> Problem | None:
    """Why a letter's sender is not believed, if there is a reason.

    Small servers check no sender, so outside the spam folder a letter needs no pass.
    """
    if envelope.proof == "fail":
        return note("sender-forged")
    if not envelope.sender:
        return note("sender-unclear")
    if in_spam and envelope.proof != "pass":
        return note("sender-in-spam")
    return None


def marked(answer: Answer, doubt: Problem | None) -> Answer:
    """An answer with the doubt about its sender added.

    Unrelated mail gets no mark, for any remark would put it into the digest.
    """
    submission = answer.submission
    if not doubt or (submission.outcome == "ignored" and not submission.problems):
        return answer
    return replace(answer, submission=replace(submission, problems=[*submission.problems, doubt]))
