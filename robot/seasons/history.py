"""A station's published results over the years, and a contest's records."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from robot.home.robot import Robot
from robot.reports.standings import Row
from robot.rules.contest import Contest
from robot.seasons.rounds import Round, round_of


@dataclass(frozen=True)
class Result:
    contest: Contest
    row: Row
    rivals: int  # the entries in its table


@dataclass(frozen=True)
class Records:
    scores: list[Result]  # the best in each table. Of equal ones the first stands
    qsos: Result | None
    turnout: tuple[Contest, int] | None


def published_results(robot: Robot, contests: Sequence[Contest]) -> list[Result]:
    """The earliest first."""
    in_order = sorted(contests, key=lambda contest: contest.start)
    return [it for each in in_order for it in _results_in(round_of(robot, each, published=True))]


def records_of(robot: Robot, contest: Contest) -> Records:
    """Over the rounds of its series, or over its years."""
    family = [each for each in robot.contests if _family(each.name) == _family(contest.name)]
    results = published_results(robot, family)
    best: dict[str, Result] = {}
    entrants: dict[str, set[str]] = {}
    for result in results:
        standing = best.setdefault(result.row.table, result)
        best[result.row.table] = max(standing, result, key=lambda each: each.row.score)
        entrants.setdefault(result.contest.name, set()).add(result.row.call)
    fullest = max(entrants, key=lambda name: len(entrants[name]), default="")
    return Records(
        scores=[each for each in best.values() if each.row.score > 0],
        qsos=max(
            (it for it in results if it.row.counted), key=lambda it: it.row.counted, default=None
        ),
        turnout=(robot.resources.contest(fullest), len(entrants[fullest])) if fullest else None,
    )


def _results_in(held: Round) -> list[Result]:
    sizes = {table: len(held.of_table(table)) for table in {row.table for row in held.rows}}
    return [Result(held.contest, row, sizes[row.table]) for row in held.rows]


def _family(name: str) -> str:
    """A name without its year or its date."""
    return re.sub(r"(?:-[0-9]{4}(?:-[0-9]{1,2})*)+$", "", name)
