"""The letters that have come."""

from collections.abc import Iterable
from dataclasses import dataclass

from flask import Blueprint, Response

from robot.actions.decisions import Decide
from robot.actions.on_letters import offered_on
from robot.entries.dossier import Dossier
from robot.entries.submission import SPOKEN, Submission
from robot.errors import Problem
from robot.judging.model import Decision
from robot.queries.differences import Difference, difference
from robot.queries.downloads import zipped
from robot.queries.stored_letters import files_of_letter, open_letter
from robot.queries.tasks import button_for
from robot.rules.contest import Contest
from robot.web.desk.results import download
from robot.web.pages import page, paged, paged_by
from robot.web.site import home, robot
from robot.web.submitting import told

pages = Blueprint("letters", __name__)


@dataclass(frozen=True)
class _Case:
    """What a letter brought for one call, beside what is on file for it."""

    submission: Submission
    contest: Contest | None
    problems: list[Problem]  # without the sender's own words, which the page quotes whole
    dossier: Dossier | None  # if the call has an entry
    difference: Difference | None
    actions: list[Decide]

    def button_for(self, action: Decide) -> str:
        return button_for(action, self.submission.outcome)


@pages.get("/letters")
def listing() -> Response:
    submissions = robot().store.submissions
    letters = paged_by(submissions.newest, submissions.count())
    return page("desk-letters", letters=letters, decided=decided_on(letters.items))


@pages.get("/letters/<int(max=1000000000):number>")
def letter(number: int) -> Response:
    notices, opened = told(), open_letter(robot(), number)
    decided = decided_on(opened.submissions)
    lines = [
        (log, number, line)
        for log in opened.logs
        for number, line in enumerate(log.text.rstrip().split("\n"), log.first_line)
    ]
    return page(
        "desk-letter",
        notices=notices,
        opened=opened,
        cases=[_case_of(each, decided.get(each.id)) for each in opened.submissions],
        decided=decided,
        lines=paged(lines, 500),
    )


@pages.get("/letters/<int(max=1000000000):number>/files")
def files(number: int) -> Response:
    return download(f"letter-{number}.zip", zipped(files_of_letter(robot(), number)))


def decided_on(submissions: Iterable[Submission]) -> dict[int, Decision]:
    return robot().store.decisions.on_submissions([each.id for each in submissions])


def _case_of(submission: Submission, standing: Decision | None) -> _Case:
    contest = home().resources.contests.get(submission.contest or "")
    dossier = robot().store.dossier(contest, submission.call or "") if contest else None
    return _Case(
        submission,
        contest,
        [problem for problem in submission.problems if problem.code not in SPOKEN],
        dossier if dossier and dossier.entry else None,
        difference(submission, dossier) if dossier else None,
        offered_on(submission, standing),
    )
