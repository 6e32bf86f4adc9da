"""Standings, runs, publishing, the lottery, and the files to save."""

import io
from collections.abc import Sequence

from flask import Blueprint, Response, abort, g, request, send_file, url_for
from werkzeug import Response as Redirect

from robot.actions.publishing import draw_lottery, publish, publish_preliminary
from robot.errors import Problem, note
from robot.home.robot import Robot
from robot.queries.downloads import backup_of, files_of
from robot.runs.runs import final_run, preliminary_run
from robot.text import one_line
from robot.web.desk.judged import judged
from robot.web.guards import refuse
from robot.web.pages import page, paged
from robot.web.site import robot, served, site, worked_out
from robot.web.submitting import Deed, do, told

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
        rows=paged(found.ranking, 100),
        publication=robot().store.publications.of(name),
    )


@pages.post("/<name>/results")
def act(name: str) -> Redirect:
    contest, by, anyway = served(name), g.judge, "anyway" in request.form
    seed = one_line(request.form.get("seed", ""))

    def finish(robot: Robot) -> Sequence[Problem]:
        run = final_run(robot, contest, by, anyway=anyway)
        return [note("final-recorded", final=run.final), *run.warnings]

    def draw(robot: Robot) -> Sequence[Problem]:
        drawn, warnings = draw_lottery(robot, contest, seed)
        return [note("lottery-draw", seed=seed, winner=drawn.winner), *warnings]

    deeds: dict[str, Deed] = {
        "preliminary": lambda it: publish_preliminary(it, contest),
        "final": finish,
        "publish": lambda it: publish(it, contest, anyway=anyway),
        "lottery": draw,
    }
    deed = deeds.get(request.form.get("action", "")) or abort(400)
    return do(deed, url_for(".standings", name=name))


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
