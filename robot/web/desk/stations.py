"""Erasing a station's details, or hiding its name: what will happen, and then the button."""

from flask import Blueprint, Response, abort, g, request, url_for
from werkzeug import Response as Redirect

from robot.actions.action import Judge
from robot.actions.catalogue import actions
from robot.actions.on_details import Erase, OnStation
from robot.errors import error
from robot.web.forms import reason_typed
from robot.web.pages import page
from robot.web.site import robot
from robot.web.submitting import do

pages = Blueprint("stations", __name__)


@pages.route("/station", methods=["GET", "POST"])
def act() -> Response | Redirect:
    kind = actions().get(request.values.get("kind", ""))
    if not (kind and issubclass(kind, OnStation)):
        abort(404)
    action, name, reason = kind.from_form(request.values), g.judge, reason_typed()
    is_sent, needs_a_reason = request.method == "POST", isinstance(action, Erase)
    if is_sent and (reason or not needs_a_reason):
        return do(
            lambda own: action.carry_out(Judge(own, name, reason)).said, url_for("tasks.listing")
        )
    return page(
        "desk-station",
        400 if is_sent else 200,
        action=action,
        warnings=action.warnings(robot()),
        needs_a_reason=needs_a_reason,
        slips=[error("no-reason")] if is_sent else [],
    )
