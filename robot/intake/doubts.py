"""Letters whose sender is not believed. Such a letter may start an entry, but changes none."""

import re
from collections.abc import Callable
from dataclasses import replace

from robot.errors import Problem, note
from robot.intake.appeals import own_words
from robot.intake.context import Answer, Letter
from robot.mail.letter import Envelope

_NOT_ME = re.compile(
    r"(?i)\bэто не (?:я|мо[йяё])\b|\bне (?:отправля|загружа|посыла|участвова)л"
    r"|ошиб\w+ адрес|вы ошиблись|не туда|не пишите"
    r"|\bnot (?:me|mine)\b|wrong (?:address|person)|(?:did not|didn['’]t) (?:send|upload)"
)
_BRIEF = 8  # words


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


def proves_its_address(letter: Letter) -> bool:
    """Whether a person wrote it from that address, or used a link that was mailed there.

    One who only says that the address was mistyped must not be sent another's details for it.
    """
    if letter.doubt or letter.is_anonymous or letter.envelope.origin != "person":
        return False
    return bool(letter.contents.logs) or not _NOT_ME.search(own_words(letter))


def is_brief(letter: Letter) -> bool:
    words = own_words(letter)
    return len(words.split()) <= _BRIEF and "?" not in words
