"""A contest's next step, its standings, and the files to save."""

import io

from flask import Blueprint, Response, abort, g, request, send_file, url_for
from werkzeug import Response as Redirect

from robot.actions.action import Judge
from robot.actions.catalogue import actions
from robot.actions.on_contests import OnContest, Publish, RecordFinal
from robot.home.robot import Robot
from robot.judging.clubs import mergers_in
from robot.queries.downloads import (
    Shelf,
    backup_of,
    files_of,
    logs_zipped,
    shelf_of_today,
    shelves_of_versions,
    usual_version,
)
from robot.queries.next_steps import progress_of
from robot.queries.public import post_of
from robot.runs.earlier_versions import keep_earlier_versions
from robot.text import one_line
from robot.web.desk.judged import judged
from robot.web.guards import refuse
from robot.web.pages import page, paged
from robot.web.site import robot, shown, site, worked_out
from robot.web.submitting import do, told

pages = Blueprint("results", __name__)

_TYPES = {
    "pdf": "application/pdf",
    "zip": "application/zip",
    "png": "image/png",
}  # Windows would ask its registry
_IN_SPITE_OF = {"final-refused": RecordFinal, "publish-refused": Publish}


@pages.get("/<name>/results")
def standings(name: str) -> Response:
    notices, contest, now_judged = told(), shown(name), judged(name)
    overviews = site().overviews

    def shelves_of(own: Robot) -> list[Shelf]:
        keep_earlier_versions(own)
        today = overviews.judged(own, contest)
        versions = shelves_of_versions(own, contest)
        return versions if today.run.final else [*versions, shelf_of_today(today.run.results)]

    refusals = [notice.code for notice in notices if notice.code in _IN_SPITE_OF]
    return page(
        "desk-results",
        notices=notices,
        robot=robot(),
        judged=now_judged,
        progress=progress_of(robot(), contest, now_judged.summary),
        anyway=[_IN_SPITE_OF[code](name, anyway=True) for code in refusals],
        shelves=worked_out(site().judged, ("shelves", name), shelves_of),
        mergers=mergers_in(contest, (each.entry for each in now_judged.stations.values())),
        standings=paged(now_judged.ranking, 100),
    )


@pages.post("/<name>/results")
def act(name: str) -> Redirect:
    shown(name)
    kind = actions().get(request.form.get("action", ""))
    if not (kind and issubclass(kind, OnContest)):
        abort(400)
    typed = {key: one_line(value) for key, value in request.form.items()}
    action, by = kind.from_form(typed | {"contest": name}), g.judge
    return do(lambda own: action.carry_out(Judge(own, by)).said, url_for(".standings", name=name))


@pages.get("/<name>/files/<file>")
def save(name: str, file: str) -> Response:
    contest = shown(name)
    if file == "logs.zip":
        logs = worked_out(site().judged, ("logs", name), lambda own: logs_zipped(own, contest))
        return download(f"{name}-{file}", logs)
    version = request.args.get("version", usual_version(robot(), contest), type=int)
    if version not in (0, *(final.version for final in robot().store.finals.of(name))):
        abort(404)
    key = ("files", name, version)
    files = worked_out(site().judged, key, lambda own: files_of(own, contest, version))
    if file not in files:
        refuse(404, "no-such-paper")
    return download(f"{name}-v{version}-{file}" if version else f"{name}-{file}", files[file])


@pages.get("/<name>/post")
def post(name: str) -> Response:
    words = robot().staff_words
    if not (ready := post_of(robot(), shown(name), words)):
        return page("desk-post", texts=[])
    if "picture" in request.args:
        return download(f"{name}.png", ready.as_picture(words))
    return page("desk-post", texts=[ready.as_text(words), ready.as_text(words, bbcode=True)])


@pages.get("/backup")
def backup() -> Response:
    return download(f"robot-{robot().now():%Y%m%d-%H%M%S}.db", backup_of(robot()))


def download(name: str, data: bytes) -> Response:
    kind = _TYPES.get(name.rpartition(".")[2], "application/octet-stream")
    response = send_file(io.BytesIO(data), kind, as_attachment=True, download_name=name)
    response.headers["Cache-Control"] = "no-store"
    return response
