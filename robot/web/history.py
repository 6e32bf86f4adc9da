"""The public pages that reach over several contests: a series, a season, records and a station."""

from flask import Blueprint, Response, abort, request

from robot.home.phases import phase_of
from robot.home.robot import Robot
from robot.queries.calendar import by_year, current, round_for_logs
from robot.radio.calls import latin
from robot.rules.seasons import Season
from robot.seasons.adding_up import Line, Standings, club_table, standings_of
from robot.seasons.history import published_results, records_of
from robot.seasons.papers import cell_of
from robot.web.pages import page
from robot.web.site import home, robot, shown, site, worked_out

pages = Blueprint("history", __name__)


def contests_page(series: str = "") -> Response:
    """All contests, or the rounds of one series."""
    every = robot().contests
    rounds = {each.name for each in home().resources.rounds_of(series)} if series else None
    listed = [each for each in every if rounds is None or each.name in rounds]
    if not listed:
        abort(404)
    phases = [(contest, phase_of(robot(), contest)) for contest in current(robot(), listed)]
    phases.sort(key=lambda pair: (pair[1].name == "final", abs(robot().now() - pair[0].start)))
    others = [each for each in listed if each.name not in {contest.name for contest, _ in phases}]
    return page(
        "contests",
        phases=phases,
        past=by_year(each for each in others if each.start <= robot().now()),
        coming=[each for each in others if each.start > robot().now()],
        seasons=home().resources.seasons.values(),
        now=robot().now(),
    )


def season_page(season: Season) -> Response:
    def add_up(own: Robot) -> tuple[Standings, list[Line]]:
        standings = standings_of(own, season, published=True)
        return standings, club_table(own, standings)

    standings, clubs = worked_out(
        site().public, ("season", season.name, robot().now().date()), add_up
    )
    return page("season", standings=standings, clubs=clubs, cell_of=cell_of, papers=[])


@pages.get("/<name>/records")
def records(name: str) -> Response:
    contest = shown(round_for_logs(robot(), name).name if name in home().resources.series else name)
    found = worked_out(site().public, ("records", name), lambda own: records_of(own, contest))
    return page("records", records=found)


@pages.get("/station")
def station() -> Response:
    call = latin(request.args.get("q", "").strip())
    every = worked_out(site().public, "history", lambda own: published_results(own, own.contests))
    results = [each for each in reversed(every) if each.row.call == call]
    return page("station", call=call, results=results)
