"""A season's tables. Round points are kept exact, and only a total is rounded."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from robot.home.robot import Robot
from robot.judging.clubs import club_key
from robot.reports.standings import Row
from robot.rules.seasons import Points, Season, SeasonAward, Sum
from robot.seasons.rounds import Round, clubs_in, round_of

_FULL_POINTS = 1000


@dataclass(frozen=True)
class Line:
    """A station or a club in a season's table."""

    call: str  # or the club's name
    name: str
    rounds: Mapping[str, Fraction]  # its points, by the contests' names
    dropped: frozenset[str] = frozenset()
    place: int | None = None

    @cached_property
    def total(self) -> int:
        counted = (points for name, points in self.rounds.items() if name not in self.dropped)
        return rounded(sum(counted, Fraction()))


@dataclass(frozen=True)
class Won:
    award: SeasonAward
    table: str
    line: Line


@dataclass(frozen=True)
class Standings:
    season: Season
    rounds: list[Round]  # in their order, those still to come too
    tables: dict[str, list[Line]]
    is_provisional: bool

    @property
    def held(self) -> list[Round]:
        return [each for each in self.rounds if each.version]

    @property
    def awards(self) -> list[Won]:
        return [
            Won(award, table, line)
            for award in self.season.awards.values()
            for table, lines in self.tables.items()
            if award.enabled and table in (award.tables or [table])
            if sum(bool(line.place) for line in lines) >= award.min_entries
            for line in lines
            if line.place and line.total and line.place in (award.places or [line.place])
        ]


def standings_of(robot: Robot, season: Season, *, published: bool = False) -> Standings:
    contests = robot.resources.contests_of(season)
    rounds = [round_of(robot, contest, published=published) for contest in contests]
    names = dict.fromkeys(row.table for each in rounds for row in each.rows)
    tables = {table: _table(table, rounds, season.season) for table in names}
    return Standings(season, rounds, tables, any(_is_awaited(robot, each) for each in rounds))


def club_table(robot: Robot, standings: Standings) -> list[Line]:
    """Every member's every round counts, once, with the most points that it has in any table."""
    sums: dict[str, dict[str, Fraction]] = {}
    spellings: dict[str, Counter[str]] = {}
    lines = [line for table in standings.tables.values() for line in table]
    for held in standings.held:
        name, clubs, best = held.contest.name, clubs_in(robot, held), dict[str, Fraction]()
        for line in (line for line in lines if name in line.rounds):
            best[line.call] = max(best.get(line.call, line.rounds[name]), line.rounds[name])
        for call, points in best.items():
            if key := club_key(clubs.get(call, "")):
                rounds = sums.setdefault(key, {})
                rounds[name] = rounds.get(name, Fraction()) + points
                spellings.setdefault(key, Counter())[clubs[call]] += 1
    return _placed(Line(spellings[key].most_common(1)[0][0], "", sums[key]) for key in sums)


def rounded(points: Fraction) -> int:
    """A half goes upwards."""
    return math.floor(points + Fraction(1, 2))


def _is_awaited(robot: Robot, held: Round) -> bool:
    """A round to which nobody came keeps no season open."""
    is_over = robot.now() > held.contest.deadline
    return not held.version and (not is_over or robot.store.has_on_file(held.contest.name))


def _table(table: str, rounds: Sequence[Round], rules: Sum) -> list[Line]:
    points: dict[str, dict[str, Fraction]] = {}
    last: dict[str, tuple[Round, Row]] = {}
    for held in rounds:
        for row, won in _points_in(held.of_table(table), rules.points):
            points.setdefault(row.call, {})[held.contest.name] = won
            last[row.call] = held, row
    names = {call: held.names.shown(call, row.name) for call, (held, row) in last.items()}
    lines = [
        Line(call, names[call], own, _dropped(own, rules.best)) for call, own in points.items()
    ]
    too_few = [line for line in lines if len(line.rounds) < rules.min_rounds]
    ranked = _placed(line for line in lines if len(line.rounds) >= rules.min_rounds)
    return ranked + sorted(too_few, key=_merit)


def _points_in(rows: Sequence[Row], formula: Points) -> Iterator[tuple[Row, Fraction]]:
    """By share or by place, a score of nothing gets nothing, and is not counted as a rival."""
    scoring = [row for row in rows if row.score > 0]
    leader, rivals = max((row.score for row in scoring), default=0), len(scoring)
    for row in rows:
        place = row.place or 0
        if formula == "score":
            yield row, Fraction(row.score)
        elif formula == "rounds":
            yield row, Fraction(1)
        elif row.score <= 0:
            yield row, Fraction()
        elif formula == "share":
            yield row, Fraction(_FULL_POINTS * row.score, leader)
        elif formula == "place":
            yield row, Fraction(_FULL_POINTS * max(rivals + 1 - place, 0), rivals)
        else:
            yield row, Fraction(formula[place - 1] if place <= len(formula) else 0)


def _dropped(points: Mapping[str, Fraction], best: int | None) -> frozenset[str]:
    """Of equal results the later one goes."""
    best_first = sorted(points, key=lambda name: -points[name])
    return frozenset(best_first[best:] if best else ())


def _placed(lines: Iterable[Line]) -> list[Line]:
    ranked = sorted(lines, key=_merit)
    places: dict[int, int] = {}
    return [
        replace(line, place=places.setdefault(line.total, number))
        for number, line in enumerate(ranked, 1)
    ]


def _merit(line: Line) -> tuple[int, str]:
    return -line.total, line.call
