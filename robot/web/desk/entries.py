"""A contest's entries, and the stations whose logs are missing."""

from flask import Blueprint, Response, request

from robot.errors import UsageError
from robot.judging.stations import region_name
from robot.queries.tasks import finding_tasks
from robot.reports.check_reports import report_on
from robot.web.desk.judged import judged, overview
from robot.web.pages import language, page, paged, words
from robot.web.site import robot
from robot.web.submitting import told

pages = Blueprint("entries", __name__)


@pages.get("/<name>/entries")
def listing(name: str) -> Response:
    notices, stations = told(), judged(name).search(request.args.get("q", ""))
    return page("desk-entries", notices=notices, stations=paged(stations))


@pages.get("/<name>/entry")
def entry(name: str) -> Response:
    notices, found, call = told(), judged(name), request.args.get("call", "")
    if not (station := found.stations.get(call)):
        raise UsageError("no-such-entry", contest=name, call=call)
    results = found.run.results
    dossier = robot().store.dossier(results.contest, call)
    report = report_on(station, results, words())
    return page(
        "desk-entry",
        notices=notices,
        dossier=dossier,
        report=report,
        region=region_name(station.qth, results.atlas, language()),
        tasks=list(finding_tasks(dossier, station)) if dossier.entry else [],
        decided=overview().decided,
        losses=paged([*report.losses, *report.remarks], 50, "lost"),
        lines=paged(station.qsos, 200),
    )


@pages.get("/<name>/missing")
def missing(name: str) -> Response:
    return page("desk-missing", absent=paged(judged(name).absent, 100))
