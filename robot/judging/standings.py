"""Places: of entries in their tables, and of clubs and regions."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from robot.judging.conditions import applies
from robot.judging.model import Station
from robot.judging.qso_facts import of_a_call
from robot.logs.category import words_of
from robot.radio.atlas import Atlas
from robot.rules.contest import Contest
from robot.rules.ranking import Squad, Standing
from robot.text import folded

T = TypeVar("T")


@dataclass(frozen=True)
class Team:
    """A club or a region, with the entries whose scores it adds up."""

    place: int
    name: str
    score: int
    members: list[Station]


def placed(rivals: Iterable[T], merit: Callable[[T], Any]) -> Iterator[tuple[int, T]]:
    """Best first. Equals share a place: 1, 2, 2, 4."""
    places: dict[Any, int] = {}
    for position, rival in enumerate(sorted(rivals, key=merit, reverse=True), 1):
        yield places.setdefault(merit(rival), position), rival


def fill_tables(
    stations: Sequence[Station], contest: Contest, atlas: Atlas
) -> tuple[dict[str, list[Station]], dict[str, str]]:
    """The tables that have entries, each by place; and the rule file's name for each."""
    members: dict[str, dict[str, dict[Station, None]]] = {name: {} for name in contest.table_titles}
    for station in (it for it in stations if not it.unranked):
        for table in (it for it in contest.tables if applies(it, station, contest)):
            region = _region(table.each, station, contest, atlas) if table.each else ""
            if region or not table.each:
                regions = members[table.name_for(station.group)]
                regions.setdefault(table.name_for(station.group, region), {})[station] = None
    tables: dict[str, list[Station]] = {}
    bases = {}
    for base, regions in members.items():
        for name, entrants in sorted(regions.items()):
            bases[name] = base
            for place, station in placed(entrants, lambda it: (it.score, it.confirmed_share)):
                station.places[name] = place
                tables.setdefault(name, []).append(station)
    return tables, bases


def teams_of(
    rule: Standing, stations: Sequence[Station], contest: Contest, atlas: Atlas
) -> list[Team]:
    by_key: dict[str, list[Station]] = {}
    for station in sorted(stations, key=lambda it: -it.score):
        if not station.unranked and applies(rule, station, contest):
            by_key.setdefault(_key(rule, station, contest, atlas), []).append(station)
    sums = []
    for key, entrants in sorted(by_key.items()):
        if key and len(entrants) >= rule.min_entries:
            members = _members(rule.squads or [Squad()], entrants, contest)[: rule.best]
            spellings = Counter(it.entry.club for it in entrants)
            name = spellings.most_common(1)[0][0] if rule.by == "club" else key
            sums += [(name, sum(it.score for it in members), members)] if members else []
    return [Team(place, *team) for place, team in placed(sums, lambda team: team[1])]


def _members(squads: Sequence[Squad], entrants: list[Station], contest: Contest) -> list[Station]:
    """An entry counts in one squad only, and moves to another if that makes room for more."""
    seated: list[list[Station]] = [[] for _ in squads]

    def seat(station: Station, tried: set[int]) -> bool:
        for at, squad in enumerate(squads):
            if at in tried or not applies(squad, station, contest):
                continue
            tried.add(at)
            if len(seated[at]) == squad.best:
                if not (moved := next((it for it in seated[at] if seat(it, tried)), None)):
                    continue
                seated[at].remove(moved)
            seated[at].append(station)
            return True
        return False

    return [station for station in entrants if seat(station, set())]


def _key(rule: Standing, station: Station, contest: Contest, atlas: Atlas) -> str:
    """A club is one club whatever its case, quotes and spaces."""
    if rule.by == "club":
        return "".join(words_of(folded(station.entry.club)))
    return _region(rule.by, station, contest, atlas)


def _region(thing: str, station: Station, contest: Contest, atlas: Atlas) -> str:
    return of_a_call(thing, station.call, station.qth, contest.atlas(atlas))
