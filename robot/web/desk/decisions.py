"""Every decision: its values, then its effect on the standings, then a reason and the button."""

from collections.abc import Sequence
from dataclasses import replace

from flask import Blueprint, Response, g, request, url_for
from werkzeug import Response as Redirect

from robot.actions.action import Judge, Question
from robot.actions.catalogue import decision_in
from robot.actions.decisions import Decide, Undo
from robot.actions.on_entries import OnEntry, Set
from robot.errors import Problem, RobotError, UsageError, error
from robot.home.robot import Robot
from robot.judging.precedence import replacements
from robot.queries.effects import effect_of
from robot.web.forms import reason_typed, team_typed
from robot.web.pages import page, paged
from robot.web.site import home, robot, shown, site, worked_out
from robot.web.submitting import do, told, was_sent_before

pages = Blueprint("decisions", __name__)


@pages.get("/decisions")
def listing() -> Response:
    notices, every = told(), robot().store.decisions.listing()
    listed = paged(every[::-1])
    return page("desk-decisions", notices=notices, decisions=listed, replaced=replacements(every))


@pages.get("/decide")
def preview() -> Response:
    action = decision_in(request.args)
    if isinstance(action, Set):
        try:
            team = team_typed(request.args, shown(action.contest))
        except UsageError as slip:
            return _preview(action, [slip.problem])
        action = replace(action, value=team or action.value)
    return _preview(action, [])


@pages.post("/decide")
def record() -> Response | Redirect:
    action, name = decision_in(request.form), g.judge
    reason, seen = reason_typed(), request.form.get("seen", "")
    if not was_sent_before():
        if not reason:
            return _preview(action, [error("no-reason")])
        if seen != action.state_seen(robot()):
            return _preview(action, [error("effect-is-stale")])

    def decide(robot: Robot) -> Sequence[Problem]:
        with robot.store.transaction():
            if seen != action.state_seen(robot):
                raise UsageError("effect-is-stale")
            return action.carry_out(Judge(robot, name, reason)).said

    return do(decide, _back_from(action))


def _preview(action: Decide, mistakes: list[Problem]) -> Response:
    """The action's effect; or its questions, while its values are lacking or will not do."""
    if isinstance(action, OnEntry):
        shown(action.contest)
    effect, seen = None, action.state_seen(robot())
    if action.is_whole:
        overviews = site().overviews
        try:
            effect = worked_out(
                site().judged, action, lambda own: effect_of(own, action, overviews)
            )
        except RobotError as refusal:
            mistakes = [*mistakes, refusal.problem]
    if effect and effect.done.contest in home().resources.contests:
        g.contest = home().resources.contest(effect.done.contest or "")
    questions = [] if effect else _questions_of(action)
    asked = {question.name for question in questions}
    return page(
        "desk-decide",
        400 if mistakes else 200,
        action=action,
        effect=effect,
        warnings=[said for said in effect.done.said if said.severity != "note"] if effect else [],
        questions=questions,
        known={name: value for name, value in action.form.items() if name not in asked},
        slips=mistakes,
        seen=seen,
        back=_back_from(action),
    )


def _questions_of(action: Decide) -> Sequence[Question]:
    try:
        return action.questions(robot())
    except UsageError:  # it has no entry to ask about, which the page says already
        return []


def _back_from(action: Decide) -> str:
    if isinstance(action, OnEntry) and action.call:
        return url_for("entries.entry", name=action.contest, call=action.call)
    return url_for("decisions.listing" if isinstance(action, Undo) else "tasks.listing")
