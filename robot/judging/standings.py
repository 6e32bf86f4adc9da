"""The tables: which result of an entry stands in which, and at what place."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from robot.judging.groups import add_up
from robot.judging.model import Station
from robot.judging.qso_facts import of_a_call
from robot.judging.scoring import Scorer
from robot.judging.stations import stands_in
from robot.logs.model import Qso, readable
from robot.radio.atlas import Atlas
from robot.rules.contest import Contest
from robot.rules.ranking import Table

T = TypeVar("T")


def placed(rivals: Iterable[T], merit: Callable[[T], Any]) -> Iterator[tuple[int, T]]:
    """Each rival with its place, best first. Equals share a place: 1, 2, 2, 4."""
    places: dict[Any, int] = {}
    for position, rival in enumerate(sorted(rivals, key=merit, reverse=True), 1):
        yield places.setdefault(merit(rival), position), rival


def merit_of(result: Station) -> tuple[int, float]:
    """What places in a table go by."""
    return result.score, result.confirmed_share


def fill_tables(
    stations: Sequence[Station], contest: Contest, atlas: Atlas, scorer: Scorer
) -> tuple[dict[str, list[Station]], dict[str, str]]:
    """The tables that have entries, each by place; and the rule file's name for each."""
    # By the rule file's name, then by what `each` splits it into, then by call and group.
    members: dict[str, dict[str, dict[str, dict[str, Station]]]] = {
        base: {} for base in contest.table_titles
    }
    for part in (part for station in stations for part in station.in_groups if not part.unranked):
        for table in contest.tables:
            if stands_in(table, part, contest):
                for section, result in _results_for(table, part, contest, atlas, scorer):
                    if part.entry.is_excluded_from(table.name_for(part.group, section)):
                        continue
                    by_call = members[table.name_for(part.group)].setdefault(section, {})
                    by_call.setdefault(part.call, {})[part.group.name] = result
    tables: dict[str, list[Station]] = {}
    bases = {}
    for base, sections in members.items():
        for section in sorted(sections, key=lambda section: _order_of(section, contest)):
            name = f"{base} {section}" if section else base
            bases[name] = base
            results = [_sum_of(list(parts.values())) for parts in sections[section].values()]
            for place, result in placed(results, merit_of):
                result.whole.places[name] = place
                if result is not result.whole:
                    result.whole.in_tables[name] = result
                tables.setdefault(name, []).append(result)
    return tables, bases


def region_of(thing: str, station: Station, contest: Contest, atlas: Atlas) -> str:
    return of_a_call(thing, station.call, station.qth, contest.atlas(atlas))


def _results_for(
    table: Table, station: Station, contest: Contest, atlas: Atlas, scorer: Scorer
) -> Iterator[tuple[str, Station]]:
    """Each section of a table that a station stands in, with its result there."""
    if table.each in ("band", "mode", "tour"):
        sections: dict[str, list[Qso]] = {}
        for qso in _lines_for(table, station, scorer):
            sections.setdefault(str(getattr(qso, table.each)), []).append(qso)
        for section, lines in sections.items():
            yield section, scorer.result_among(lines, station)
        return
    region = region_of(table.each, station, contest, atlas) if table.each else ""
    if table.each and not region:
        return
    if not table.qsos:
        yield region, station
    elif lines := _lines_for(table, station, scorer):
        yield region, scorer.result_among(lines, station)


def _lines_for(table: Table, station: Station, scorer: Scorer) -> list[Qso]:
    """The lines that make a table's own score. Those outside the contest or group do not."""
    outside = ("out-of-period", "wrong-band", "wrong-mode", "wrong-tour", "tour-dropped")
    lines = [qso for qso in readable(station.qsos) if qso.verdict not in outside]
    return list(scorer.select(table.qsos, lines)) if table.qsos else lines


def _order_of(section: str, contest: Contest) -> tuple[int, str]:
    """The sort key of a table's section.

    Bands and modes stand as the contest lists them, tours by number, and regions by name.
    """
    listed = [*contest.bands, *contest.modes, *map(str, range(1, contest.tour_count + 1))]
    return (listed.index(section) if section in listed else len(listed)), section


def _sum_of(results: list[Station]) -> Station:
    """An entry's one result in a table.

    An entry whose several groups meet in one table stands there once, with their sum.
    """
    if len(results) == 1:
        return results[0]
    total = replace(results[0], qsos=[qso for result in results for qso in result.qsos])
    add_up(total, results)
    return total
