"""Entering logs that did not come by mail: files that a judge was handed, and paper logs."""

import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, tzinfo
from typing import ClassVar

from robot.actions.action import Action, Done, Judge
from robot.actions.decisions import Undo, decided, how_undone, record, with_its_parts
from robot.actions.on_entries import Set
from robot.actions.typed_values import checked_detail
from robot.checking.batches import Batch, batches_of
from robot.checking.review import Review, why_unusable
from robot.entries.details import Stated, make_entry
from robot.entries.submission import Submission, Way
from robot.errors import Problem, RobotError, UsageError, error, note, warning
from robot.home.robot import Robot
from robot.home.rounds import keep_begun_rounds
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

_NO_PART_OF_A_LOG = ("region", "sex", "club")  # so each is set by a decision of its own


@dataclass(frozen=True)
class Enter(Action[list[Submission]]):
    """Its logs are stored as a letter from the judge, with a decision to enter each."""

    way: ClassVar[Way]

    contest: str
    details: Mapping[str, str]  # as typed

    def logs(self, robot: Robot, contest: Contest) -> list[Found]:
        raise NotImplementedError

    def receipt(self, contest: Contest) -> tuple[datetime, bool]:
        """The time from which it counts, and whether that is late."""
        raise NotImplementedError

    def carry_out(self, judge: Judge) -> Done[list[Submission]]:
        robot, atlas = judge.robot, judge.robot.resources.atlas
        contest = robot.resources.one_contest(self.contest)
        found, (received, _) = self.logs(robot, contest), self.receipt(contest)
        details = dict(checked_detail(*typed, contest, atlas) for typed in self.details.items())
        batches = batches_of(found, [contest], atlas, received, "", robot.settings.limits)
        for batch in batches:
            _refuse_if_unusable(batch, contest, robot)
        if details and len(batches) > 1:
            raise UsageError("details-for-one", calls=[batch.call for batch in batches])
        with robot.store.transaction():
            letter = _letter_from(judge, found, received)
            entered = [self._enter(judge, batch, letter, details) for batch in batches]
        keep_begun_rounds(robot)
        said = [note("entered", it=submission) for submission in entered]
        for submission in entered:
            said += _what_is_left_to_do(robot, contest, submission)
        return Done(entered, said, contest.name)

    def _enter(
        self, judge: Judge, batch: Batch, letter: int, details: Mapping[str, str]
    ) -> Submission:
        contest = judge.robot.resources.contest(self.contest)
        received, is_late = self.receipt(contest)
        stated = {key: value for key, value in details.items() if key not in _NO_PART_OF_A_LOG}
        submission = Submission(
            received=received.astimezone(UTC),
            sender="",
            outcome="late" if is_late else "accepted",
            contest=contest.name,
            call=batch.call,
            qsos=batch.qsos,
            problems=batch.problems,
            files=batch.files,
            stated=Stated(stated),
            author=canonical(details.get("email", "")),
            way=self.way,
            letter=letter,
        )
        submission = judge.robot.store.submissions.add(_taken(submission, contest, judge.robot))
        entering = decided(judge, "enter", contest.name, batch.call)
        record(judge, replace(entering, submission=submission.id))
        for key in _NO_PART_OF_A_LOG:
            if key in details:
                Set(contest.name, batch.call, key, details[key]).carry_out(judge)
        return submission


@dataclass(frozen=True)
class EnterFiles(Enter):
    """Enter logs that came by another way."""

    way = "judge"

    files: Sequence[File]
    received: datetime

    def logs(self, robot: Robot, contest: Contest) -> list[Found]:
        unread: Skipped = []
        found = [log for file in self.files for log in logs_of(file, robot.settings.limits, unread)]
        if not found:
            _, why = unread[0]
            raise RobotError(why.code, **why.facts)
        return found

    def receipt(self, contest: Contest) -> tuple[datetime, bool]:
        return self.received, self.received > contest.deadline


