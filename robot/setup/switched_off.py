"""What a regulation promises, and the settings or the rule file leave undone."""

from collections.abc import Collection, Iterable, Iterator

from robot.errors import Problem, warning
from robot.rules.contest import Contest


def switched_off(contests: Iterable[Contest], forwarded: Collection[str]) -> Iterator[Problem]:
    for contest in contests:
        if contest.forwards_logs_to and contest.name not in forwarded:
            yield warning("forwarding-is-off", contest=contest.name, to=contest.forwards_logs_to)
        for key, award in contest.awards.items():
            if not award.enabled:
                yield warning("award-is-off", contest=contest.name, key=key, title=award.title)
