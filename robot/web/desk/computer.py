"""Starting at logon, stopping, and the recent log, on the robot's own computer."""

from flask import Blueprint, Response, abort, redirect, request, url_for
from werkzeug import Response as Redirect

from robot.home.journal import recent_lines
from robot.upkeep import autostart
from robot.web.clients import is_at_the_computer
from robot.web.guards import refuse
from robot.web.pages import page
from robot.web.site import home

pages = Blueprint("computer", __name__)

_LINES_SHOWN = 100


@pages.before_request
def _refuse_other_computers() -> None:
    if not is_at_the_computer():
        refuse(403, "only-at-this-computer")


@pages.get("/computer")
def state() -> Response:
    return page(
        "desk-computer",
        can_start_at_logon=_can_start_at_logon(),
        starts_at_logon=autostart.is_on(home().folder),
        lines=recent_lines(home().folder, _LINES_SHOWN)[::-1],
    )


@pages.post("/computer")
def act() -> Response | Redirect:
    match request.form.get("action"):
        case "stop":
            farewell = page("desk-stopped")
            farewell.call_on_close(home().stopping.set)
            return farewell
        case "start-at-logon" if _can_start_at_logon():
            autostart.turn_on(home().folder)
        case "start-by-hand":
            autostart.turn_off(home().folder)
        case _:
            abort(400)
    return redirect(url_for(".state"), 303)


def _can_start_at_logon() -> bool:
    return autostart.IS_POSSIBLE and not home().is_a_demo
