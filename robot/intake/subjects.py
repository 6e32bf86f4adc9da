"""Whether a letter's subject is as the contest's rules want it."""

import re
from collections.abc import Iterator

from robot.errors import Problem, error, warning
from robot.intake.case import Case
from robot.radio.calls import base_call, latin, without_calls


def about_the_subject(case: Case) -> Iterator[Problem]:
    envelope, call = case.letter.envelope, case.batch.call
    strict = case.contest.intake.subject == "call-required"
    if not re.search(rf"(?<![^\W_]){re.escape(base_call(call))}(?![^\W_])", latin(envelope.topic)):
        facts = {"call": call, "subject": envelope.subject}
        yield error("subject-wrong", **facts) if strict else warning("subject-lacks-call", **facts)
    elif (
        strict
        and any(map(str.isalnum, without_calls(envelope.topic)))
        and not case.context.records.calls_answered_by(envelope.references)
    ):
        yield warning("subject-has-more", call=call)
