"""Setting and testing the club's hosting, on the robot's own computer."""

from collections.abc import Sequence
from dataclasses import replace
from urllib.parse import urlencode

from flask import Blueprint, Response, request
from werkzeug import Response as Redirect

from robot.errors import Problem, RobotError, note
from robot.home.robot import Robot, open_robot
from robot.hosting.copying import copy_to_hosting
from robot.setup.hosting_form import hosting_form, save_hosting
from robot.web.clients import is_at_the_computer
from robot.web.guards import refuse
from robot.web.pages import page
from robot.web.site import home
from robot.web.submitting import do, told

pages = Blueprint("hosting", __name__)


@pages.route("/settings/hosting", methods=["GET", "POST"])
def edit() -> Response | Redirect:
    if not is_at_the_computer():
        refuse(403, "only-at-this-computer")
    if request.method != "POST":
        hosting = home().settings.hosting
        typed = hosting_form(hosting) | {
            key: request.args[key] for key in request.args if key != "done"
        }
        return page("desk-hosting", notices=told(), form=typed, is_on=bool(hosting))
    typed = request.form.to_dict()

    def save(robot: Robot) -> Sequence[Problem]:
        try:
            after, said = save_hosting(robot.home, typed)
        except RobotError as slip:
            return [slip.problem, note("nothing-is-saved")]
        with open_robot(replace(robot.home, settings=after.settings)) as renewed:
            return [*said, *copy_to_hosting(renewed)]

    kept = {key: typed.get(key, "") for key in hosting_form(None)}
    return do(save, f"{request.path}?{urlencode(kept)}", is_an_errand=True)
