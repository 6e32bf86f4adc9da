"""One contest's final results, as far as seasons and records need them."""

from collections.abc import Mapping
from dataclasses import dataclass

from robot.home.robot import Robot
from robot.reports.public_names import PublicNames
from robot.reports.standings import Row, stored_standings
from robot.rules.contest import Contest


@dataclass(frozen=True)
class Round:
    contest: Contest
    version: int  # 0 while it has no final results
    rows: list[Row]  # those with a place
    names: PublicNames

    def of_table(self, table: str) -> list[Row]:
        return [row for row in self.rows if row.table == table]


def round_of(robot: Robot, contest: Contest, *, published: bool) -> Round:
    """Its last final version; or, for the public, the one that is published."""
    store = robot.store
    if published:
        publication = store.publications.of(contest.name)
        version = publication.version if publication else 0
    else:
        version = store.finals.last_version(contest.name)
    if not version:
        return Round(contest, 0, [], PublicNames(are_shown=False))
    table = store.finals.table_of(contest.name, version)
    rows = [row for row in stored_standings(table, ()) if row.place]
    return Round(contest, version, rows, robot.public_names(contest.name))


def clubs_in(robot: Robot, held: Round) -> Mapping[str, str]:
    """Each station's club in that round, by call. Earlier releases did not store that."""
    if (clubs := robot.store.finals.clubs_of(held.contest.name, held.version)) is not None:
        return clubs
    return {entry.call: entry.club for entry in robot.store.entries(held.contest)}
