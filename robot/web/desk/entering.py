"""Entering a log that came on paper, or as a file by some other way."""

import csv
import hashlib
import io
from collections.abc import Callable, Sequence
from datetime import UTC

from flask import Blueprint, Response, g, request, url_for
from werkzeug import Response as Redirect

from robot.actions.action import Judge
from robot.actions.entering import Enter, EnterFiles, EnterPaper
from robot.actions.typed_dates import parse_moment
from robot.errors import Problem, RobotError, UsageError, error
from robot.home.robot import Robot
from robot.mail.letter import File
from robot.queries.effects import effect_of
from robot.reports.blank_sheet import blank_sheet
from robot.rules.contest import Contest
from robot.text import one_line
from robot.web.desk.judged import overview
from robot.web.desk.results import download
from robot.web.forms import carried, details_changed, files_sent
from robot.web.pages import page, words
from robot.web.site import served, site, worked_out
from robot.web.submitting import do

pages = Blueprint("entering", __name__)

_SPARE_ROWS = 15


@pages.route("/<name>/enter/<any(paper, file):way>", methods=["GET", "POST"])
def enter(name: str, way: str) -> Response | Redirect:
    contest, listener = served(name), "listener" in request.args
    headings = words().say_each("blank-columns", listener=listener)
    cells, files = request.form.getlist("cell"), files_sent()
    rows = [cells[at : at + len(headings)] for at in range(0, len(cells), len(headings))]
    rows = [row for row in rows if any(cell.strip() for cell in row)]
    effect, slips, seen = None, [], _mark_of([*files, _sheet(rows)])
    if request.method == "POST":
        try:
            if (files and rows) or (way == "paper" and len(files) > 1):
                raise UsageError("sheet-or-rows")
            act = _entering(contest, way, [_sheet([headings, *rows])] if rows else files)
            if request.form.get("action") == "enter":
                is_as_shown = request.form.get("seen") == seen
                if is_as_shown and request.form.get("reason", "").strip():
                    return do(_with_reason(act), url_for("entries.listing", name=name))
                slips = [error("no-reason" if is_as_shown else "effect-is-stale")]
            before = overview()
            effect = worked_out(site().judged, object(), lambda it: effect_of(it, act, before))
        except RobotError as slip:
            slips = [slip.problem]
    return page(
        "desk-enter",
        400 if slips else 200,
        way=way,
        listener=listener,
        headings=headings,
        rows=rows + [[""] * len(headings)] * _SPARE_ROWS,
        files=[] if rows else files,
        carried=[] if rows else carried(files),
        effect=effect,
        seen=seen,
        slips=slips,
    )


@pages.get("/<name>/blank.xlsx")
def blank(name: str) -> Response:
    return download(f"{name}.xlsx", blank_sheet(served(name), "listener" in request.args, words()))


def _entering(contest: Contest, way: str, files: Sequence[File]) -> Enter:
    if not files:
        raise UsageError("no-file")
    if not (zone := {"UTC": UTC, "local": contest.zone}.get(request.form.get("zone", ""))):
        raise UsageError("no-zone")
    when, call = parse_moment(request.form.get("when", ""), zone), request.form.get("call", "")
    details = details_changed()
    if way == "file":
        return EnterFiles(contest.name, details, files, when)
    return EnterPaper(contest.name, details, files[0], call, when.date(), zone)


def _with_reason(action: Enter) -> Callable[[Robot], Sequence[Problem]]:
    name, reason = g.judge, one_line(request.form["reason"], 1000)
    return lambda robot: action.carry_out(Judge(robot, name, reason)).said


def _mark_of(files: Sequence[File]) -> str:
    """Of all that is to be entered, so that only what was shown can be."""
    typed = [request.form.get(key) for key in ("call", "when", "zone")]
    return hashlib.sha256(ascii([typed, details_changed(), carried(files)]).encode()).hexdigest()


def _sheet(rows: Sequence[Sequence[str]]) -> File:
    text = io.StringIO()
    csv.writer(text, delimiter=";").writerows(rows)
    return File("paper.csv", text.getvalue().encode("utf-8-sig", errors="replace"))
