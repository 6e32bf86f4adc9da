"""A contest's entries, and the stations whose logs are missing."""

from functools import partial

from flask import Blueprint, Response, g, request

from robot.actions.catalogue import decisions_on_an_entry
from robot.actions.on_details import Erase, HideName
from robot.actions.on_entries import Set, detail_of
from robot.actions.on_lines import offered_on_line
from robot.entries.dossier import Dossier
from robot.errors import UsageError
from robot.judging.model import Station
from robot.judging.precedence import replacements
from robot.judging.results import Results
from robot.judging.stations import region_name
from robot.queries.tasks import Task, finding_tasks, task_that_may_wait
from robot.reports.check_reports import report_on
from robot.runs.invitations import known_stations
from robot.web.desk.judged import judged
from robot.web.desk.letters import decided_on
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
    taken = dossier.filed.taken if dossier.filed else ()
    report = report_on(station, results, words())
    return page(
        "desk-entry",
        notices=notices,
        dossier=dossier,
        report=report,
        region=region_name(station.qth, results.atlas, language()),
        details=_details_of(station, results),
        actions=decisions_on_an_entry(name, call),
        offered_on_line=partial(offered_on_line, name),
        tasks=_tasks_of(dossier, station) if dossier.entry else [],
        decided=decided_on(dossier.submissions),
        replaced=replacements(dossier.decisions),
        about_its_details=[
            HideName(call, undo=call in robot().public_names(name).hidden),
            Erase(call),
        ],
        is_unproved=robot().store.is_unproved(dossier),
        vouching=Set(name, call, "email", dossier.owner),
        papers=[each.letter for each in taken if each.way == "paper"][-1:],
        losses=paged([*report.losses, *report.remarks], 50, "lost"),
        lines=paged(station.qsos, 200),
    )


@pages.get("/<name>/missing")
def missing(name: str) -> Response:
    absent = paged(judged(name).absent, 100)
    known = known_stations(robot(), g.contest, dict(absent.items))
    return page(
        "desk-missing", absent=absent, addresses={each.call: each.address for each in known}
    )


def _details_of(station: Station, results: Results) -> list[tuple[Set, str]]:
    """Each detail that a judge can set: the action that does so, and its value in words."""
    contest, entry = results.contest, station.entry
    usual = ("group", "name", "operators", "region", "address", "email")
    asked = (*contest.intake.required, *contest.intake.wanted, *entry.missing)
    keys = dict.fromkeys([*usual, *asked, *entry.details, "sex", "club"])
    in_words = {
        "region": region_name(station.qth, results.atlas, language()),
        "sex": words().say(f"sex-{entry.sex}") if entry.sex else "",
    }
    return [
        (Set(contest.name, station.call, key), in_words.get(key, detail_of(station, key)))
        for key in keys
        if key != "locator"
    ]


def _tasks_of(dossier: Dossier, station: Station) -> list[Task]:
    undecided = [each for each in dossier.submissions if dossier.decision_on(each) in ("", "enter")]
    late = [task_that_may_wait(each, robot()) for each in undecided if each.outcome == "late"]
    return [*filter(None, late), *finding_tasks(dossier, station)]