@dataclass(frozen=True)
class EnterPaper(Enter):
    """Enter a paper log that is typed into CSV or XLSX."""

    way = "paper"

    sheet: File
    call: str
    postmark: date
    zone: tzinfo  # of the times on the paper
    first_row: int = 1  # the sheet's row that counts as line 1
    replaces: int = 0  # the letter of the same log, entered before with a mistake

    def carry_out(self, judge: Judge) -> Done[list[Submission]]:
        if not self.replaces:
            return super().carry_out(judge)
        with judge.robot.store.transaction():
            entering, *_ = _decisions_on_entering(judge.robot, self.contest, self.replaces)
            decided_before = judge.robot.store.decisions.in_force(self.contest, entering.call or "")
            Undo(entering.id).carry_out(judge)
            done = super().carry_out(judge)
            (submission,) = done.result
            self._carry_over(judge, decided_before, entering, submission)
        left = _what_is_left_to_do(
            judge.robot, judge.robot.resources.contest(self.contest), submission
        )
        return replace(done, said=[done.said[0], *left])

    def _carry_over(
        self, judge: Judge, decisions: Sequence[Decision], old: Decision, entered: Submission
    ) -> None:
        """What was decided on the paper holds for it still, but for the details typed anew."""
        robot = judge.robot
        store, rules = robot.store.decisions, robot.resources.contest(self.contest)
        entering, *_ = _decisions_on_entering(robot, self.contest, entered.letter)
        in_force = {each.id for each in store.in_force(self.contest, old.call or "")}
        has_left = entered.call != old.call and not robot.store.dossier(rules, old.call or "").entry
        for decision in decisions:
            is_retyped = decision.kind == "set" and decision.subject in self.details
            if decision.id in in_force and not decision.submission and (has_left or is_retyped):
                store.undo(decision.id, how_undone(judge))
                in_force.remove(decision.id)
            is_admission = decision.kind == "accept" and decision.submission == old.submission
            again = replace(decision, call=entered.call, part_of=entering.id)
            if is_admission and entered.outcome == "late":
                store.add(replace(again, submission=entered.id))
            elif not (decision.submission or is_retyped or decision.id in in_force):
                store.add(again)

    def logs(self, robot: Robot, contest: Contest) -> list[Found]:
        if not contest.takes_paper:
            raise RobotError("takes-no-paper", contest=contest.name)
        if not is_call(call := latin(self.call.strip())):
            cause = error("not-that-detail", value=self.call)
            raise UsageError("bad-field", field="--call", cause=cause)
        if self.postmark < contest.start.astimezone(contest.zone).date():
            raise UsageError("postmark-too-early", postmark=self.postmark, contest=contest)
        paper = Paper(call, self.zone, contest.schedule, contest.bands, contest.modes)
        log = read_paper(self.sheet.name, self.sheet.data, paper, self.first_row)
        return [Found(log, self.sheet.data)]

    def receipt(self, contest: Contest) -> tuple[datetime, bool]:
        posted = datetime.combine(
            self.postmark, time(), contest.zone
        )  # any hour of the day will do
        return max(posted, contest.end), posted > (contest.paper_deadline or contest.deadline)


def _decisions_on_entering(robot: Robot, contest: str, letter: int) -> list[Decision]:
    """The one that entered a letter's log, and then those that depend on it."""
    numbers = {submission.id for submission in robot.store.submissions.of_letter(letter)}
    for decision in robot.store.decisions.in_force(contest):
        if decision.kind == "enter" and decision.submission in numbers:
            return with_its_parts(robot, decision)
    raise UsageError("entering-is-undone", number=letter)


def _what_is_left_to_do(robot: Robot, contest: Contest, entered: Submission) -> list[Problem]:
    dossier = robot.store.dossier(contest, entered.call or "")
    entry, left = dossier.entry, []
    if entered.outcome == "late" and dossier.decision_on(entered) != "accept":
        left.append(warning("may-be-admitted", letter=entered.letter, call=entered.call))
    if entry and entry.name and "name" in entry.missing:
        left.append(warning("name-not-in-full", name=entry.name))
    return left


def _letter_from(judge: Judge, found: Sequence[Found], received: datetime) -> int:
    """An empty letter, which gives the logs their tracking number."""
    letters = judge.robot.store.letters
    number = letters.add(Arrival(b"", received, 0, True), uuid.uuid4().hex)
    assert number
    letters.describe(number, judge.name, ", ".join(item.log.file for item in found[:5]))
    letters.drop_content(number)
    letters.finish(number)
    return number


def _refuse_if_unusable(batch: Batch, contest: Contest, robot: Robot) -> None:
    atlas = robot.resources.atlas
    problem = next((problem for problem in batch.problems if problem.severity == "error"), None)
    if not (problem or batch.call):
        problem = error("no-call", format=batch.logs[0].format)
    if not problem:
        problem = why_unusable(Review(make_entry(batch.logs, contest, atlas), contest, atlas))
    if problem:
        raise RobotError(problem.code, **problem.facts)


def _taken(submission: Submission, contest: Contest, robot: Robot) -> Submission:
    """With the outcome and the problems that it will have once the decision is recorded."""
    dossier = robot.store.dossier(contest, submission.call or "")
    if submission.outcome == "late" and dossier.filed and not dossier.filed.late:
        return replace(submission, problems=[error("late-second-log")])
    entering = Decision("enter", None, None, "", "", submission.received, submission=submission.id)
    return take(submission, replace(dossier, decisions=[*dossier.decisions, entering])).submission
