"""Deciding on a letter. `docs/intake.md` states the rules in words."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from robot.errors import Problem, error, note, warning
from robot.intake.batches import Batch, batches_of, qsos_of
from robot.intake.desk import Answer, Desk, Letter
from robot.intake.details import Stated, make_entry
from robot.intake.follow_ups import conclude, follow_up, ignore
from robot.intake.mending import relation
from robot.intake.review import Review, abridged, dates_of, why_unusable
from robot.intake.second_logs import second_log
from robot.intake.stated import read_details
from robot.intake.submission import Submission
from robot.logs.model import readable
from robot.radio.calls import base_call, latin, without_calls
from robot.rules.contest import Contest

_MAY_HIDE_A_LOG = ("archive-damaged", "archive-password", "found-other-archive", "found-winmail")


def decide(letter: Letter, desk: Desk) -> list[Answer]:
    """One answer for each station's log in the letter, or one for a letter without any."""
    envelope, contents = letter.envelope, letter.contents
    if envelope.origin in ("bounce", "list"):
        return [ignore(letter, desk)]
    if contents.over_limit or not contents.logs:
        return [follow_up(letter, desk)]
    batches = batches_of(contents.logs, desk.contests, letter.received, envelope.topic, desk.limits)
    one_station = len({batch.call for batch in batches}) == 1
    stated = Stated(*read_details(contents.text)) if one_station else Stated()
    return [_decide_on(batch, stated, letter, desk) for batch in batches]


def _decide_on(batch: Batch, stated: Stated, letter: Letter, desk: Desk) -> Answer:
    contest = batch.contest
    unopened = [p for p in letter.contents.others if p.code in _MAY_HIDE_A_LOG]
    submission = replace(
        letter.submission("accepted", desk.atlas, batch.call or None),
        contest=contest.name if contest else None,
        qsos=batch.qsos if batch.files else None,
        files=batch.files,
        stated=stated,
        author=_author(batch, letter, desk),
        problems=[
            *batch.problems,
            *(replace(problem, severity="warning") for problem in unopened),
            *(_about_the_subject(batch.call, contest, letter, desk) if contest else ()),
        ],
    )
    reasons = [*_reasons_to_reject(batch, desk), *submission.problems]
    dossier = desk.records.dossier(contest, batch.call) if contest and batch.call else None
    if not (contest and dossier) or any(reason.severity == "error" for reason in reasons):
        if dossier and dossier.is_from(submission.sender):
            reasons.append(note("entry-stands", call=batch.call, keys=[]))
        told = reasons + _other_problems(submission, batch, desk)
        return Answer(replace(submission, outcome="rejected", problems=abridged(told)))
    if first := _first_attempt(submission, contest, desk):
        submission = replace(submission, first_received=first)
    if (first or submission.received) > contest.deadline:
        submission = replace(submission, outcome="late")
    if dossier.entry:
        return second_log(submission, dossier, desk.records.is_final(contest))
    return conclude(submission, dossier)


def _reasons_to_reject(batch: Batch, desk: Desk) -> Iterator[Problem]:
    if not batch.files:
        return
    if not batch.call:
        yield error("no-call", format=batch.logs[0].format)
    if not batch.contest:
        qsos = readable(qso for log in batch.logs for qso in qsos_of(log, None))
        known = [contest.name for contest in desk.contests]
        yield error("unknown-contest", dates=dates_of(qsos), known=known)
    elif reason := why_unusable(_review(batch, batch.contest, Stated(), "", desk)):
        yield reason


def _other_problems(submission: Submission, batch: Batch, desk: Desk) -> list[Problem]:
    """A notice names everything at once, so that one more letter is enough."""
    if not (batch.contest and batch.files):
        return []
    review = _review(batch, batch.contest, submission.stated, submission.sender, desk)
    beside_the_point = {"in-no-table", "odd-call"}
    if not batch.call:
        beside_the_point |= {"own-call-differs", "check-log-no-group"}
    if why_unusable(review):
        beside_the_point.add("out-of-period")
    return [problem for problem in review.problems if problem.code not in beside_the_point]


def _about_the_subject(call: str, contest: Contest, letter: Letter, desk: Desk) -> list[Problem]:
    envelope, strict = letter.envelope, contest.intake.subject == "call-required"
    if not call:
        return []
    if not re.search(rf"(?<![^\W_]){re.escape(base_call(call))}(?![^\W_])", latin(envelope.topic)):
        facts = {"call": call, "subject": envelope.subject}
        return [
            error("subject-wrong", **facts) if strict else warning("subject-lacks-call", **facts)
        ]
    has_other_words = any(map(str.isalnum, without_calls(envelope.topic)))
    if strict and has_other_words and not desk.records.calls_answered_by(envelope.references):
        return [warning("subject-has-more", call=call)]
    return []


def _author(batch: Batch, letter: Letter, desk: Desk) -> str:
    """Organizers pass on other people's logs, and sometimes send their own."""
    sender, forwarded_from = letter.envelope.sender, letter.contents.forwarded_from
    if sender not in desk.staff or any(
        log.details["email"].lower() == sender for log in batch.logs
    ):
        return sender
    return "" if forwarded_from in desk.staff else forwarded_from


def _first_attempt(submission: Submission, contest: Contest, desk: Desk) -> datetime | None:
    """When this very log first came, if it was rejected for its subject or its missing call."""
    if desk.records.is_final(contest) or not submission.sender:
        return None
    for earlier in desk.records.submissions_from(submission.sender):
        if (
            earlier.outcome == "rejected"
            and earlier.contest == contest.name
            and earlier.call in (None, submission.call)
            and (earlier.has("subject-wrong") or earlier.has("no-call"))
            and not (earlier.has("no-qso-in-period") or earlier.has("no-qsos"))
            and len(earlier.files) == len(submission.files)
        ):
            batch = Batch(earlier.call or "", contest, list(earlier.files))
            told = _review(batch, contest, earlier.stated, earlier.sender, desk)
            pairs = zip(earlier.files, submission.files, strict=True)
            if all(relation(old.log, new.log, told) != "differs" for old, new in pairs):
                return min(earlier.received, submission.received)
    return None


def _review(batch: Batch, contest: Contest, stated: Stated, sender: str, desk: Desk) -> Review:
    return Review(make_entry(batch.logs, contest, desk.atlas, stated, sender), contest, desk.atlas)
