"""What is on file."""

from collections.abc import Iterable
from dataclasses import dataclass

from robot.entries.submission import Submission
from robot.errors import Problem
from robot.home.phases import Phase, phase_of
from robot.home.robot import Robot
from robot.home.troubles import troubles_of
from robot.judging.model import Station
from robot.judging.results import station_in_its_groups
from robot.rules.contest import Contest


@dataclass(frozen=True)
class Status:
    submissions: list[Submission]
    entries: list[tuple[Contest, Station, int]]  # each with its number of QSOs
    outbox: dict[str, int]
    troubles: list[Problem]
    decided: dict[int, str]  # by submission: what a judge has made of it since
    phases: list[tuple[Contest, Phase]]


def status_of(robot: Robot, contests: Iterable[Contest] | None = None) -> Status:
    """Of every contest that has letters, or only of these."""
    store = robot.store
    chosen = {c.name: c for c in contests} if contests else robot.resources.contests
    with store.snapshot():
        entries = [
            (
                contest,
                station_in_its_groups(dossier.entry, contest, dossier.atlas),
                dossier.filed.qsos,
            )
            for contest in chosen.values()
            for dossier in store.dossiers(contest)
            if dossier.entry and dossier.filed
        ]
        submissions = [
            s for s in store.submissions.listing() if not contests or s.contest in chosen
        ]
        troubles = [trouble.problem for trouble in troubles_of(robot)]
        decided = {
            decision.submission: str(decision.kind)
            for name in chosen
            for decision in store.decisions.in_force(name)
            if decision.submission and decision.kind in ("accept", "refuse")
        }
        shown = chosen.values() if contests else robot.contests
        phases = [(contest, phase_of(robot, contest)) for contest in shown]
        return Status(submissions, entries, store.outbox.counts(), troubles, decided, phases)
