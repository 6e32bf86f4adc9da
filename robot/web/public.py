"""The pages that anybody may read."""

from flask import Blueprint, Response, request

from robot.home.phases import phase_of
from robot.queries.public import logs_received, published_results
from robot.radio.calls import latin
from robot.reports.womens_tables import with_womens_tables
from robot.web.history import contests_page, season_page
from robot.web.pages import page, paged, words
from robot.web.site import home, robot, shown, site, worked_out

pages = Blueprint("public", __name__)


@pages.get("/")
def contests() -> Response:
    return contests_page()


@pages.get("/<name>/")
def contest(name: str) -> Response:
    resources = home().resources
    if name in resources.seasons:
        return season_page(resources.seasons[name])
    if name in resources.series:
        return contests_page(name)
    found = shown(name)
    published = robot().store.publications.of(name)
    return page("contest", phase=phase_of(robot(), found), published=published, now=robot().now())


@pages.get("/<name>/received")
def received(name: str) -> Response:
    shown(name)
    rows = worked_out(
        site().public,
        ("received", name),
        lambda it: logs_received(it, it.resources.contest(name)),
        may_lag=True,
    )
    found = [row for row in rows if _call_wanted() in row.call]
    return page("received", rows=paged(found, 100), in_all=len(rows))


@pages.get("/<name>/results")
def results(name: str) -> Response:
    shown(name)
    published = worked_out(
        site().public,
        ("results", name),
        lambda it: published_results(it, it.resources.contest(name)),
        may_lag=True,
    )
    rows = (
        list(with_womens_tables(published.rows, published.womens_places, words()))
        if published
        else []
    )
    if call := _call_wanted():
        rows = [row for row in rows if call in row.call]
    return page("results", published=published, rows=paged(rows, 100))


def _call_wanted() -> str:
    return latin(request.args.get("q", "").strip())
