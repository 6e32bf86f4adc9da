"""What anybody may know of a contest: its phase, who has sent a log, and the published results."""

import json
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from robot.home.robot import Robot
from robot.judging.model import Station
from robot.judging.stations import region_name
from robot.queries.status import status_of
from robot.reports.standings import Row, public_name, stored_standings, without_names
from robot.rules.contest import Contest
from robot.rules.ranking import Standing
from robot.store.draws import Drawn
from robot.store.notes import protests_until
from robot.store.publications import Publication


@dataclass(frozen=True)
class Phase:
    name: Literal["ahead", "on-air", "taking-logs", "judging", "preliminary", "final"]
    until: datetime | None = None


@dataclass(frozen=True)
class Received:
    call: str
    name: str
    regions: dict[str, str]  # by language
    group: str
    status: str
    qsos: int


@dataclass(frozen=True)
class Published:
    publication: Publication
    rows: list[Row]
    teams: list[tuple[Standing, list[dict[str, Any]]]]
    draws: list[Drawn]
    disqualified: set[str]


def phase_of(robot: Robot, contest: Contest) -> Phase:
    now, published = robot.now(), robot.store.publications.of(contest.name)
    if published and published.version:
        return Phase("final")
    if now < contest.start:
        return Phase("ahead", contest.start)
    if now <= contest.deadline:
        return Phase("on-air" if now <= contest.end else "taking-logs", contest.deadline)
    if published:
        return Phase("preliminary", robot.store.notes.get(protests_until(contest.name)))
    return Phase("judging")


def logs_received(robot: Robot, contest: Contest) -> list[Received]:
    atlas, names = robot.resources.atlas, robot.resources.public_names

    def row(it: Station, qsos: int) -> Received:
        regions = {language: region_name(it.qth, atlas, language) for language in ("ru", "en")}
        return Received(it.call, public_name(it) * names, regions, it.group_names, it.status, qsos)

    return [row(station, qsos) for _, station, qsos in status_of(robot, [contest]).entries]


def published_results(robot: Robot, contest: Contest) -> Published | None:
    store = robot.store
    with store.snapshot():
        if not (publication := store.publications.of(contest.name)):
            return None
        table = store.publications.results_csv(publication)
        finals = [it for it in store.finals.of(contest.name) if it.version == publication.version]
        teams = {}
        if finals and contest.standings:
            teams = json.loads(store.finals.results_json(finals[0])).get("standings", {})
        draws = list(store.draws.of(contest.name)) if finals else []
        decided_by = finals[0].time if finals else publication.time
        decisions = [it for it in store.decisions.in_force(contest.name) if it.time <= decided_by]
    standings = [(rule, teams[rule.name]) for rule in contest.standings if rule.name in teams]
    disqualified = {it.call or "" for it in decisions if it.kind == "disqualify"}
    shown = table if robot.resources.public_names else without_names(table)
    rows = stored_standings(shown, disqualified)
    return Published(publication, rows, standings, draws, disqualified)
