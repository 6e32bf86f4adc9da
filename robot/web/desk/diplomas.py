"""Choosing the diplomas' design and pictures. The preview is the real PDF."""

from collections.abc import Sequence
from typing import get_args

from flask import Blueprint, Response, g, request
from werkzeug import Response as Redirect

from robot.actions.action import Judge
from robot.actions.settings import SaveLook
from robot.errors import Problem
from robot.home.robot import Robot
from robot.mail.letter import File
from robot.reports.award_papers import sample_diplomas
from robot.reports.diploma_look import PICTURES, Design, signed_and_numbered
from robot.reports.judges_files import diplomas_pdf
from robot.text import one_line
from robot.web.desk.results import download
from robot.web.pages import page
from robot.web.site import home
from robot.web.submitting import do, told

pages = Blueprint("diplomas", __name__)


@pages.route("/settings/diplomas", methods=["GET", "POST"])
def edit() -> Response | Redirect:
    if request.method != "POST":
        look = home().resources.look
        has = {name: bool(look.picture(name)) for name in PICTURES}
        designs = get_args(Design)
        return page("desk-diplomas", notices=told(), look=look.settings, has=has, designs=designs)
    form, chosen = request.form, {name: request.files.get(name) for name in PICTURES}
    action, by = (
        SaveLook(
            settings={
                "club": one_line(form.get("club", "")),
                "design": form.get("design"),
                "wide": "wide" in form,
            },
            pictures={
                name: File(one_line(it.filename or ""), it.read())
                for name, it in chosen.items()
                if it
            },
            removed=[name for name in PICTURES if f"no-{name}" in form],
        ),
        g.judge,
    )

    def save(robot: Robot) -> Sequence[Problem]:
        return action.carry_out(Judge(robot, by)).said

    return do(save, request.path)


@pages.get("/settings/diplomas.pdf")
def preview() -> Response:
    resources, contest = home().resources, home().served[-1]
    words = resources.words("ru")
    samples = signed_and_numbered(
        sample_diplomas(contest, words), contest.protocol, contest.first_day
    )
    return download("diploma-sample.pdf", diplomas_pdf(samples, words, resources.look))
