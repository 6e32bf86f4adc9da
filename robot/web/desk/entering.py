"""Entering a log that came on paper, or as a file by some other way."""

import csv
import hashlib
import io
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC

from flask import Blueprint, Response, g, request, url_for
from werkzeug import Response as Redirect

from robot.actions.action import Done, Judge
from robot.actions.entering import Enter, EnterFiles, EnterPaper
from robot.actions.typed_dates import parse_moment
from robot.entries.details import SETTABLE
from robot.entries.submission import Submission
from robot.errors import Problem, RobotError, UsageError, error
from robot.home.robot import Robot
from robot.judging.results import Results
from robot.mail.letter import File
from robot.queries.effects import Effect, effect_of
from robot.queries.paper_logs import as_typed
from robot.reports.blank_sheet import blank_sheet
from robot.reports.check_reports import report_on
from robot.rules.contest import Contest
from robot.web.desk.results import download
from robot.web.forms import carried, details_changed, files_sent, reason_typed
from robot.web.pages import page, words
from robot.web.site import robot, shown, site, worked_out
from robot.web.submitting import do, was_sent_before

pages = Blueprint("entering", __name__)

_SPARE_ROWS = 15
_MOST_LOSSES = 100


@dataclass(frozen=True)
class _Form:
    """What the page holds: as it was sent, or as an entered log was typed, or nothing yet."""

    contest: Contest
    way: str
    is_a_listeners: bool
    replaces: int  # the letter of the paper log that is being corrected
    values: dict[str, str]
    rows: list[list[str]]
    files: list[File]

    @property
    def headings(self) -> list[str]:
        return _headings(self.is_a_listeners)

    @property
    def detail_keys(self) -> list[str]:
        intake = self.contest.intake
        keys: list[str] = [
            "name",
            "address",
            "email",
            *intake.required,
            *intake.wanted,
            "operators",
            "club",
        ]
        keys += [name.removeprefix("detail-") for name in self.values if name.startswith("detail-")]
        return [key for key in dict.fromkeys(keys) if key in (*SETTABLE, "club")]

    @property
    def marks(self) -> dict[str, str]:
        """Of all that is to be entered, so that only what was shown can be."""
        typed = [self.values.get(key) for key in ("call", "when", "zone")]
        seen = [typed, details_changed(self.contest), carried(self.files)]
        return {"seen": _mark(seen), "seen-rows": _mark(self.rows)}

    def action(self) -> Enter:
        """Raises at the first thing that is lacking."""
        contest, details, call = (
            self.contest,
            details_changed(self.contest),
            self.values.get("call", ""),
        )
        is_paper = self.way == "paper"
        if is_paper and not call.strip():
            raise UsageError("no-call-typed")
        if (self.files and self.rows) or (is_paper and len(self.files) > 1):
            raise UsageError("sheet-or-rows")
        if not (self.files or self.rows):
            raise UsageError("no-rows-typed" if is_paper else "no-file")
        if not (zone := {"UTC": UTC, "local": contest.zone}.get(self.values.get("zone", ""))):
            raise UsageError("no-zone")
        when = parse_moment(self.values.get("when", ""), zone)
        if not is_paper:
            return EnterFiles(contest.name, details, self.files, when)
        sheet = _sheet([self.headings, *self.rows]) if self.rows else self.files[0]
        first_row = 2 if self.rows else 1  # the page does not number its headings
        return EnterPaper(
            contest.name, details, sheet, call, when.date(), zone, first_row, self.replaces
        )


@dataclass(frozen=True)
class _Preview:
    effect: Effect[list[Submission]]
    losses: dict[str, list[tuple[int, str, str]]]  # by call: a line's number, its text, and why

    @property
    def warnings(self) -> list[Problem]:
        return [said for said in self.effect.done.said if said.code == "name-not-in-full"]

    @property
    def has_unread_lines(self) -> bool:
        problems = (problem for each in self.effect.done.result for problem in each.problems)
        return any(problem.line for problem in problems)


