"""What the form asks, in the order of a regulation."""

from robot.rule_form.layout import Section
from robot.rule_form.sections import awards, contest, counting, ranking, scoring


def sections(is_new: bool) -> list[Section]:
    return [
        contest.titles(is_new),
        contest.TIME,
        contest.BANDS,
        counting.EXCHANGE,
        counting.REPEATS,
        scoring.SCORE,
        counting.CROSS_CHECK,
        ranking.GROUPS,
        ranking.TABLES,
        contest.LOGS,
        awards.AWARDS,
        awards.PROTOCOL,
    ]
