"""Logs that did not come by mail: files that a judge was handed, and paper logs."""

import uuid
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, date, datetime, time, tzinfo

from robot.actions.decisions import Judge, checked_value
from robot.checking.batches import Batch, batches_of
from robot.checking.review import Review, why_unusable
from robot.entries.details import Stated, make_entry
from robot.entries.submission import Submission, Way
from robot.errors import RobotError, UsageError, error
from robot.intake.taking import take
from robot.judging.model import Decision
from robot.logs.paper.reader import Paper, read_paper
from robot.mail.addresses import canonical
from robot.mail.arrivals import Arrival
from robot.mail.letter import File
from robot.radio.calls import is_call, latin
from robot.rules.contest import Contest
from robot.runs.log_files import Skipped, logs_of
from robot.unpacking.search import Found


def enter_files(
    judge: Judge,
    contest: Contest,
    files: Iterable[File],
    received: datetime,
    details: Mapping[str, str],
) -> list[Submission]:
    unread: Skipped = []
    limits = judge.robot.settings.limits
    found = [item for file in files for item in logs_of(file, limits, unread)]
    if not found:
        raise RobotError(unread[0][1].code, **unread[0][1].facts)
    return _enter(judge, contest, found, "judge", received, received > contest.deadline, details)


def enter_paper(
    judge: Judge,
    contest: Contest,
    sheet: File,
    call: str,
    postmark: date,
    zone: tzinfo,
    details: Mapping[str, str],
) -> list[Submission]:
    if not contest.takes_paper:
        raise RobotError("takes-no-paper", contest=contest.name)
    if not is_call(latin(call)):
        raise UsageError("bad-field", field="--call", cause=error("not-that-detail", value=call))
    paper = Paper(latin(call), zone, contest.schedule, contest.bands, contest.modes)
    log = read_paper(sheet.name, sheet.data, paper)
    posted = datetime.combine(postmark, time(), contest.zone)  # any hour of the last day will do
    late = posted > (contest.paper_deadline or contest.deadline)
    received = max(posted, contest.end)
    return _enter(judge, contest, [Found(log, sheet.data)], "paper", received, late, details)


def _enter(
    judge: Judge,
    contest: Contest,
    found: Sequence[Found],
    way: Way,
    received: datetime,
    late: bool,
    details: Mapping[str, str],
) -> list[Submission]:
    robot, store, atlas = judge.robot, judge.robot.store, judge.robot.resources.atlas
    values = {key: checked_value(key, value, contest, atlas) for key, value in details.items()}
    batches = batches_of(
        found, [contest], robot.resources.atlas, received, "", robot.settings.limits
    )
    for batch in batches:
        _refuse_if_unusable(batch, contest, judge)
    if values and len(batches) > 1:
        raise UsageError("details-for-one", calls=[batch.call for batch in batches])
    stated = Stated(
        {key: value for key, value in values.items() if key not in ("region", "sex", "club")}
    )
    entered = []
    with store.transaction():
        number = store.letters.add(Arrival(b"", received, 0, True), uuid.uuid4().hex)
        assert number
        store.letters.describe(number, judge.name, ", ".join(item.log.file for item in found[:5]))
        store.letters.drop_content(number)
        store.letters.finish(number)
        for batch in batches:
            submission = Submission(
                received=received.astimezone(UTC),
                sender="",
                outcome="late" if late else "accepted",
                contest=contest.name,
                call=batch.call,
                qsos=batch.qsos,
                problems=batch.problems,
                files=batch.files,
                stated=stated,
                author=canonical(values.get("email", "")),
                way=way,
                letter=number,
            )
            entered.append(store.submissions.add(_taken(submission, contest, judge)))
            judge.record("enter", contest.name, batch.call, submission=entered[-1].id)
            for field in values.keys() & {"region", "sex", "club"}:
                judge.set(contest, batch.call, field, values[field])
    return entered


def _refuse_if_unusable(batch: Batch, contest: Contest, judge: Judge) -> None:
    atlas = judge.robot.resources.atlas
    problem = next((problem for problem in batch.problems if problem.severity == "error"), None)
    if not (problem or batch.call):
        problem = error("no-call", format=batch.logs[0].format)
    problem = problem or why_unusable(
        Review(make_entry(batch.logs, contest, atlas), contest, atlas)
    )
    if problem:
        raise RobotError(problem.code, **problem.facts)


def _taken(submission: Submission, contest: Contest, judge: Judge) -> Submission:
    """With the outcome and the problems that it will have once the decision is recorded."""
    dossier = judge.robot.store.dossier(contest, submission.call or "")
    if submission.outcome == "late" and dossier.filed and not dossier.filed.late:
        return replace(submission, problems=[error("late-second-log")])
    entering = Decision("enter", None, None, "", "", submission.received, submission=submission.id)
    return take(submission, replace(dossier, decisions=[*dossier.decisions, entering])).submission
