"""The rankings of clubs and regions, by what their entries bring."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, get_args

from robot.judging.clubs import club_key
from robot.judging.conditions import applies, usually_sent
from robot.judging.model import Station, rounded
from robot.judging.standings import placed, region_of
from robot.radio.atlas import Atlas
from robot.rules.contest import Contest
from robot.rules.ranking import Region, Squad, Standing
from robot.rules.vocabulary import OF_A_LOCATOR


@dataclass(frozen=True)
class Team:
    """A club or a region, with the results that it adds up."""

    place: int
    name: str
    score: int
    brought: list[tuple[Station, int | float]]  # each result with its points, to two decimals

    @property
    def members(self) -> list[Station]:
        return [result for result, _ in self.brought]


class _Share(NamedTuple):
    """What one result brings to one team."""

    result: Station
    team: str  # as its entry spells it
    points: Fraction


def teams_of(
    rule: Standing, classes: Sequence[Sequence[Station]], contest: Contest, atlas: Atlas
) -> list[Team]:
    """The teams by place. `classes` are the results that count, each list with its own winner."""
    shares = [share for rivals in classes for share in _shares(rule, rivals, contest, atlas)]
    by_team: dict[str, list[_Share]] = {}
    for share in sorted(shares, key=lambda share: (-share.points, share.result.call)):
        key = club_key(share.team) if rule.by == "club" else share.team
        by_team.setdefault(key, []).append(share)
    sums = []
    for key, offered in sorted(by_team.items()):
        has_enough = len({share.result.call for share in offered}) >= rule.min_entries
        taken = _seated(rule.squads or [Squad()], offered, contest)[: rule.best]
        if key and has_enough and taken:
            ((name, _),) = Counter(share.team for share in offered).most_common(1)
            score = rounded(1, sum((share.points for share in taken), Fraction(0)))
            sums.append((name, score, [(share.result, _shown(share.points)) for share in taken]))
    return [Team(place, *team) for place, team in placed(sums, lambda team: team[1])]


def _shares(
    rule: Standing, rivals: Sequence[Station], contest: Contest, atlas: Atlas
) -> Iterator[_Share]:
    best = max(result.score for result in rivals)
    for result in rivals:
        if not applies(rule, result, contest):
            continue
        points = Fraction(result.score)
        if rule.winner_gets and best:
            points *= Fraction(rule.winner_gets, best)
        teams = _teams_named(rule, result, contest, atlas)
        for team in teams:
            yield _Share(
                result, team, points / len(teams) if rule.several_clubs == "divided" else points
            )


def _teams_named(rule: Standing, result: Station, contest: Contest, atlas: Atlas) -> list[str]:
    if rule.by not in ("club", *get_args(Region)):
        _, kind = contest.sources_of(rule.by)[0]
        sent = usually_sent(result.entry, rule.by, contest)
        is_part_of_a_locator = rule.by != kind.name and rule.by in OF_A_LOCATOR
        return [sent[: OF_A_LOCATOR[rule.by]] if is_part_of_a_locator else sent]
    if rule.by != "club":
        return [region_of(rule.by, result, contest, atlas)]
    if rule.several_clubs == "first":
        return [result.entry.club]
    return list({club_key(club): club for club in result.entry.clubs}.values())


def _seated(squads: Sequence[Squad], offered: list[_Share], contest: Contest) -> list[_Share]:
    """The results that find a seat in a squad. One moves to another if that makes room."""
    seats: list[list[_Share]] = [[] for _ in squads]

    def seat(share: _Share, tried: set[int]) -> bool:
        for at, squad in enumerate(squads):
            if at in tried or not applies(squad, share.result, contest):
                continue
            tried.add(at)
            if len(seats[at]) == squad.best:
                if not (moved := next((other for other in seats[at] if seat(other, tried)), None)):
                    continue
                seats[at].remove(moved)
            seats[at].append(share)
            return True
        return False

    return [share for share in offered if seat(share, set())]


def _shown(points: Fraction) -> int | float:
    return int(points) if points.denominator == 1 else round(float(points), 2)
