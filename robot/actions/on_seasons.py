"""What carries over from one contest to the next: the people, and results from elsewhere."""

from dataclasses import dataclass
from typing import ClassVar

from robot.actions.action import Action, Done, Judge
from robot.actions.on_contests import OnContest
from robot.errors import note
from robot.home.robot import Robot
from robot.mail.letter import File
from robot.runs.importing import import_results
from robot.runs.invitations import INVITATION, REMINDER, Known, to_invite, to_remind, write_to


@dataclass(frozen=True)
class WriteToPeople(OnContest[None]):
    letter: ClassVar[str]

    def recipients(self, robot: Robot) -> list[Known]:
        raise NotImplementedError

    def carry_out(self, judge: Judge) -> Done[None]:
        robot = judge.robot
        queued = write_to(robot, self.letter, self.rules(robot), self.recipients(robot))
        return Done(
            None,
            [note("invitations-queued", count=queued)] if queued else [note("nobody-to-write-to")],
        )


@dataclass(frozen=True)
class Remind(WriteToPeople):
    """Remind the known stations that were worked and sent no log."""

    kind, command, letter = "remind", "remind", REMINDER

    def recipients(self, robot: Robot) -> list[Known]:
        return to_remind(robot, self.rules(robot))


@dataclass(frozen=True)
class Announce(WriteToPeople):
    """Invite the entrants of earlier contests."""

    kind, command, letter = "announce", "announce", INVITATION

    def recipients(self, robot: Robot) -> list[Known]:
        return to_invite(robot, self.rules(robot))


@dataclass(frozen=True)
class ImportResults(Action[None]):
    contest: str
    file: File

    def carry_out(self, judge: Judge) -> Done[None]:
        contest = judge.robot.resources.one_contest(self.contest)
        return Done(None, import_results(judge.robot, contest, self.file, judge.name))