@pages.route("/<name>/enter/<any(paper, file):way>", methods=["GET", "POST"])
def enter(name: str, way: str) -> Response | Redirect:
    form, preview, mistakes = _form_of(shown(name), way), None, list[Problem]()
    if request.method == "POST":
        try:
            action, is_to_enter = form.action(), request.form.get("action") == "enter"
            if is_to_enter and was_sent_before():
                return _entered(action)
            preview = _preview_of(action)
            if is_to_enter and not (mistakes := _why_not_yet(form, preview)):
                return _entered(action)
        except RobotError as mistake:
            mistakes = [mistake.problem]
    return page(
        "desk-enter",
        400 if mistakes else 200,
        form=form,
        rows=form.rows + [[""] * len(form.headings)] * _SPARE_ROWS,
        carried=[] if form.rows else carried(form.files),
        preview=preview,
        slips=mistakes,
    )


@pages.get("/<name>/blank.xlsx")
def blank(name: str) -> Response:
    return download(f"{name}.xlsx", blank_sheet(shown(name), "listener" in request.args, words()))


def _form_of(contest: Contest, way: str) -> _Form:
    letter = request.args.get("letter", 0, type=int) if way == "paper" else 0
    typed = as_typed(robot(), contest, letter) if 0 < letter < 10**9 else None
    is_a_listeners = typed.is_a_listeners if typed else "listener" in request.args
    headings = _headings(is_a_listeners)
    if typed and request.method != "POST":
        values = {f"detail-{key}": value for key, value in typed.details.items()}
        zone = "UTC" if typed.is_in_utc else "local"
        values |= {"call": typed.call, "when": typed.postmark.isoformat(), "zone": zone}
        return _Form(contest, way, is_a_listeners, letter, values, typed.rows(headings), [])
    cells = request.form.getlist("cell")
    rows = [cells[at : at + len(headings)] for at in range(0, len(cells), len(headings))]
    rows = [row for row in rows if any(cell.strip() for cell in row)]
    replaces = letter if typed else 0
    return _Form(contest, way, is_a_listeners, replaces, request.form.to_dict(), rows, files_sent())


def _preview_of(action: Enter) -> _Preview:
    overviews, language = site().overviews, words()
    losses: dict[str, list[tuple[int, str, str]]] = {}

    def note_the_losses(done: Done[list[Submission]], results: Results) -> None:
        calls = {submission.call for submission in done.result}
        for station in (each for each in results.stations if each.call in calls):
            lost = report_on(station, results, language).losses[:_MOST_LOSSES]
            losses[station.call] = [(each.qso.line, each.qso.text, each.reason) for each in lost]

    def preview(own: Robot) -> _Preview:
        return _Preview(effect_of(own, action, overviews, note_the_losses), losses)

    return worked_out(site().judged, object(), preview)


def _why_not_yet(form: _Form, preview: _Preview) -> list[Problem]:
    """A cell that has been mended needs no second look, if every row now reads."""
    changed = {name for name, mark in form.marks.items() if request.form.get(name) != mark}
    if "seen" in changed or (changed and preview.has_unread_lines):
        return [error("effect-is-stale")]
    return [] if reason_typed() else [error("no-reason")]


def _entered(action: Enter) -> Redirect:
    name, reason = g.judge, reason_typed()
    then = url_for("entries.listing", name=action.contest)
    return do(lambda own: action.carry_out(Judge(own, name, reason)).said, then)


def _headings(is_a_listeners: bool) -> list[str]:
    return words().say_each("blank-columns", listener=is_a_listeners)


def _mark(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()


def _sheet(rows: Sequence[Sequence[str]]) -> File:
    text = io.StringIO()
    csv.writer(text, delimiter=";").writerows(rows)
    return File("paper.csv", text.getvalue().encode("utf-8-sig", errors="replace"))
