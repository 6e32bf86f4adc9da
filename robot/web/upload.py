"""Handing in a log on a page: a preview, then a letter like any other.

Its time is fixed before any of this runs. Each step then waits its turn, and a request that waits
holds neither its files in memory nor the database open.
"""

import hashlib
import uuid
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from flask import Blueprint, Response, request
from itsdangerous import BadData, URLSafeSerializer

from robot.checking.details_form import form_of
from robot.entries.submission import Submission
from robot.errors import Problem, UsageError, error, note
from robot.home.robot import open_robot
from robot.mail.letter import File
from robot.queries.calendar import round_for_logs
from robot.reports.json_output import document, problem_json, submission_json
from robot.rules.contest import Contest
from robot.service.owners_links import token_to_correct
from robot.service.uploads import (
    CapError,
    Upload,
    UploadError,
    answer_upload,
    every_problem,
    hand_in,
    practise,
    reply_waits,
)
from robot.text import one_line
from robot.unpacking.archives import is_archive
from robot.web.clients import visitor
from robot.web.forms import carried, details_changed, files_sent
from robot.web.guards import RefusalError, refuse, wants_json
from robot.web.pages import language, page, words
from robot.web.site import home, robot, shown, site

pages = Blueprint("upload", __name__)

_TIME_TO_CONFIRM = timedelta(hours=1)
_LONGEST_PLEA = 500
_LIGHT_BYTES = 300_000  # about 4,000 QSOs
_TO_STORE, _TO_ANSWER = 0, 1  # all that wait are stored before the next is answered


@dataclass(frozen=True)
class _Glance:
    """What is known of the files before they are opened."""

    received: datetime
    ticket: str
    size: int
    is_heavy: bool


@pages.route("/<name>/upload", methods=["GET", "POST"])
def upload(name: str) -> Response:
    if name in home().resources.series:
        name = round_for_logs(robot(), name).name
    contest, now = shown(name), home().clock()
    if not home().takes_logs(name):
        refuse(404, "takes-no-more-logs")
    if request.method != "POST":
        return page("upload", now=now, problems=[])
    if not (glance := _glance(now)):
        if wants_json():
            refuse(400, "no-file")
        return page("upload", 400, now=now, problems=[error("no-file")])
    try:
        if wants_json():
            return _hand_in(contest, replace(glance, received=now), uuid.uuid4().hex)
        if request.form.get("action") == "send":
            return _hand_in(contest, glance, request.form.get("ticket") or glance.ticket)
        return _preview(contest, glance)
    except CapError as cap:
        raise RefusalError(413 if cap.is_size else 429, cap.problem) from None
    except UploadError as slip:
        if wants_json():
            raise RefusalError(400, slip.problem) from None
        return _preview(contest, glance, [slip.problem])


def _glance(now: datetime) -> _Glance | None:
    with site().reading.turn(request.content_length or 0):
        if not (files := _files()):
            return None
        size = sum(len(file.data) for file in files)
        is_heavy = size > _LIGHT_BYTES or any(is_archive(file.data) for file in files)
        return _Glance(*_time_of_upload(files, now), size, is_heavy)


def _files() -> list[File]:
    for chosen in request.files.getlist("file"):
        chosen.stream.seek(0)
    return files_sent()


def _as_sent(contest: Contest, *, with_details: bool = True) -> Upload:
    """Only a form that has asked for consent to publish the name can lack it."""
    email, call = request.form.get("email", ""), request.form.get("call", "")
    plea = one_line(request.form.get("plea", ""), _LONGEST_PLEA)
    if not with_details:
        return Upload(contest, _files(), "", call, {}, language(), plea)
    try:
        details = details_changed(contest)
    except UsageError as slip:
        raise UploadError(slip.problem.code, **slip.problem.facts) from None
    chosen = "" if wants_json() else language()
    consent = "publish" in request.form if "asks-to-publish" in request.form else None
    return Upload(contest, _files(), email, call, details, chosen, plea, may_publish_name=consent)


def _preview(contest: Contest, glance: _Glance, slips: Sequence[Problem] = ()) -> Response:
    """A club's archive waits only for other heavy ones, and an ordinary log never for those."""
    previews = site().heavy_previews if glance.is_heavy else site().light_previews
    with previews.turn(glance.size):
        sent = _as_sent(contest, with_details=not slips)
        answers = practise(robot(), sent, glance.received)
        only = answers[0].receipt if len(answers) == 1 else None
        has_logs = any(answer.submission.files for answer in answers)
        in_the_log = only.entry.details.get("email", "") if only else ""
        return page(
            "preview",
            400 if slips else 200,
            answers=answers,
            fields=form_of(only) if only else [],
            email=request.form.get("email") or in_the_log,
            carried=carried(sent.files) if has_logs else [],
            ticket=glance.ticket,
            slips=slips,
            longest=_LONGEST_PLEA,
            until=glance.received + _TIME_TO_CONFIRM,
        )


def _hand_in(contest: Contest, glance: _Glance, key: str) -> Response:
    uploading, visitors = site().uploading, site().visitors
    with uploading.turn(_TO_STORE, glance.size), open_robot(home()) as own:
        number = hand_in(own, _as_sent(contest), glance.received, key, visitors, visitor())
    with uploading.turn(_TO_ANSWER, glance.received.timestamp(), number):
        if not (submissions := answer_upload(home(), number)):
            return _stored_for_later(number)
        if wants_json():
            return _as_json({"submissions": list(map(_with_every_problem, submissions))})
        token = token_to_correct(robot(), number)
        return receipt_page(submissions, request.form.get("email", ""), token)


def receipt_page(
    submissions: Sequence[Submission], email: str, token: str = "", slips: Sequence[Problem] = ()
) -> Response:
    """With a token, the page lets its reader correct the address."""
    return page(
        "receipt",
        400 if slips else 200,
        submissions=submissions,
        email=email,
        token=token,
        slips=slips,
        mail_waits=reply_waits(robot(), email),
    )


def _stored_for_later(number: int) -> Response:
    said = note("stored-for-later", letter=number)
    if not wants_json():
        return page("stored", 202, said=said)
    pending = {"letter": number, "message": words().explain(said)}
    return _as_json({"submissions": [], "pending": pending}, 202)


def _with_every_problem(submission: Submission) -> dict[str, object]:
    problems = every_problem(home(), submission)
    listed = [problem_json(problem, words()) for problem in problems]
    return {**submission_json(submission), "problems": listed}


def _as_json(content: dict[str, object], status: int = 200) -> Response:
    return Response("".join(document(content)), status, mimetype="application/json")


def _time_of_upload(files: Sequence[File], now: datetime) -> tuple[datetime, str]:
    """Time spent over the preview costs nothing. A signed ticket says when these files came."""
    signer = URLSafeSerializer(site().secret)
    mark = [hashlib.sha256(file.data).hexdigest()[:32] for file in files]
    ticket = request.form.get("ticket", "")
    try:
        time, signed_mark, _ = signer.loads(ticket)
        if signed_mark == mark and now - datetime.fromisoformat(time) <= _TIME_TO_CONFIRM:
            return min(now, datetime.fromisoformat(time)), ticket
    except BadData:
        pass
    return now, signer.dumps([now.isoformat(), mark, uuid.uuid4().hex])
