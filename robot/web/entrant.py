"""An entry's owner, by the links that were mailed: the private page, and confirming an upload."""

from collections.abc import Sequence

from flask import Blueprint, Response, g, redirect, request, url_for
from werkzeug import Response as Redirect

from robot.checking.review import Review
from robot.entries.dossier import Dossier
from robot.errors import Problem, UsageError
from robot.home.phases import phase_of
from robot.intake.uploads import open_fields
from robot.notices.links import entry_behind, private_token, to_confirm, to_prove
from robot.notices.owners import prove
from robot.queries.differences import difference
from robot.reports.check_reports import Report, report_on
from robot.runs.publishing import diplomas_in, published_report
from robot.runs.versions import run_of_version, version_of
from robot.service.owners_links import (
    LONGEST_PROTEST,
    ask_for_erasure,
    confirm_upload,
    correct_address,
    give_details,
    lodge_protest,
    protests_of,
    upload_behind,
    waiting_uploads,
)
from robot.service.uploads import CapError, UploadError
from robot.store.publications import Publication
from robot.web.desk.judged import judged
from robot.web.desk.results import download
from robot.web.forms import details_changed
from robot.web.guards import RefusalError, refuse
from robot.web.pages import language, page, paged, words
from robot.web.site import home, robot, site, worked_out
from robot.web.submitting import form_key
from robot.web.upload import receipt_page

pages = Blueprint("entrant", __name__)

_MOST_LETTERS = 10**9


@pages.route("/my/<token>", methods=["GET", "POST"])
def entry(token: str) -> Response | Redirect:
    if not (dossier := entry_behind(robot(), token)):
        refuse(404, "link-is-void")
    g.contest = dossier.contest
    if request.method != "POST":
        return _entry_page(dossier)
    try:
        with site().uploading.turn():
            letter = _do_what_is_asked(dossier)
    except CapError as cap:
        raise RefusalError(429, cap.problem) from None
    except (UploadError, UsageError) as slip:
        return _entry_page(dossier, [slip.problem])
    return redirect(url_for(".entry", token=token, done=letter or None), 303)


def _do_what_is_asked(dossier: Dossier) -> int:
    """Gives the number of the letter that it became, if it became one."""
    form, action = request.form, request.form.get("action")
    if action in ("hide-name", "show-name"):
        with robot().store.transaction():
            is_hidden = action == "hide-name"
            robot().store.wishes.hide_name(dossier.contest.name, dossier.call, is_hidden=is_hidden)
        return 0
    if action == "erase":
        return ask_for_erasure(robot(), dossier, language(), form_key()).letter
    if action == "protest":
        text, line = form.get("words", ""), form.get("line", "")
        return lodge_protest(robot(), dossier, text, line, language(), form_key()).letter
    details = details_changed(dossier.contest)
    return give_details(robot(), dossier, details, language(), form_key()).letter


@pages.get("/my/<token>/diploma.pdf")
def diploma(token: str) -> Response:
    dossier = entry_behind(robot(), token)
    if not (dossier and (report := published_report(robot(), dossier))):
        refuse(404, "link-is-void")
    if not (files := diplomas_in(robot(), dossier.contest, report)):
        refuse(404, "link-is-void")
    return download(files[0].name, files[0].data)


@pages.post("/my/sent/<token>")
def correct(token: str) -> Response:
    """The one who has just uploaded a log puts its address right."""
    upload, dossiers = upload_behind(robot(), token)
    if not dossiers:
        refuse(410, "too-late-to-correct")
    g.contest, typed = dossiers[0].contest, request.form.get("right-email", "")
    try:
        with site().uploading.turn():
            done = correct_address(robot(), g.contest, upload, typed, language(), form_key())
    except CapError as cap:
        raise RefusalError(429, cap.problem) from None
    except UploadError as slip:
        return receipt_page([], "", token, [slip.problem])
    home().has_mail_to_send.set()
    return receipt_page(done, typed, token)


@pages.route("/confirm/<token>", methods=["GET", "POST"])
def confirm(token: str) -> Response | Redirect:
    """An address, or an upload under it."""
    if dossiers := to_prove(robot(), token):
        return _confirm_the_address(dossiers)
    if not (found := to_confirm(robot(), token)):
        refuse(410, "nothing-to-confirm")
    held, dossier = found
    g.contest = dossier.contest
    if request.method != "POST":
        only_qsos = robot().store.is_unproved(dossier)
        return page("confirm", held=held, difference=difference(held, dossier, only_qsos=only_qsos))
    if not (taken := confirm_upload(robot(), token)):
        refuse(410, "nothing-to-confirm")
    return receipt_page(taken, dossier.owner)


def _confirm_the_address(dossiers: Sequence[Dossier]) -> Response | Redirect:
    first = dossiers[0]
    g.contest = first.contest
    if request.method != "POST":
        return page("prove", dossiers=dossiers)
    with robot().store.transaction():
        prove(robot(), first.owner)
        token = private_token(robot(), first.contest.name, first.call, first.owner)
    home().has_mail_to_send.set()
    return redirect(url_for(".entry", token=token, proved="yes"), 303)


def _entry_page(dossier: Dossier, slips: Sequence[Problem] = ()) -> Response:
    assert dossier.entry
    review = Review(dossier.entry, dossier.contest, dossier.atlas)
    publication = robot().store.publications.of(dossier.contest.name)
    report = _report_on(dossier, publication) if publication else None
    station = report.station if report else review.station
    done = min(abs(request.args.get("done", 0, type=int)), _MOST_LETTERS)
    published = published_report(robot(), dossier)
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
        waiting=waiting_uploads(dossier),
        phase=phase_of(robot(), dossier.contest),
        has_a_diploma=bool(published and published.diplomas != "[]"),
        name_is_hidden=dossier.call in robot().store.wishes.hidden_names(dossier.contest.name),
        done=[it for it in robot().store.submissions.of_letter(done) if dossier.is_from(it.sender)],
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
