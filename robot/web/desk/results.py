"""Standings, runs, publishing, the lottery, and the files to save."""

import io

from flask import Blueprint, Response, abort, g, request, send_file, url_for
from werkzeug import Response as Redirect

from robot.actions.action import Judge
from robot.actions.catalogue import actions
from robot.actions.on_contests import OnContest
from robot.queries.downloads import backup_of, files_of
from robot.runs.runs import preliminary_run
from robot.text import one_line
from robot.web.desk.judged import judged
from robot.web.guards import refuse
from robot.web.pages import page, paged
from robot.web.site import robot, served, site, worked_out
from robot.web.submitting import do, told

pages = Blueprint("results", __name__)

_TYPES = {"pdf": "application/pdf", "zip": "application/zip"}  # Windows would ask its registry


@pages.get("/<name>/results")
def standings(name: str) -> Response:
    notices, found = told(), judged(name)
    return page(
        "desk-results",
        notices=notices,
        judged=found,
        now=robot().now(),
        standings=paged(found.ranking, 100),
        publication=robot().store.publications.of(name),
    )


@pages.post("/<name>/results")
def act(name: str) -> Redirect:
    served(name)
    kind = actions().get(request.form.get("action", ""))
    if not (kind and issubclass(kind, OnContest)):
        abort(400)
    typed = {key: one_line(value) for key, value in request.form.items()}
    action, by = kind.from_form(typed | {"contest": name}), g.judge
    return do(lambda own: action.carry_out(Judge(own, by)).said, url_for(".standings", name=name))


@pages.get("/<name>/files/<file>")
def save(name: str, file: str) -> Response:
    served(name)
    files = worked_out(
        site().judged,
        ("files", name),
        lambda it: files_of(it, preliminary_run(it, it.resources.contest(name))),
    )
    if file not in files:
        refuse(404, "no-such-paper")
    return download(f"{name}-{file}", files[file])


@pages.get("/backup")
def backup() -> Response:
    return download(f"robot-{robot().now():%Y%m%d-%H%M%S}.db", backup_of(robot()))


def download(name: str, data: bytes) -> Response:
    kind = _TYPES.get(name.rpartition(".")[2], "application/octet-stream")
    response = send_file(io.BytesIO(data), kind, as_attachment=True, download_name=name)
    response.headers["Cache-Control"] = "no-store"
    return response
