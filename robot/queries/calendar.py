"""Which contests are current, and the rest by year."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from robot.home.phases import phase_of
from robot.home.robot import Robot
from robot.rules.contest import Contest
from robot.rules.series import series_of


def current(robot: Robot, contests: Sequence[Contest]) -> list[Contest]:
    """Every single contest; and of a series the last round, the next, and any under way."""
    now, chosen = robot.now(), set()
    for series in {series_of(contest.name) for contest in contests} - {""}:
        rounds = sorted(
            (it for it in contests if series_of(it.name) == series), key=lambda it: it.start
        )
        begun = [each for each in rounds if each.start <= now]
        chosen |= {each.name for each in begun if _is_under_way(robot, each)}
        chosen |= {each.name for each in rounds[max(len(begun) - 1, 0) : len(begun) + 1]}
    return [each for each in contests if each.name in chosen or not series_of(each.name)]


def by_year(contests: Iterable[Contest]) -> list[tuple[int, list[Contest]]]:
    """The latest first."""
    latest_first = sorted(contests, key=lambda contest: contest.start, reverse=True)
    return [(year, list(alike)) for year, alike in groupby(latest_first, key=lambda it: it.year)]


def round_for_logs(robot: Robot, series: str) -> Contest:
    """The last one that has begun, or else the first."""
    rounds = robot.resources.rounds_of(series)
    return next((each for each in reversed(rounds) if each.start <= robot.now()), rounds[0])


def _is_under_way(robot: Robot, contest: Contest) -> bool:
    phase = phase_of(robot, contest)
    is_judged = phase.name != "final" and robot.store.has_on_file(contest.name)
    return phase.is_before_the_deadline or is_judged
