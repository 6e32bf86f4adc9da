"""Handing in a log on a page: a preview, then a letter like any other."""

import hashlib
import uuid
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from flask import Blueprint, Response, request
from itsdangerous import BadData, URLSafeSerializer

from robot.checking.details_form import form_of
from robot.entries.submission import Submission
from robot.errors import Problem, error
from robot.intake.context import Answer
from robot.mail.letter import File
from robot.reports.json_output import document, problem_json, submission_json
from robot.service.uploads import CapError, Upload, UploadError, every_problem, hand_in, practise
from robot.text import one_line
from robot.web.forms import carried, details_changed, files_sent
from robot.web.guards import RefusalError, refuse, wants_json
from robot.web.pages import language, page, words
from robot.web.site import home, robot, shown, site

pages = Blueprint("upload", __name__)

_TIME_TO_CONFIRM = timedelta(hours=1)
_LONGEST_PLEA = 500


@pages.route("/<name>/upload", methods=["GET", "POST"])
def upload(name: str) -> Response:
    contest, now = shown(name), robot().now()
    if name not in home().settings.contests:
        refuse(404, "takes-no-more-logs")
    if request.method != "POST":
        return page("upload", now=now, problems=[])
    if not (files := files_sent()):
        if wants_json():
            refuse(400, "no-file")
        return page("upload", 400, now=now, problems=[error("no-file")])
    email, call = request.form.get("email", ""), request.form.get("call", "")
    plea = one_line(request.form.get("plea", ""), _LONGEST_PLEA)
    sent = Upload(contest, files, email, call, details_changed(), language(), plea)
    received, ticket = _time_of_upload(files, now)
    try:
        if wants_json():
            return _as_json(_hand_in(sent, now, uuid.uuid4().hex))
        if request.form.get("action") == "send":
            key = request.form.get("ticket") or ticket
            return page("receipt", submissions=_hand_in(sent, received, key), email=email)
        return _preview(sent, received, ticket)
    except CapError as cap:
        raise RefusalError(413 if cap.is_size else 429, cap.problem) from None
    except UploadError as slip:
        if wants_json():
            raise RefusalError(400, slip.problem) from None
        return _preview(replace(sent, sender="", details={}), received, ticket, [slip.problem])


def _preview(
    sent: Upload, received: datetime, ticket: str, slips: Sequence[Problem] = ()
) -> Response:
    with site().uploading:
        answers: list[Answer] = practise(robot(), sent, received)
    only = answers[0].receipt if len(answers) == 1 else None
    return page(
        "preview",
        400 if slips else 200,
        answers=answers,
        fields=form_of(only) if only else [],
        email=request.form.get("email") or (only.entry.details.get("email", "") if only else ""),
        carried=carried(sent.files),
        ticket=ticket,
        slips=slips,
        longest=_LONGEST_PLEA,
        until=received + _TIME_TO_CONFIRM,
    )


def _hand_in(sent: Upload, received: datetime, key: str) -> list[Submission]:
    with site().uploading:  # in turn, or they would starve a poll of the database
        return hand_in(robot(), sent, received, key)


def _as_json(submissions: Sequence[Submission]) -> Response:
    listed = [
        submission_json(it)
        | {"problems": [problem_json(problem, words()) for problem in every_problem(robot(), it)]}
        for it in submissions
    ]
    return Response("".join(document({"submissions": listed})), mimetype="application/json")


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
