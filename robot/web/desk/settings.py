"""The settings, each contest's rules, and both as text. A change is tried before it is saved."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from flask import Blueprint, Response, g, request, url_for
from werkzeug import Response as Redirect

from robot.actions.action import Judge
from robot.actions.settings import SaveSettings, consequences
from robot.errors import Problem, RobotError, UsageError, note
from robot.home.robot import Home, Robot, open_robot
from robot.queries.calendar import current
from robot.queries.effects import Move, moves_under
from robot.rule_form.draft import Draft
from robot.service.retaking import retake_logs
from robot.setup.home_files import HomeFiles, files_of_home, remarks_on
from robot.setup.rule_text import with_contest
from robot.setup.sample_logs import sample_for, scored
from robot.setup.settings_forms import staff_form, with_staff_form
from robot.toml_files import read_toml
from robot.web import rule_pages
from robot.web.clients import is_at_the_computer
from robot.web.forms import files_sent, text_of
from robot.web.pages import page, paged
from robot.web.site import home, robot, site, worked_out
from robot.web.submitting import do, told, was_sent_before

pages = Blueprint("settings", __name__)


@pages.route("/settings", methods=["GET", "POST"])
def general() -> Response | Redirect:
    def change(texts: HomeFiles) -> HomeFiles:
        contests = {"contests": request.form.getlist("contests")}
        if not contests["contests"]:
            raise UsageError("no-contest-ticked")
        own = home().settings.own_addresses
        return with_staff_form(texts, request.form, own).with_settings(contests)

    notices, form = told(), staff_form(home().settings)
    contests = [home().resources.contest(name) for name in _our_contests()]
    rounds = [
        each
        for each in current(robot(), robot().contests)
        if home().resources.is_a_round(each.name)
    ]
    return _edit(
        "desk-settings",
        change,
        None,
        notices=notices,
        form=form,
        contests=contests,
        rounds=rounds,
        is_at_the_computer=is_at_the_computer(),
    )


@pages.route("/settings/add", methods=["GET", "POST"])
def choose() -> Response:
    return rule_pages.choice("desk-choose", url_for(".contest"), home().resources, _our_contests())


@pages.route("/settings/contest", methods=["GET", "POST"])
def contest() -> Response | Redirect:
    """The form for a contest's rules. A new contest is served once it is saved."""
    if was_sent_before():
        return do(lambda _: [], url_for(".general"))
    files, by = files_of_home(home()), g.judge
    editing = rule_pages.Editing(home().resources, home().settings.forward)
    said, moves = list[Problem](), None
    if editing.is_checking and editing.draft.contest:
        changed = _with_draft(files, editing.draft, editing.beginning.adds_a_contest)
        action = SaveSettings(changed, files.mark)
        try:
            after = action.tried(Judge(robot(), by))
        except RobotError as slip:
            return editing.page("desk-contest", slips=[slip.problem], moves=None)
        said, moves = list(consequences(robot(), after)), _moves(after, editing.draft.name)
        needs_a_look = editing.awaits_a_look or (moves is not None and not editing.was_looked_at)
        if editing.is_saving and not needs_a_look:
            return do(lambda own: _save(own, action, by), url_for(".general"))
    return editing.page("desk-contest", notices=said, moves=moves)


@pages.route("/settings/trial/<name>", methods=["GET", "POST"])
def trial(name: str) -> Response:
    return rule_pages.trial("desk-trial", files_sent(), name, home().resources)


@pages.route("/settings/texts", methods=["GET", "POST"])
def as_text() -> Response | Redirect:
    name = request.form.get("contest") or home().settings.contests[-1]
    return _edit("desk-texts", lambda _: HomeFiles(text_of("settings"), text_of("rules")), name)


def _our_contests() -> list[str]:
    """Those that are served or have logs, and the others of the organizer's rule file.

    A series stands for its rounds.
    """
    own = read_toml(rules) if (rules := home().resources.rules) else {}
    known = (name for name in own if name in home().resources.contests)
    names = dict.fromkeys(
        [*home().settings.contests, *(each.name for each in robot().contests), *known]
    )
    return [
        name
        for name in names
        if name in home().settings.contests or not home().resources.is_a_round(name)
    ]


def _with_draft(files: HomeFiles, draft: Draft, is_added: bool) -> HomeFiles:
    settings = home().settings
    if is_added and draft.name not in settings.contests:
        files = files.with_settings({"contests": [*settings.contests, draft.name]})
    if draft.forward != list(settings.forward.get(draft.name, ())):
        files = files.with_settings({"forward": {draft.name: draft.forward or None}})
    return with_contest(files, draft.name, draft.table)


def _moves(after: Home, name: str) -> list[Move] | None:
    """None if the contest has no logs, or if nothing that it is judged by has changed."""
    if not robot().store.has_on_file(name) or name not in home().resources.contests:
        return None
    rules, overviews = after.resources.contest(name), site().overviews
    judged_by = rules.model_dump_json()
    if judged_by == home().resources.contest(name).model_dump_json():
        return None
    return worked_out(site().judged, judged_by, lambda own: moves_under(own, rules, overviews))


def _edit(
    template: str, change: Callable[[HomeFiles], HomeFiles], name: str | None, **context: Any
) -> Response | Redirect:
    texts, slips, trial = files_of_home(home()), [], None
    if request.method == "POST":
        try:
            action, by = SaveSettings(change(texts), request.form.get("seen", "")), g.judge
            after = action.tried(Judge(robot(), by))
            if request.form.get("action") == "save":
                return do(lambda own: _save(own, action, by), url_for(".general"))
            trial = _trial(after, name or after.settings.contests[-1])
        except RobotError as slip:
            slips = [slip.problem]
    return page(template, 400 if slips else 200, texts=texts, slips=slips, trial=trial, **context)


def _trial(after: Home, name: str) -> dict[str, Any]:
    rules = after.resources.contest(name)
    sample = text_of("sample").strip() or sample_for(robot(), rules)
    new = scored(sample, after, name)
    return {
        "rules": rules,
        "remarks": [*consequences(robot(), after), *remarks_on(after, by_key=True)],
        "sample": sample,
        "before": scored(sample, home(), name),
        "after": new,
        "lines": paged(new.review.station.qsos[:200] if new and new.review else [], 200),
    }


def _save(robot: Robot, action: SaveSettings, by: str) -> Sequence[Problem]:
    """New dates may be those of logs that were rejected, so these are looked at once more."""
    done = action.carry_out(Judge(robot, by))
    saved = replace(robot.home, settings=done.result.settings, resources=done.result.resources)
    with open_robot(saved) as renewed:
        calls = [each.call for each in retake_logs(renewed) if each.outcome != "rejected"]
    return [*done.said, note("logs-retaken", calls=calls)] if calls else done.said
