"""Decisions on a letter: to accept or refuse what it brought, or to rule on its protest."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from robot.actions.action import Done, Judge, option
from robot.actions.decisions import Decide, Undo
from robot.entries.submission import Submission
from robot.errors import Problem, UsageError, warning
from robot.home.robot import Robot
from robot.judging.model import Decision
from robot.notices.decisions import tell_the_answer
from robot.radio.calls import latin

NO_CALL = "?"


@dataclass(frozen=True)
class OnLetter(Decide):
    letter: int = 0

    def calls_concerned(self, robot: Robot) -> set[tuple[str, str]]:
        brought = robot.store.submissions.of_letter(self.letter)
        return {(submission.contest or "", submission.call or "") for submission in brought}


@dataclass(frozen=True)
class OnSubmission(OnLetter):
    """A decision on what a letter brought for one call."""

    call: str = option("", "Which station, if the letter has several.")

    def brought(self, robot: Robot) -> list[Submission]:
        if not (submissions := robot.store.submissions.of_letter(self.letter)):
            raise UsageError("no-such-letter", number=self.letter)
        return submissions

    def chosen_from(self, brought: Sequence[Submission]) -> Submission:
        """A protest is passed over, for it is owed a ruling."""
        if not (others := [each for each in brought if each.outcome != "protest"]):
            raise UsageError("is-a-protest", number=self.letter)
        if self.call:
            named = [each for each in others if (each.call or NO_CALL) == latin(self.call)]
        else:  # a request beside a log has no call
            named = [each for each in others if each.outcome != "ignored"] or others
        if len(named) != 1:
            calls = [each.call or NO_CALL for each in others]
            raise UsageError("which-call", number=self.letter, calls=calls)
        return named[0]

    def on(self, submission: Submission, judge: Judge) -> Decision:
        decision = self.by(judge, submission.contest, submission.call)
        return replace(decision, submission=submission.id)


@dataclass(frozen=True)
class Accept(OnSubmission):
    """Take a held, late, rejected or incomplete log as it is."""

    kind, command, subjects = "accept", "decide accept", ("ACCEPT", "ПРИНЯТЬ")

    def decision(self, judge: Judge) -> Decision:
        submission = self.chosen_from(self.brought(judge.robot))
        if not (self.applies_to(submission) and (submission.files or submission.mends)):
            raise UsageError("nothing-to-accept", number=self.letter)
        if submission.way in ("judge", "paper") and not _is_entered(judge.robot, submission):
            raise UsageError("entering-is-undone", number=self.letter)
        return self.on(submission, judge)

    def warnings(self, robot: Robot) -> list[Problem]:
        """A rejected log may be meant for another contest than the one that it would go into."""
        submission = self.chosen_from(self.brought(robot))
        contest = robot.resources.contests.get(submission.contest or "")
        if contest and submission.has("no-qso-in-period"):
            return [warning("may-be-another-contests", contest=contest)]
        dossier = robot.store.dossier(contest, submission.call or "") if contest else None
        if dossier and (filed := dossier.filed) and not dossier.is_open_to(submission.sender):
            replaced = [old for new in submission.files for old in filed.replaced_by(new)]
            if dossier.owner and any(file not in replaced for file in filed.files):
                return [warning("owner-stays", owner=dossier.owner)]
        return []

    @staticmethod
    def applies_to(submission: Submission) -> bool:
        return bool(submission.call and submission.contest)


@dataclass(frozen=True)
class Refuse(OnSubmission):
    """Leave a letter out, and take it off the digest."""

    kind, command, subjects = "refuse", "decide refuse", ("REFUSE", "ОТКЛОНИТЬ")

    def decision(self, judge: Judge) -> Decision:
        """A protest that concerns no station may be private mail, so it can be refused too."""
        brought = self.brought(judge.robot)
        is_stray_protest = all(each.outcome == "protest" and not each.call for each in brought)
        return self.on(brought[0] if is_stray_protest else self.chosen_from(brought), judge)


@dataclass(frozen=True)
class Rule(OnLetter):
    """Close a protest. The reason is the ruling."""

    kind, command, subjects = "rule", "decide rule", ("RULE", "РЕШЕНИЕ")

    def decision(self, judge: Judge) -> Decision:
        for submission in judge.robot.store.unsettled("protest", "ignored"):
            if submission.letter == self.letter and submission.outcome == "protest":
                return self._on(submission, self.by(judge, submission.contest, submission.call))
            if submission.letter == self.letter and submission.has("ignored-about-contest"):
                return self._on(submission, self.by(judge, *_concerned(judge.robot, submission)))
        raise UsageError("no-such-protest", number=self.letter)

    def _on(self, protest: Submission, ruling: Decision) -> Decision:
        return replace(ruling, subject=str(self.letter), value=protest.words, submission=protest.id)


@dataclass(frozen=True)
class AnswerQuestion(OnLetter):
    """Answer a question by mail. The reason is the answer."""

    kind, command = "answer", "decide answer"

    def decision(self, judge: Judge) -> Decision:
        """It is about no contest, so it goes into no protocol."""
        question = self._question(judge.robot)
        answer = self.by(judge, None, None)
        return replace(
            answer, subject=str(self.letter), value=question.words, submission=question.id
        )

    def carry_out(self, judge: Judge) -> Done[Decision]:
        robot = judge.robot
        with robot.store.transaction():
            question, done = self._question(robot), super().carry_out(judge)
            tell_the_answer(robot, question, judge.reason)
        return done

    def _question(self, robot: Robot) -> Submission:
        for letter in robot.store.submissions.of_letter(self.letter):
            if letter.outcome == "ignored" and letter.words and robot.may_write_to(letter.sender):
                return letter
        raise UsageError("no-such-question", number=self.letter)


def offered_on(submission: Submission, standing: Decision | None) -> list[Decide]:
    """What a judge may do about a submission, the likeliest first. `standing` is in force on it."""
    letter, call = submission.letter, submission.call or ""
    if standing and standing.kind == "enter" and submission.outcome == "late":
        return [Accept(letter, call), Undo(standing.id)]
    if standing:
        return [Undo(standing.id)]
    if submission.way in ("judge", "paper"):  # its entering is undone
        return []
    if submission.outcome == "protest":
        return [Rule(letter)]
    if submission.outcome in ("command", "duplicate"):
        return []
    if submission.outcome != "accepted" and Accept.applies_to(submission):
        return [Accept(letter, call), Refuse(letter, call)]
    return [Refuse(letter, call)]


def _is_entered(robot: Robot, submission: Submission) -> bool:
    decisions = robot.store.decisions.in_force_on(submission.contest, submission.call)
    return any(each.kind == "enter" and each.submission == submission.id for each in decisions)


def _concerned(robot: Robot, complaint: Submission) -> tuple[str, str | None]:
    """The contest and call that a complaint is about: the nearest in time of its sender's."""
    calls = dict(reversed(robot.store.calls_from(complaint.sender)))
    nearest = min(
        robot.contests,
        key=lambda contest: (contest.name not in calls, abs(complaint.received - contest.end)),
    )
    return nearest.name, calls.get(nearest.name)
