"""The settings and the rule file: tried, shown with a sample log's score, and only then saved."""

from robot.toml_files import read_toml
from dataclasses import replace
from robot.actions.action import Judge
from robot.actions.settings import SaveSettings, consequences
from robot.home.robot import open_robot
from robot.service.retaking import retake_logs
from collections.abc import Callable, Sequence
from typing import Any

from flask import Blueprint, Response, g, request, url_for
from werkzeug import Response as Redirect

from robot.errors import Problem, RobotError, UsageError, note, warning
from robot.home.robot import Home, Robot
from robot.setup.contest_copies import example_titles, first_day_in, with_copy
from robot.setup.home_files import (
    HomeFiles,
    files_of_home,
    remarks_on,
    save,
    tried,
    tried_from_afar,
)
from robot.setup.sample_logs import sample_for, scored
from robot.setup.settings_forms import contest_form, staff_form, with_contest_form, with_staff_form
from robot.web.forms import text_of
from robot.web.pages import page, paged
from robot.web.site import home, robot
from robot.web.submitting import do, told

pages = Blueprint("settings", __name__)


@pages.route("/settings", methods=["GET", "POST"])
def general() -> Response | Redirect:
    def change(texts: HomeFiles) -> HomeFiles:
        contests = {"contests": request.form.getlist("contests")}
        return with_staff_form(texts, request.form).with_settings(contests)

    notices, form = told(), staff_form(home().settings)
    own = read_toml(rules) if (rules := home().resources.rules) else {}
    others = [each for name, each in home().resources.contests.items() if name in own]
    contests = {each.name: each for each in (*robot().contests, *others)}.values()
    return _edit("desk-settings", change, None, notices=notices, form=form, contests=contests)


@pages.get("/settings/add")
def choose() -> Response:
    return page("desk-choose", known=home().resources.contests, examples=example_titles())


@pages.route("/settings/contest", methods=["GET", "POST"])
def contest() -> Response | Redirect:
    """One that is served, or the copy of another that will be once it is saved."""
    folder, resources, settings = home().folder, home().resources, home().settings
    day = first_day_in(request.args.get("day", ""))
    parent, files = request.args.get("parent", ""), files_of_home(home())
    texts, name = with_copy(files, parent, day, resources, served=settings.contests)
    is_only_edited = not day and "edit" in request.args
    if name not in settings.contests and not is_only_edited:
        texts = texts.with_settings({"contests": [*settings.contests, name]})
    rules = tried(texts, folder, resources).resources.contest(name)
    return _edit(
        "desk-contest",
        lambda _: with_contest_form(texts, rules, settings, request.form),
        name,
        form=contest_form(rules, settings),
        rules=rules,
    )


@pages.route("/settings/texts", methods=["GET", "POST"])
def as_text() -> Response | Redirect:
    name = request.form.get("contest") or home().settings.contests[-1]
    return _edit("desk-texts", lambda _: HomeFiles(text_of("settings"), text_of("rules")), name)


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
    rules, parent = after.resources.contest(name), request.args.get("parent", "")
    sample = text_of("sample").strip() or sample_for(robot(), rules, parent)
    new = scored(sample, after, name)
    return {
        "rules": rules,
        "remarks": [*consequences(robot(), after), *remarks_on(after)],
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
