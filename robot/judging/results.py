"""Judging a whole contest, or one entry by itself."""

import gc
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from robot.judging.line_decisions import apply_line_decisions
from robot.judging.listeners import Airwaves, LookUp, as_claimed, judge_listener
from robot.judging.model import Entry, Station
from robot.judging.pairing import cross_check
from robot.judging.scoring import Scorer
from robot.judging.stations import station_of, tables_of
from robot.judging.verdicts import give_verdicts
from robot.logs.reader import read_qsos
from robot.progress import Progress, unwatched
from robot.radio.atlas import Atlas
from robot.rules.contest import Contest


@dataclass(frozen=True)
class Results:
    contest: Contest
    atlas: Atlas
    stations: list[Station]  # by call
    tables: dict[str, list[Station]]  # those with entries, each by place
    scorer: Scorer

    def claimed(self, station: Station) -> Station:
        """The same entry as scored before the cross-check."""
        return _judge_alone(station.entry, self.contest, self.atlas, self.scorer)


def judge(
    entries: Collection[Entry], contest: Contest, atlas: Atlas, progress: Progress = unwatched
) -> Results:
    with _collector_paused():
        by_call = sorted(entries, key=lambda entry: entry.call)
        stations = [_read(entry, contest, atlas) for entry in progress(by_call, "reading")]
        on_air = [station for station in stations if not station.category.listener]
        senders = {station.call for station in on_air}
        lines = [qso for station in on_air for qso in station.qsos if qso.call]
        cross_check(lines, senders, contest.cross_check)
        heard = lines if len(on_air) < len(stations) else []
        airwaves = Airwaves(heard, senders, contest)
        scorer = Scorer(contest, atlas, {station.call: station.qth for station in stations})
        for station in progress(stations, "scoring"):
            _score(station, contest, scorer, airwaves.look_up)
        return Results(contest, atlas, stations, _tables(stations, contest), scorer)


def judge_alone(entry: Entry, contest: Contest, atlas: Atlas) -> tuple[Station, Scorer]:
    """An entry's result if every QSO were confirmed."""
    scorer = Scorer(contest, atlas, {})
    return _judge_alone(entry, contest, atlas, scorer), scorer


def placed(
    stations: Iterable[Station], merit: Callable[[Station], int]
) -> Iterator[tuple[int, Station]]:
    """Best first. Equals share a place: 1, 2, 2, 4."""
    places: dict[int, int] = {}
    for position, station in enumerate(sorted(stations, key=merit, reverse=True), 1):
        yield places.setdefault(merit(station), position), station


def _judge_alone(entry: Entry, contest: Contest, atlas: Atlas, scorer: Scorer) -> Station:
    station = _read(entry, contest, atlas)
    for qso in station.qsos:
        qso.cross_check = "unchecked"
    _score(station, contest, scorer, as_claimed)
    return station


def _read(entry: Entry, contest: Contest, atlas: Atlas) -> Station:
    station = station_of(entry, contest, atlas)
    for log in entry.logs:
        station.qsos += read_qsos(log, contest.layout, station.category.listener)
    apply_line_decisions(station)
    return station


def _score(station: Station, contest: Contest, scorer: Scorer, look_up: LookUp) -> None:
    if not station.category.listener:
        give_verdicts(station, contest, scorer.possible)
        scorer.score(station)
        return
    judge_listener(station, contest, look_up)
    if contest.listeners and contest.listeners.multipliers:
        both_ways = [side for line in station.counted for side in (line, line.turned())]
        station.multipliers = scorer.multipliers(both_ways)


def _tables(stations: Sequence[Station], contest: Contest) -> dict[str, list[Station]]:
    members: dict[str, list[Station]] = {name: [] for name in contest.table_titles}
    for station in stations:
        for name in tables_of(station, contest):
            members[name].append(station)
    tables: dict[str, list[Station]] = {}
    for name, entrants in members.items():
        for place, station in placed(entrants, lambda station: station.score):
            station.places[name] = place
            tables.setdefault(name, []).append(station)
    return tables


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Python would search millions of new, living objects for garbage again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()  # these two move the new objects to the oldest generation, unsearched
        gc.unfreeze()
        if was_enabled:
            gc.enable()
