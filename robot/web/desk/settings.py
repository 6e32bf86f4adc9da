"""The settings and the rule file: tried, shown with a sample log's score, and only then saved."""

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

    return _edit("desk-settings", change, None, notices=told(), form=staff_form(home().settings))


@pages.get("/settings/add")
def choose() -> Response:
    return page("desk-choose", known=home().resources.contests, examples=example_titles())


@pages.route("/settings/contest", methods=["GET", "POST"])
def contest() -> Response | Redirect:
    """One that is served, or the copy of another that will be once it is saved."""
    folder, resources, settings = home().folder, home().resources, home().settings
    day = first_day_in(request.args.get("day", ""))
    texts, name = with_copy(files_of_home(home()), request.args.get("parent", ""), day, resources)
    if name not in settings.contests:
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
            changed, by = change(texts), g.judge
            after = tried_from_afar(changed, home(), by)
            _refuse_if_edited(robot(), seen := request.form.get("seen", ""))
            if request.form.get("action") == "save":
                return do(lambda it: _save(it, changed, seen, by), url_for(".general"))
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
        "remarks": list(remarks_on(after)),
        "sample": sample,
        "before": scored(sample, home(), name),
        "after": new,
        "lines": paged(new.review.station.qsos[:200] if new and new.review else [], 200),
    }


def _save(robot: Robot, texts: HomeFiles, seen: str, by: str) -> Sequence[Problem]:
    _refuse_if_edited(robot, seen)
    save(texts, after := tried_from_afar(texts, robot.home, by))
    dossiers = (it for contest in after.served for it in robot.store.dossiers(contest))
    calls = sorted({it.call for it in dossiers if it.no_longer_late})
    waiting = [warning("late-logs-to-accept", calls=calls)] if calls else []
    return [note("saved"), *waiting, *remarks_on(after)]


def _refuse_if_edited(robot: Robot, seen: str) -> None:
    if seen != files_of_home(robot.home).mark:
        raise UsageError("edited-meanwhile")
