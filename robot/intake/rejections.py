"""Why a log is rejected, and what its next attempt keeps."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from robot.checking.batches import qsos_of
from robot.checking.review import Review, abridged, dates_of, why_unusable
from robot.entries.details import make_entry
from robot.entries.submission import Submission
from robot.errors import Problem, error, note
from robot.intake.case import Case
from robot.intake.context import Answer
from robot.intake.mending import relation
from robot.logs.model import readable


def rejection(case: Case) -> Answer | None:
    """The answer that rejects a log, if it must be.

    A notice names everything at once, so that one more letter is enough.
    """
    batch, submission = case.batch, case.submission
    review = _review_of(submission, case) if batch.contest and batch.files else None
    reasons = [*_reasons(case, review), *submission.problems]
    if not any(reason.severity == "error" for reason in reasons):
        return None
    is_named = batch.contest and batch.call and not case.letter.is_anonymous
    if is_named and case.dossier.is_from(submission.sender):
        reasons.append(note("entry-stands", call=batch.call, keys=[]))
    reasons += _other_problems(review) if review else []
    return Answer(replace(submission, outcome="rejected", problems=abridged(reasons)))


def first_attempt(case: Case) -> datetime | None:
    """When this very log first came, if it was rejected for its subject or its missing call."""
    submission = case.submission
    if case.is_final or not submission.sender:
        return None
    records = case.context.records
    for earlier in records.rejected_from(submission.sender, case.contest, case.batch.call):
        if (
            (earlier.has("subject-wrong") or earlier.has("no-call"))
            and not (earlier.has("no-qso-in-period") or earlier.has("no-qsos"))
            and len(earlier.files) == len(submission.files)
        ):
            told = _review_of(earlier, case)
            if relation(earlier.files, submission.files, told) != "differs":
                return min(earlier.received, submission.received)
    return None


def _reasons(case: Case, review: Review | None) -> Iterator[Problem]:
    batch = case.batch
    if not batch.files:
        return
    if not batch.call:
        yield error("no-call", format=batch.logs[0].format)
    if not review:
        qsos = readable(qso for log in batch.logs for qso in qsos_of(log, None))
        known = [contest.name for contest in case.context.contests]
        yield error("unknown-contest", dates=dates_of(qsos), known=known)
    elif reason := why_unusable(review):
        yield reason


def _other_problems(review: Review) -> Sequence[Problem]:
    beside_the_point = {"in-no-table", "odd-call"}
    if not review.entry.call:
        beside_the_point |= {"own-call-differs", "check-log-no-group"}
    if why_unusable(review):
        beside_the_point.add("out-of-period")
    return [problem for problem in review.problems if problem.code not in beside_the_point]


def _review_of(submission: Submission, case: Case) -> Review:
    logs, atlas = [file.log for file in submission.files], case.context.atlas
    entry = make_entry(logs, case.contest, atlas, submission.stated, submission.sender)
    return Review(entry, case.contest, atlas)
