"""Seasons, results from elsewhere, and letters to earlier entrants."""

from typing import Any

from flask import Blueprint, Response, abort, g, request, url_for
from werkzeug import Response as Redirect

from robot.actions.action import Judge
from robot.actions.on_seasons import Announce, ImportResults, Remind
from robot.actions.settings import SaveSettings
from robot.errors import RobotError, error
from robot.home.robot import Robot
from robot.reports.judges_files import judges_files
from robot.seasons.adding_up import club_table, standings_of
from robot.seasons.papers import cell_of, papers_of
from robot.setup.home_files import files_of_home
from robot.setup.season_form import season_form, with_season
from robot.web.desk.results import download
from robot.web.forms import files_sent
from robot.web.pages import page, words
from robot.web.site import home, robot, shown, site, worked_out
from robot.web.submitting import do, told, was_sent_before

pages = Blueprint("seasons", __name__)


@pages.get("/seasons/<name>")
def season(name: str) -> Response:
    notices, rules = told(), home().resources.season(name)

    def add_up(own: Robot) -> dict[str, Any]:
        standings = standings_of(own, rules)
        clubs = club_table(own, standings)
        return {"standings": standings, "clubs": clubs, "made": papers_of(own, standings, clubs)}

    found = worked_out(site().judged, ("season", name, robot().now().date()), add_up)
    made = found["made"]
    papers = ["protocol.pdf", "protocol.xlsx"]
    papers += ["awards.pdf", "awards.xlsx"] if made.awards else []
    papers += ["diplomas.pdf"] if made.diplomas else []
    if not (wanted := request.args.get("file")):
        return page("season", notices=notices, cell_of=cell_of, papers=papers, **found)
    if wanted not in papers:
        abort(404)
    files = judges_files(made, home().resources.words("ru"), home().resources.look)
    return download(f"{name}-{wanted}", next(file.data for file in files if file.name == wanted))


@pages.route("/settings/season", methods=["GET", "POST"])
def edit() -> Response | Redirect:
    resources, name, by = home().resources, request.args.get("name", ""), g.judge
    files, slips = files_of_home(home()), []
    if was_sent_before():
        return do(lambda _: [], url_for("settings.general"))
    if request.method == "POST":
        try:
            changed = with_season(files, name, request.form.to_dict(flat=False), resources, words())
            action = SaveSettings(changed, request.form.get("seen", ""))
            action.tried(Judge(robot(), by))
            return do(
                lambda own: action.carry_out(Judge(own, by)).said, url_for("settings.general")
            )
        except RobotError as slip:
            slips = [slip.problem]
    typed = request.form.to_dict(flat=False) or season_form(
        resources.season(name) if name else None
    )
    names = dict.fromkeys([*home().settings.contests, *typed.get("of", []), *resources.series])
    others = [each for each in robot().contests if not resources.is_a_round(each.name)]
    choices = {
        each.name: each
        for each in (*(resources.contests[it] for it in names if it in resources.contests), *others)
    }
    status = 400 if slips else 200
    return page(
        "desk-season", status, typed=typed, choices=choices, name=name, files=files, slips=slips
    )


@pages.get("/<name>/write/<any(remind, announce):kind>")
def write(name: str, kind: str) -> Response:
    """Who would be written to. The button is the contest's own action."""
    shown(name)
    action = Remind(name) if kind == "remind" else Announce(name)
    return page(
        "desk-write",
        action=action,
        recipients=worked_out(site().judged, object(), action.recipients),
    )


@pages.route("/<name>/import", methods=["GET", "POST"])
def import_results(name: str) -> Response | Redirect:
    shown(name)
    if request.method != "POST":
        return page("desk-import", notices=told())
    if not (files := files_sent()):
        return page("desk-import", 400, slips=[error("no-file")])
    action, by = ImportResults(name, files[0]), g.judge
    return do(lambda own: action.carry_out(Judge(own, by)).said, request.path)
