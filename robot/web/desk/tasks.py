"""Where each contest stands, and what needs a person now."""

from flask import Blueprint, Response

from robot.queries.calendar import by_year, current
from robot.queries.next_steps import progress_of
from robot.queries.tasks import desk_tasks, submission_behind
from robot.web.desk.judged import summaries
from robot.web.desk.mail import state_of_the_mail
from robot.web.pages import page, paged
from robot.web.site import robot
from robot.web.submitting import told

pages = Blueprint("tasks", __name__)

_CONTESTS_A_PAGE = 6


@pages.get("/")
def listing() -> Response:
    notices, known, now = told(), summaries(), robot().now()
    every = [contest for contest in robot().contests if contest.name in known]
    contests = current(robot(), every)
    others = [each for each in every if each.name not in {contest.name for contest in contests}]
    contests.sort(key=lambda contest: (known[contest.name].is_settled, abs(now - contest.deadline)))
    shown = paged(contests, _CONTESTS_A_PAGE, "contests")
    of_entries = [task for summary in known.values() for task in summary.tasks]
    findings = [task for summary in known.values() for task in summary.findings]
    tasks = paged(desk_tasks(robot(), of_entries, findings), 20)
    return page(
        "desk",
        notices=notices,
        contests=shown,
        progress=[progress_of(robot(), contest, known[contest.name]) for contest in shown.items],
        summaries=known,
        past=by_year(each for each in others if each.start <= now),
        coming=[each for each in others if each.start > now],
        tasks=tasks,
        cases=[(task, submission_behind(task, robot())) for task in tasks.items],
        mail=state_of_the_mail(),
    )
