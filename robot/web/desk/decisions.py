"""Every decision: its values, then its effect on the standings, then a reason and the button."""

from collections.abc import Sequence

from flask import Blueprint, Response, g, request, url_for
from werkzeug import Response as Redirect

from robot.actions.decisions import Judge
from robot.actions.orders import Order, state_seen
from robot.actions.typed_values import correctable
from robot.entries.details import SETTABLE
from robot.errors import Problem, RobotError, UsageError, error, note
from robot.home.robot import Robot
from robot.judging.model import Decision
from robot.notices.decisions import caveats
from robot.queries.overview import Effect, effect_of
from robot.text import one_line
from robot.web.desk.judged import judged, overview
from robot.web.pages import page, paged
from robot.web.site import robot, served, site, worked_out
from robot.web.submitting import do, form_key, told

pages = Blueprint("decisions", __name__)


@pages.get("/decisions")
def listing() -> Response:
    return page("desk-decisions", notices=told(), decisions=paged(overview().decisions))


@pages.get("/decide")
def preview() -> Response:
    return _preview(Order.of(request.args), [])


@pages.post("/decide")
def record() -> Response | Redirect:
    order, name = Order.of(request.form), g.judge
    reason, seen = one_line(request.form.get("reason", ""), 1000), request.form.get("seen", "")
    if not site().deeds.started(form_key()):
        if not reason.strip("…. "):
            return _preview(order, [error("no-reason")])
        if seen != state_seen(robot(), order):
            return _preview(order, [error("effect-is-stale")])

    def decide(robot: Robot) -> Sequence[Problem]:
        with robot.store.transaction():
            if seen != state_seen(robot, order):
                raise UsageError("effect-is-stale")
            decision = order.carry_out(Judge(robot, name, reason))
            return [note("decision-line", d=decision), *caveats(robot, decision)]

    return do(decide, _back_from(order))


def _preview(order: Order, slips: list[Problem]) -> Response:
    contest = served(order.values["contest"]) if "contest" in order.values else None
    effect: Effect[Decision] | None = None
    seen = state_seen(robot(), order)
    if order.is_whole:
        before = overview()
        try:
            effect = worked_out(
                site().judged,
                (order.kind, *order.values.items()),
                lambda it: effect_of(it, before, order.carry_out, lambda done: done.contest),
            )
        except RobotError as slip:
            slips = [*slips, slip.problem]
    call = order.values.get("call", "")
    return page(
        "desk-decide",
        400 if slips else 200,
        order=order,
        effect=effect,
        caveats=caveats(robot(), effect.done) if effect else [],
        slips=slips,
        seen=seen,
        station=judged(contest.name).stations.get(call) if contest else None,
        settable=SETTABLE,
        correctable=correctable(contest) if contest else [],
        back=_back_from(order),
    )


def _back_from(order: Order) -> str:
    if order.values.keys() >= {"contest", "call"}:
        return url_for("entries.entry", name=order.values["contest"], call=order.values["call"])
    return url_for("decisions.listing" if order.kind == "undo" else "tasks.listing")
