"""What the desk shows of a contest, worked out once for each change to that contest."""

from collections import OrderedDict
from dataclasses import dataclass
from functools import cached_property

from robot.errors import Problem
from robot.home.robot import Robot
from robot.judging.model import Station
from robot.queries.missing_logs import missing_logs
from robot.queries.tasks import Task, entry_tasks, finding_tasks
from robot.radio.calls import latin
from robot.reports.public_names import PublicNames
from robot.reports.standings import Row, standings
from robot.rules.contest import Contest
from robot.runs.open_items import undecided_entries
from robot.runs.runs import Run, inputs_of, outcome_of, run_of, still_holds, table_to_store
from robot.store.finals import Final
from robot.store.publications import PRELIMINARY
from robot.text import folded

_MOST_JUDGED_KEPT = 3


@dataclass(frozen=True)
class Summary:
    """What the desk's first page needs of a contest. It is small, and kept for every one."""

    calls: frozenset[str]
    tasks: list[Task]  # about its entries
    findings: list[Task]
    undecided: list[Problem]  # what of that stops a final run
    last_final: Final | None
    final_holds: bool  # judging now gives the last final run's results
    differs_from_published: bool
    needs_a_draw: bool
    is_settled: bool  # its last final run is published, and nothing has changed since


@dataclass(frozen=True)
class Judged:
    """A contest as it now stands judged, with every line of every log."""

    run: Run
    summary: Summary

    @cached_property
    def stations(self) -> dict[str, Station]:
        return {station.call: station for station in self.run.results.stations}

    @cached_property
    def ranking(self) -> list[Row]:
        return standings(self.run.results, PublicNames(are_shown=False))

    @cached_property
    def absent(self) -> list[tuple[str, int]]:
        return missing_logs(self.run.results)

    def search(self, typed: str) -> list[Station]:
        """The entries that have every word. A call may be typed with Cyrillic look-alikes."""
        wanted = [(folded(word), latin(word)) for word in typed.split()]
        return [
            station
            for text, station in self._index
            if all(word in text or as_a_call in station.call for word, as_a_call in wanted)
        ]

    @cached_property
    def _index(self) -> list[tuple[str, Station]]:
        def text_of(station: Station) -> str:
            entry = station.entry
            people = (person.name for person in entry.people)
            return folded(" ".join([entry.call, entry.sender, *entry.details.values(), *people]))

        return [(text_of(station), station) for station in self.run.results.stations]


class Overviews:
    """The contests that have been judged for the desk. It belongs to one thread."""

    def __init__(self) -> None:
        self._summaries: dict[str, tuple[object, Summary]] = {}
        self._judged: OrderedDict[str, tuple[object, Judged]] = OrderedDict()

    def summaries(self, robot: Robot) -> dict[str, Summary]:
        versions = robot.store.versions_by_contest()
        for contest in robot.contests:
            known, _ = self._summaries.get(contest.name, (None, None))
            if known != _state_of(robot, contest, versions):
                self.judged(robot, contest)
        return {contest.name: self._summaries[contest.name][1] for contest in robot.contests}

    def judged(self, robot: Robot, contest: Contest) -> Judged:
        with robot.store.snapshot():
            state = _state_of(robot, contest, robot.store.versions_by_contest(contest.name))
            known, judged = self._judged.pop(contest.name, (None, None))
            if not judged or known != state:
                del judged  # or the old and the new would be held at once
                judged = judge_for_the_desk(robot, contest)
        self._judged[contest.name] = state, judged
        self._summaries[contest.name] = state, judged.summary
        if len(self._judged) > _MOST_JUDGED_KEPT:
            self._judged.popitem(last=False)
        return judged


def judge_for_the_desk(robot: Robot, contest: Contest) -> Judged:
    inputs = inputs_of(robot, contest)
    run = run_of(robot, inputs)
    stations = {station.call: station for station in run.results.stations}
    entered = [dossier for dossier in inputs.dossiers if dossier.entry]
    last = robot.store.finals.last(contest.name)
    holds = bool(
        last
        and (
            run.final
            or (last.is_imported and not stations)
            or still_holds(robot, run.results, last)
        )
    )
    has_tickets = bool(last and last.eligible)
    publication = robot.store.publications.of(contest.name)
    summary = Summary(
        calls=frozenset(stations),
        tasks=entry_tasks(entered),
        findings=[task for each in entered for task in finding_tasks(each, stations[each.call])],
        undecided=list(undecided_entries(entered, run.results)),
        last_final=last,
        final_holds=holds,
        differs_from_published=_differs_from_published(robot, run, last if holds else None),
        needs_a_draw=has_tickets and all(draw.void_for for draw in run.draws),
        is_settled=bool(holds and last and publication and publication.version == last.version),
    )
    return Judged(run, summary)


def _differs_from_published(robot: Robot, run: Run, holding: Final | None) -> bool:
    store, results = robot.store, run.results
    if not (publication := store.publications.of(results.contest.name)):
        return False
    if holding and holding.version == publication.version:
        return False
    if publication.version != PRELIMINARY:
        finals = store.finals.of(publication.contest)
        return not still_holds(robot, results, finals[publication.version - 1])
    if kept := store.kept_runs.get(publication.contest, PRELIMINARY):
        return kept.outcome != outcome_of(results)
    table = table_to_store(robot, results)  # all that release 1.1 kept
    return table != store.publications.results_csv(publication)


def _state_of(robot: Robot, contest: Contest, versions: dict[str, object]) -> object:
    """It differs if anything differs that the contest's pages rest on."""
    resources = robot.resources
    return versions.get(contest.name), resources.written[contest.name], resources.atlas
