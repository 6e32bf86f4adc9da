"""What the judges' decisions share: recording one, telling whom it concerns, and undoing it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import cast

from robot.actions.action import Action, Done, Judge
from robot.errors import Problem, UsageError, note, warning
from robot.home.phases import phase_of
from robot.home.robot import Robot
from robot.judging.model import Decision, DecisionKind
from robot.judging.precedence import repeated_by, standing
from robot.notices.decisions import tell_of_decision, tell_of_handing_over
from robot.notices.forwarding import forward
from robot.notices.replacements import tell_of_replacement


@dataclass(frozen=True)
class Decide(Action[Decision]):
    """An action that goes on the list of decisions, with its judge and its reason."""

    is_a_decision = True

    def decision(self, judge: Judge) -> Decision:
        """What is to be recorded. Raises if the values do not fit what is on file."""
        raise NotImplementedError

    def along_with_it(self, judge: Judge) -> list["Decide"]:
        """Further decisions that are made with it, and undone with it."""
        return []

    def carry_out(self, judge: Judge) -> Done[Decision]:
        if not self.is_whole:
            raise UsageError("option-needed", option=self.what_it_lacks)
        robot, warnings = judge.robot, self.warnings(judge.robot)
        decision = self.decision(judge)
        others = [other.decision(judge) for other in self.along_with_it(judge)]
        with robot.store.transaction():
            decision, said = _record_once(judge, decision)
            for other in others:
                said += _record_once(judge, replace(other, part_of=decision.id))[1]
        return Done(decision, [*said, *warnings, *_if_published(robot, decision)], decision.contest)

    @property
    def what_it_lacks(self) -> str:
        return ", ".join(name for name, value in vars(self).items() if not value)

    def calls_concerned(self, robot: Robot) -> set[tuple[str, str]]:
        """The contests' names and calls whose next letter would change what it does."""
        return set()

    def state_seen(self, robot: Robot) -> str:
        """A mark of what its preview rests on: the decisions, and the letters for its calls."""
        store = robot.store
        concerned = self.calls_concerned(robot)
        numbers = [sent.id for key in concerned for sent in store.submissions.of_call(*key)]
        return f"{store.decisions.version()} {max(numbers, default=0)}"

    def by(self, judge: Judge, contest: str | None, call: str | None) -> Decision:
        """A decision of this kind, still without what is particular to it."""
        return decided(judge, cast(DecisionKind, self.kind), contest, call)


@dataclass(frozen=True)
class Undo(Decide):
    """Undo a decision. It stays on the list."""

    kind, command = "undo", "decide undo"

    number: int = 0

    def decision(self, judge: Judge) -> Decision:
        for decision in judge.robot.store.decisions.listing():
            if decision.id == self.number and not decision.undone:
                return decision
        raise UsageError("no-such-decision", number=self.number)

    def carry_out(self, judge: Judge) -> Done[Decision]:
        robot, how = judge.robot, how_undone(judge)
        with robot.store.transaction():
            decision, *others = with_its_parts(robot, self.decision(judge))
            stood = _standing_beside(robot, decision)
            with _following_up(robot, decision, undone_for=judge.reason):
                for each in (decision, *others):
                    robot.store.decisions.undo(each.id, how)
            for other in others:
                if other.call != decision.call:
                    _tell(robot, other, judge.reason)
            stand = _standing_beside(robot, decision)
        said = [note("decision-line", d=replace(each, undone=how)) for each in (decision, *others)]
        said += [warning("decision-stands-again", d=each) for each in stand if each not in stood]
        said += (
            [warning("entered-log-goes", call=decision.call)] if decision.kind == "enter" else []
        )
        said += _if_published(robot, decision)
        return Done(replace(decision, undone=how), said, decision.contest)


def how_undone(judge: Judge) -> str:
    return f"{judge.robot.now():%Y-%m-%d %H:%M} UTC, {judge.name}: {judge.reason}"


def decided(judge: Judge, kind: DecisionKind, contest: str | None, call: str | None) -> Decision:
    return Decision(kind, contest, call, judge.reason, judge.name, judge.robot.now())


def record(judge: Judge, decision: Decision) -> Decision:
    """Put a decision on the list, and queue the letters about it. Gives it with its number."""
    with judge.robot.store.transaction(), _following_up(judge.robot, decision):
        return judge.robot.store.decisions.add(decision)


def _record_once(judge: Judge, decision: Decision) -> tuple[Decision, list[Problem]]:
    """One that repeats what stands is not recorded again. Gives what the judge is told, too."""
    robot = judge.robot
    stood = _standing_beside(robot, decision)
    if same := repeated_by(decision, stood):
        return same, [warning("decided-before", d=same)]
    decision = record(judge, decision)
    stand = _standing_beside(robot, decision)
    replaced = [warning("decision-replaces", d=each) for each in stood if each not in stand]
    return decision, [note("decision-line", d=decision), *replaced, *_caveats(robot, decision)]


def _standing_beside(robot: Robot, decision: Decision) -> list[Decision]:
    return standing(robot.store.decisions.in_force_on(decision.contest, decision.call))


def with_its_parts(robot: Robot, decision: Decision) -> list[Decision]:
    """A decision, and those undone with it. All that was decided on an entered log is such."""
    return [decision] + [
        other
        for other in robot.store.decisions.in_force(decision.contest or "")
        if other.part_of == decision.id
        or (
            decision.kind == "enter"
            and other.submission == decision.submission
            and other != decision
        )
    ]


def _if_published(robot: Robot, decision: Decision) -> list[Problem]:
    contest = robot.resources.contests.get(decision.contest or "")
    if decision.subject == "email" and robot.store.publications.of(decision.contest or ""):
        return [warning("results-went-elsewhere")]
    is_final = contest and phase_of(robot, contest).name == "final"
    return [warning("published-results-stay")] if is_final and decision.kind != "rule" else []


def _tell(robot: Robot, decision: Decision, undone_for: str, but_not: str = "") -> None:
    if not _caveats(robot, decision):
        contest = robot.resources.contest(decision.contest or "")
        tell_of_decision(robot, decision, contest, undone_for, but_not)


def _caveats(robot: Robot, decision: Decision) -> list[Problem]:
    """What a judge must be told of a decision that does less than it says."""
    contest = robot.resources.contests.get(decision.contest or "")
    if decision.kind != "accept" or decision.undone or not (contest and decision.submission):
        return []
    accepted = robot.store.submissions.get(decision.submission)
    if accepted.outcome in ("late", "incomplete"):
        return []  # to forgive a delay or a lack holds for the later log too
    later = robot.store.dossier(contest, decision.call or "").overtaken_by(accepted)
    return [warning("overtaken", letter=accepted.letter, later=later.letter)] if later else []


@contextmanager
def _following_up(robot: Robot, decision: Decision, undone_for: str = "") -> Iterator[None]:
    """Tell of the change that the block makes: it may complete an entry, or replace its log."""
    call = decision.call or ""
    if not (contest := robot.resources.contests.get(decision.contest or "")):
        yield
        return
    before = robot.store.dossier(contest, call)
    yield
    after = robot.store.dossier(contest, call)
    told = tell_of_replacement(robot, before, after)
    tell_of_handing_over(robot, before, after, but_not=told)
    if after.filed and any(
        each.id == decision.submission and each.has("name-withheld") for each in after.filed.taken
    ):
        robot.store.wishes.hide_name(contest.name, call)
    _tell(
        robot,
        decision,
        undone_for,
        but_not="" if undone_for and before.owner != after.owner else told,
    )
    forward(robot, contest, call)
