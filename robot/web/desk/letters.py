"""The letters that have come."""

from flask import Blueprint, Response

from robot.queries.differences import difference
from robot.queries.downloads import zipped
from robot.queries.stored_letters import files_of_letter, open_letter
from robot.web.desk.judged import overview
from robot.web.desk.results import download
from robot.web.pages import page, paged
from robot.web.site import home, robot
from robot.web.submitting import told

pages = Blueprint("letters", __name__)


@pages.get("/letters")
def listing() -> Response:
    found = overview()
    return page("desk-letters", letters=paged(found.letters), decided=found.decided)


@pages.get("/letters/<int(max=1000000000):number>")
def letter(number: int) -> Response:
    opened, cases = open_letter(robot(), number), []
    for it in opened.submissions:
        contest = home().resources.contests.get(it.contest or "")
        dossier = robot().store.dossier(contest, it.call) if contest and it.call else None
        cases.append((it, dossier, difference(it, dossier) if dossier else None))
    lines = [
        (log, number, line)
        for log in opened.logs
        for number, line in enumerate(log.text.rstrip().split("\n"), log.first_line)
    ]
    decided = overview().decided
    return page(
        "desk-letter",
        notices=told(),
        opened=opened,
        cases=cases,
        decided=decided,
        lines=paged(lines, 500),
    )


@pages.get("/letters/<int(max=1000000000):number>/files")
def files(number: int) -> Response:
    return download(f"letter-{number}.zip", zipped(files_of_letter(robot(), number)))
