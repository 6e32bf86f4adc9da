"""An entry's owner, by the links that were mailed: the private page, and confirming an upload."""

from collections.abc import Sequence

from flask import Blueprint, Response, g, redirect, request, url_for
from werkzeug import Response as Redirect

from robot.checking.review import Review
from robot.entries.dossier import Dossier
from robot.errors import Problem
from robot.intake.uploads import open_fields
from robot.notices.links import entry_behind, to_confirm
from robot.queries.differences import difference
from robot.reports.check_reports import Report, report_on
from robot.runs.versions import run_of_version, version_of
from robot.service.owners_links import (
    LONGEST_PROTEST,
    confirm_upload,
    give_details,
    lodge_protest,
    protests_of,
)
from robot.service.uploads import CapError, UploadError
from robot.store.publications import Publication
from robot.web.desk.judged import judged
from robot.web.forms import details_changed
from robot.web.guards import RefusalError, refuse
from robot.web.pages import language, page, paged, words
from robot.web.site import robot, site, worked_out
from robot.web.submitting import form_key

pages = Blueprint("entrant", __name__)


@pages.route("/my/<token>", methods=["GET", "POST"])
def entry(token: str) -> Response | Redirect:
    if not (dossier := entry_behind(robot(), token)):
        refuse(404, "link-is-void")
    g.contest, form = dossier.contest, request.form
    if request.method != "POST":
        return _entry_page(dossier)
    try:
        with site().uploading.turn():
            if form.get("action") == "protest":
                text, line = form.get("words", ""), form.get("line", "")
                done = lodge_protest(robot(), dossier, text, line, language(), form_key())
            else:
                done = give_details(robot(), dossier, details_changed(), language(), form_key())
    except CapError as cap:
        raise RefusalError(429, cap.problem) from None
    except UploadError as slip:
        return _entry_page(dossier, [slip.problem])
    return redirect(url_for(".entry", token=token, done=done.letter), 303)


@pages.route("/confirm/<token>", methods=["GET", "POST"])
def confirm(token: str) -> Response:
    if not (found := to_confirm(robot(), token)):
        refuse(410, "nothing-to-confirm")
    held, dossier = found
    g.contest = dossier.contest
    if request.method != "POST":
        return page("confirm", held=held, difference=difference(held, dossier))
    if not (taken := confirm_upload(robot(), token)):
        refuse(410, "nothing-to-confirm")
    return page("receipt", submissions=taken, email=dossier.owner)


def _entry_page(dossier: Dossier, slips: Sequence[Problem] = ()) -> Response:
    assert dossier.entry
    review = Review(dossier.entry, dossier.contest, dossier.atlas)
    publication = robot().store.publications.of(dossier.contest.name)
    report = _report_on(dossier, publication) if publication else None
    station = report.station if report else review.station
    done = request.args.get("done", 0, type=int)
    return page(
        "my",
        400 if slips else 200,
        dossier=dossier,
        review=review,
        report=report,
        is_final=bool(publication and publication.version),
        losses=paged([*report.losses, *report.remarks] if report else [], 50, "lost"),
        longest=LONGEST_PROTEST,
        lines=paged(station.qsos, 200),
        fields=open_fields(review, robot().now()),
        protests=protests_of(dossier),
        done=[it for it in dossier.submissions if it.letter == done and it.sender == dossier.owner],
        slips=slips,
    )


def _report_on(dossier: Dossier, publication: Publication) -> Report | None:
    """Only once reports have gone out, for it quotes other stations' logs.

    A published final version is shown as it is. Before that, the page follows the judges' work.
    """
    name, version = publication.contest, publication.version
    if version:
        key = ("version", name, version)
        run = worked_out(
            site().judged, key, lambda own: run_of_version(own, version_of(own, name, version))
        )
    else:
        run = judged(name).run
    for station in run.results.stations if run else ():
        if run and station.call == dossier.call:
            return report_on(station, run.results, words())
    return None
