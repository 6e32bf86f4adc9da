"""The steps that bring a contest to its end: results, publishing, and the prize draw."""

from dataclasses import dataclass
from typing import TypeVar

from robot.actions.action import Action, Done, Judge, option
from robot.actions.typed_values import refuse_a_placeholder
from robot.errors import note
from robot.home.robot import Robot
from robot.rules.contest import Contest
from robot.runs.lottery import Draw, draw_lottery
from robot.runs.publishing import publish, publish_preliminary
from robot.runs.runs import Run, final_run

T = TypeVar("T")


@dataclass(frozen=True)
class OnContest(Action[T]):
    contest: str = ""

    def rules(self, robot: Robot) -> Contest:
        return robot.resources.contest(self.contest)


@dataclass(frozen=True)
class PublishPreliminary(OnContest[None]):
    """Queue each entrant's report as things stand, with a last day for protests."""

    kind, command = "preliminary", "publish --preliminary"

    def carry_out(self, judge: Judge) -> Done[None]:
        return Done(None, publish_preliminary(judge.robot, self.rules(judge.robot)))


@dataclass(frozen=True)
class RecordFinal(OnContest[Run]):
    """Record the results as the next final version."""

    kind, command, subjects = "final", "judge --final", ("FINAL", "ИТОГИ")

    anyway: bool = option(False, "Even before the deadline, or with letters open.")

    def carry_out(self, judge: Judge) -> Done[Run]:
        contest = self.rules(judge.robot)
        run = final_run(
            judge.robot, contest, judge.name, anyway=self.anyway, progress=judge.progress
        )
        return Done(run, [note("final-recorded", final=run.final), *run.warnings])


@dataclass(frozen=True)
class Publish(OnContest[None]):
    """Queue each entrant's check report of the last final run, once."""

    kind, command, subjects = "publish", "publish", ("PUBLISH", "РАЗОСЛАТЬ")

    anyway: bool = option(False, "Even if judging now gives other results.")

    def carry_out(self, judge: Judge) -> Done[None]:
        return Done(None, publish(judge.robot, self.rules(judge.robot), anyway=self.anyway))


@dataclass(frozen=True)
class DrawLottery(OnContest[Draw]):
    """Draw among the eligible of the last final run."""

    kind, command = "lottery", "lottery"

    seed: str = option("", "Any text, picked in public.")
    anyway: bool = option(False, "Even if judging now gives other results.")

    def carry_out(self, judge: Judge) -> Done[Draw]:
        refuse_a_placeholder("--seed", self.seed)
        contest = self.rules(judge.robot)
        draw, warnings = draw_lottery(judge.robot, contest, self.seed, anyway=self.anyway)
        said = note("lottery-draw", seed=draw.seed, tickets=draw.tickets, winner=draw.winner)
        return Done(draw, [said, *warnings])
