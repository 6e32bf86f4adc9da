"""The steps that bring a contest to its end: results, publishing, and the prize draw."""

from dataclasses import dataclass
from operator import itemgetter
from typing import TypeVar

from robot.actions.action import Action, Done, Judge, Question, option
from robot.actions.typed_values import refuse_a_placeholder
from robot.errors import Problem, note, warning
from robot.home.phases import phase_of
from robot.home.robot import Robot
from robot.judging.lottery import ticket
from robot.rules.contest import Contest
from robot.runs.lottery import draw_lottery
from robot.runs.open_items import protests_still_due, reasons_for_care
from robot.runs.publishing import publish, publish_preliminary, published_version
from robot.runs.runs import Run, final_run
from robot.store.draws import Drawn, weighed

T = TypeVar("T")


@dataclass(frozen=True)
class OnContest(Action[T]):
    contest: str = ""

    def rules(self, robot: Robot) -> Contest:
        return robot.resources.one_contest(self.contest)


@dataclass(frozen=True)
class PublishPreliminary(OnContest[None]):
    """Queue each entrant's report as things stand, with a last day for protests."""

    kind, command = "preliminary", "publish --preliminary"

    anyway: bool = option(False, "Even in place of published final results.")

    def warnings(self, robot: Robot) -> list[Problem]:
        is_early = robot.now() <= self.rules(robot).deadline
        return [warning("before-the-deadline")] if is_early else []

    def questions(self, robot: Robot) -> list[Question]:
        if published_version(robot, self.rules(robot)):
            return [Question("anyway", note("ask-to-withdraw-final"), is_a_tick=True)]
        return []

    def carry_out(self, judge: Judge) -> Done[None]:
        robot = judge.robot
        said = publish_preliminary(robot, self.rules(robot), anyway=self.anyway)
        return Done(None, [*said, *self.warnings(robot)])


@dataclass(frozen=True)
class RecordFinal(OnContest[Run]):
    """Record the results as the next final version."""

    kind, command, subjects = "final", "judge --final", ("FINAL", "ИТОГИ")

    anyway: bool = option(False, "Even before the deadline, or with letters open.")

    def warnings(self, robot: Robot) -> list[Problem]:
        return reasons_for_care(robot, self.rules(robot))

    def carry_out(self, judge: Judge) -> Done[Run]:
        robot, contest = judge.robot, self.rules(judge.robot)
        run = final_run(robot, contest, judge.name, anyway=self.anyway, progress=judge.progress)
        return Done(run, [note("final-recorded", final=run.final), *run.warnings])


@dataclass(frozen=True)
class Publish(OnContest[None]):
    """Queue each entrant's check report of the last final run, once."""

    kind, command, subjects = "publish", "publish", ("PUBLISH", "РАЗОСЛАТЬ")

    anyway: bool = option(False, "Even if judging now gives other results.")

    def warnings(self, robot: Robot) -> list[Problem]:
        contest = self.rules(robot)
        is_early = phase_of(robot, contest).is_before_the_deadline
        early = [warning("before-the-deadline")] if is_early else []
        return [*early, *protests_still_due(robot, contest)]

    def carry_out(self, judge: Judge) -> Done[None]:
        warnings = self.warnings(judge.robot)
        said = publish(judge.robot, self.rules(judge.robot), anyway=self.anyway)
        return Done(None, [*said, *warnings])


@dataclass(frozen=True)
class DrawLottery(OnContest[Drawn]):
    """Draw among the eligible of the last final run."""

    kind, command = "lottery", "lottery"

    seed: str = option("", "Any text, picked in public.")
    anyway: bool = option(False, "Even if judging now gives other results.")

    def warnings(self, robot: Robot) -> list[Problem]:
        final = robot.store.finals.last(self.contest)
        draws = weighed(robot.store.draws.of(self.contest), final.eligible) if final else []
        counting = [draw for draw in draws if draw.winner and not draw.void_for]
        return [warning("a-draw-stands", winner=draw.winner) for draw in counting]

    def questions(self, robot: Robot) -> list[Question]:
        return [Question("seed", note("ask-seed"), hint=note("ask-seed-hint"))]

    def carry_out(self, judge: Judge) -> Done[Drawn]:
        refuse_a_placeholder("--seed", self.seed)
        contest = self.rules(judge.robot)
        drawn, warnings = draw_lottery(judge.robot, contest, self.seed, anyway=self.anyway)
        tickets = sorted(
            ((call, ticket(self.seed, call)) for call in drawn.calls), key=itemgetter(1)
        )
        said = [note("lottery-draw", seed=self.seed, tickets=tickets, winner=drawn.winner)]
        return Done(drawn, [*said, *filter(None, [drawn.void_for]), *warnings])
