"""Who gets which award."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from robot.judging.conditions import applies
from robot.judging.lottery import eligible, meets
from robot.judging.model import Station
from robot.judging.results import Results
from robot.judging.standings import merit_of, placed
from robot.logs.people import Person
from robot.rules.ranking import Award

Among = Literal["", "men", "women"]

_ABOVE_ANY_YEAR = 100_000


@dataclass(frozen=True)
class Awarded:
    key: str
    award: Award
    result: Station  # the one that won, of an entry that may have several
    table: str = ""
    place: int | None = None
    among: Among = ""
    person: Person | None = None  # a coach or team member who is awarded beside the entry

    @property
    def station(self) -> Station:
        return self.result.whole


def give_awards(results: Results) -> list[Awarded]:
    awarded = []
    for key, award in results.contest.awards.items():
        if award.enabled:
            for winner in _winners(key, award, results):
                awarded += [winner, *_companions(winner)]
    return awarded


def placed_apart(table: str, results: Results) -> dict[str, list[tuple[int, Station]]]:
    """A table's men and women, if it has women and an award places them apart."""
    contest = results.contest
    awards = [
        award
        for award in contest.awards.values()
        if award.enabled and award.women_apart and table in _fields(award, results)
    ]
    rivals = [
        result
        for result in results.tables[table]
        if any(applies(award, result, contest) for award in awards)
    ]
    sexes = _by_sex(rivals)
    return {
        among: list(placed(stations, merit_of))
        for among, stations in sexes.items()
        if sexes["women"]
    }


def womens_places(table: str, results: Results) -> dict[str, int]:
    """Each woman's place among the women of a table, by call, where they are placed apart."""
    if table not in results.womens_places:  # each woman's report asks
        women = placed_apart(table, results).get("women", [])
        results.womens_places[table] = {result.call: place for place, result in women}
    return results.womens_places[table]


def _by_sex(stations: Sequence[Station]) -> dict[Among, list[Station]]:
    return {
        "men": [station for station in stations if station.entry.sex != "female"],
        "women": [station for station in stations if station.entry.sex == "female"],
    }


def _winners(key: str, award: Award, results: Results) -> Iterator[Awarded]:
    contest = results.contest
    tickets = eligible(results) if award.lottery else []
    for table, stations in _fields(award, results).items():
        if len({station.call for station in stations}) < award.min_entries:
            continue
        rivals = _one_for_each_call(
            station
            for station in stations
            if station.score
            and applies(award, station, contest)
            and meets(award.needs, station, contest, results.scorer)
            and (not award.lottery or station.call in tickets)
        )
        if not award.places:
            yield from (Awarded(key, award, station) for station in rivals)
        elif award.women_apart:
            for among, alike in _by_sex(rivals).items():
                for place, station in _on_the_podium(award, alike, results):
                    yield Awarded(key, award, station, table, place, among)
        else:
            for place, station in _on_the_podium(award, rivals, results):
                yield Awarded(key, award, station, table, place)


def _one_for_each_call(results: Iterable[Station]) -> list[Station]:
    """The result with which each entry contests an award: its best, if it has several."""
    best: dict[str, Station] = {}
    for result in results:
        best[result.call] = max(best.get(result.call, result), result, key=merit_of)
    return list(best.values())


def _fields(award: Award, results: Results) -> dict[str, list[Station]]:
    """The sets of results within which an award is contested."""
    tables = {
        name: table
        for name, table in results.tables.items()
        if not award.tables or results.bases[name] in award.tables
    }
    if award.places and not award.pooled:
        return tables
    if award.places or award.tables:
        pooled = dict.fromkeys(result for table in tables.values() for result in table)
        return {"": sorted(pooled, key=lambda result: result.call)}
    everyone = (result for station in results.stations for result in (station, *station.parts))
    return {"": [result for result in everyone if not result.unranked]}


def _on_the_podium(
    award: Award, rivals: Sequence[Station], results: Results
) -> list[tuple[int, Station]]:
    erased_ones = [rival for rival in rivals if rival.entry.erased]

    def merit(station: Station) -> int:
        if award.by == "qsos":
            return results.scorer.count(award.qsos, station)
        if award.by == "youth":
            return _youth_of(station, erased_ones)
        return station.score

    merits = {station: merit(station) for station in rivals}
    # "The most QSOs with…" is not won with none, nor "the youngest" without a year of birth.
    contenders = [station for station in rivals if merits[station] or award.by == "score"]
    ranking = placed(contenders, merit_of if award.by == "score" else merits.__getitem__)
    return [(place, station) for place, station in ranking if place in award.places]


def year_of_the_eldest(station: Station) -> int:
    """0 if a year of birth is not known."""
    return min((person.born or 0 for person in station.entry.operators), default=0)


def _youth_of(station: Station, erased_ones: Sequence[Station]) -> int:
    """Once a winner's year is erased, the winners keep the order that they had, above the rest."""
    for rival in erased_ones:
        if (erased := rival.entry.erased) and station.call in erased.youngest_winners:
            return _ABOVE_ANY_YEAR - erased.youngest_winners[station.call]
    return year_of_the_eldest(station)


def _companions(winner: Awarded) -> Iterator[Awarded]:
    entry, also = winner.station.entry, winner.award.also
    members = entry.operators if "members" in also and winner.station.category.multi else []
    coaches = entry.coaches if "coaches" in also else []
    return (replace(winner, person=person) for person in members + coaches)
