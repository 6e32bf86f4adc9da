"""The folders of the hosted copy: one for each contest and each season."""

import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from robot.home.robot import Robot
from robot.rules.contest import Contest
from robot.rules.seasons import Season
from robot.runs.out_folder import write_public_site
from robot.seasons.adding_up import club_table, standings_of
from robot.seasons.papers import season_page
from robot.text import digest_of


@dataclass(frozen=True)
class Site:
    name: str
    mark: str  # it differs whenever the files may
    files: Callable[[], dict[str, bytes]]


def sites_of(robot: Robot) -> Iterator[Site]:
    """A round of a series gets its folder when it begins."""
    resources, now = robot.resources, robot.now()
    versions, common = robot.store.versions_by_contest(), _what_all_pages_rest_on(robot)
    for contest in robot.contests:
        name = contest.name
        if not resources.is_a_round(name) or contest.start <= now or name in versions:
            state = (common, versions.get(name), resources.written[name])
            yield Site(name, digest_of(repr(state)), partial(_files_of_contest, robot, contest))
    for season in resources.seasons.values():
        rounds = [
            (versions.get(it.name), it.deadline < now) for it in resources.contests_of(season)
        ]
        mark = digest_of(repr((common, season, rounds)))
        yield Site(season.name, mark, partial(_files_of_season, robot, season))


def _what_all_pages_rest_on(robot: Robot) -> object:
    """With the organizer's own templates and data, and the release."""
    from importlib.metadata import version

    own = (
        path
        for path in robot.home.folder.iterdir()
        if path.suffix in (".j2", ".csv") or path.name.startswith("phrases")
    )
    edits = sorted((path.name, path.stat().st_mtime_ns) for path in own)
    return robot.settings.language, robot.resources.public_names, edits, version("logrobot")


def _files_of_contest(robot: Robot, contest: Contest) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        write_public_site(robot, contest, Path(folder))
        return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def _files_of_season(robot: Robot, season: Season) -> dict[str, bytes]:
    standings = standings_of(robot, season, published=True)
    page = season_page(standings, club_table(robot, standings), robot.staff_words)
    return {"index.html": page.encode()}
