"""Taking again the logs that were rejected for their dates, once a served contest has those."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta

from robot.checking.review import Review, why_unusable
from robot.checking.routing import route
from robot.entries.details import make_entry
from robot.entries.logbooks import fitted
from robot.entries.submission import Submission
from robot.errors import note
from robot.home.robot import Robot
from robot.rules.contest import Contest
from robot.service.answering import NoLongerReadError, answer_again

_FOR_THEIR_DATES = ("no-qso-in-period", "unknown-contest")
_DAY = timedelta(days=1)


def retake_logs(robot: Robot) -> list[Submission]:
    """Each keeps its receipt time, and its sender gets a new answer. A judge's decision stands."""
    store, retaken = robot.store, []
    rejected = store.unsettled("rejected")
    for number in [each.id for each in rejected if _may_fit_now(each, robot.home.served)]:
        with suppress(NoLongerReadError), store.transaction():
            if number in store.decisions.settled_submissions():
                continue
            submission = store.submissions.find(number)
            if submission and _fits_now(submission, robot):
                answered = answer_again(robot, submission)
                outcomes = [(each.outcome, each.call) for each in answered]
                facts = {"number": submission.letter, "sender": submission.sender}
                robot.log(note("log-letter", outcomes=outcomes, **facts))
                retaken += answered
    return retaken


def _may_fit_now(rejected: Submission, served: Sequence[Contest]) -> bool:
    """A quick look at the dates that its notice named, without reading the log."""
    reasons = [problem for problem in rejected.problems if problem.code in _FOR_THEIR_DATES]
    days = [date.fromisoformat(day) for reason in reasons for day in reason.facts["dates"]]
    return any(
        contest.start.date() - _DAY <= day <= contest.end.date() + _DAY
        for contest in served
        for day in days
    )


def _fits_now(rejected: Submission, robot: Robot) -> bool:
    """An upload is only ever for the contest on whose page it was handed in."""
    served, atlas = robot.home.served, robot.resources.atlas
    if rejected.way == "upload":
        served = [contest for contest in served if contest.name == rejected.contest]
    logs = [file.log for file in rejected.files]
    if not (logs and (contest := route(logs, served, rejected.received))):
        return False
    entry = make_entry([fitted(log, contest, rejected.call or "") for log in logs], contest, atlas)
    return why_unusable(Review(entry, contest, atlas)) is None
