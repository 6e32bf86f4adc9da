"""A log of an earlier round, sent while another round of its series is open."""

from dataclasses import replace

from robot.errors import warning
from robot.intake.context import Answer, Context
from robot.rules.series import series_of


def with_the_open_round(answer: Answer, others: list[Answer], context: Context) -> Answer:
    """Its sender may have attached last week's file. `others` are for the rest of the letter."""
    submission = answer.submission
    series = series_of(submission.contest or "")
    if not (series and submission.call and submission.qsos):
        return answer
    rounds = {each.name: each for each in context.contests if series_of(each.name) == series}
    brought = {
        each.submission.contest for each in others if each.submission.call == submission.call
    }
    own = rounds.get(submission.contest or "")
    for later in rounds.values():
        is_open = own and own.start < later.start <= submission.received <= later.deadline
        is_awaited = is_open and later.name not in brought
        if own and is_awaited and not context.records.dossier(later, submission.call).entry:
            days = {"own": own.first_day.isoformat(), "open": later.first_day.isoformat()}
            told = [warning("earlier-round", **days), *submission.problems]
            return replace(answer, submission=replace(submission, problems=told))
    return answer
