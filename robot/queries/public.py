"""What anybody may know of a contest: who has sent a log, and the published results."""

import json
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from robot.errors import UsageError
from robot.home.robot import Robot
from robot.judging.awards import womens_places
from robot.judging.model import Station
from robot.judging.stations import region_name
from robot.queries.status import status_of
from robot.reports.posts import Post
from robot.reports.standings import Row, as_it_may_be_shown, in_tables, stored_standings
from robot.reports.words import Words
from robot.rules.contest import Contest
from robot.rules.ranking import Standing
from robot.runs.versions import draws_of, inputs_of_version, kept_decisions, kept_rules, version_of
from robot.store.draws import Drawn
from robot.store.publications import PRELIMINARY, Publication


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
    titles: dict[str, dict[str, str]]  # of the tables, by language
    rows: list[Row]
    teams: list[tuple[Standing, list[dict[str, Any]]]]
    draws: list[Drawn]
    disqualified: set[str]
    womens_places: dict[str, dict[str, int]]  # by table and call
    regions_in_english: dict[str, str]

    def region_in(self, language: str, stored: str) -> str:
        return stored if language == "ru" else self.regions_in_english.get(stored, stored)


def logs_received(robot: Robot, contest: Contest) -> list[Received]:
    atlas, names = robot.resources.atlas, robot.public_names(contest.name)

    def row(it: Station, qsos: int) -> Received:
        regions = {language: region_name(it.qth, atlas, language) for language in ("ru", "en")}
        return Received(it.call, names.of(it), regions, it.group_names, it.status, qsos)

    return [row(station, qsos) for _, station, qsos in status_of(robot, [contest]).entries]


def post_of(robot: Robot, contest: Contest, words: Words) -> Post | None:
    if not (published := published_results(robot, contest)):
        return None
    stage = words.say("post-final" if published.publication.version else "post-preliminary")
    tables = in_tables(row for row in published.rows if row.place)
    return Post(f"{words.dated(contest)}: {stage}", tables, published.titles[words.language])


def published_results(robot: Robot, contest: Contest) -> Published | None:
    """As they were published: no later letter, decision or edit of the rules shows."""
    store = robot.store
    with store.snapshot():
        if not (publication := store.publications.of(contest.name)):
            return None
        table = store.publications.results_csv(publication)
        if kept := store.kept_runs.get(contest.name, publication.version):
            decisions = kept_decisions(robot, contest.name, kept)
            with suppress(UsageError):
                contest = kept_rules(robot, contest.name, kept)
        else:  # an earlier release published them
            in_force = store.decisions.in_force(contest.name)
            decisions = [decision for decision in in_force if decision.time <= publication.time]
        teams, draws = {}, []
        if publication.version != PRELIMINARY:
            final = version_of(robot, contest.name, publication.version)
            draws = draws_of(robot, final)
            if contest.standings:
                teams = json.loads(store.finals.results_json(final)).get("standings", {})
        else:
            teams = (store.kept_runs.papers(contest.name, PRELIMINARY) or {}).get("standings", {})
    standings = [(rule, teams[rule.name]) for rule in contest.standings if rule.name in teams]
    disqualified = {decision.call or "" for decision in decisions if decision.kind == "disqualify"}
    shown = as_it_may_be_shown(table, robot.public_names(contest.name))
    rows = stored_standings(shown, disqualified)
    titles = {language: contest.table_titles_in(language) for language in ("ru", "en")}
    women = _womens_places(robot, contest, publication)
    regions = robot.resources.atlas.regions_in_english()
    return Published(publication, titles, rows, standings, draws, disqualified, women, regions)


def _womens_places(
    robot: Robot, contest: Contest, publication: Publication
) -> dict[str, dict[str, int]]:
    """The stored table does not tell who is a woman, so the published run is judged again."""
    if not any(award.women_apart for award in contest.awards.values()):
        return {}
    if not (inputs := inputs_of_version(robot, contest.name, publication.version)):
        return {}
    results = inputs.judged()
    return {table: womens_places(table, results) for table in results.tables}
