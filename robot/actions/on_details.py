"""What a judge does at a person's request: erase a station's details, or hide its name."""

from dataclasses import dataclass

from robot.actions.action import Action, Done, Judge, option
from robot.erasing.erasure import calls_of_the_station, erase
from robot.errors import Problem, note, warning
from robot.home.robot import Robot
from robot.store.wishes import EVERY_CONTEST


@dataclass(frozen=True)
class OnStation(Action[None]):
    """It holds in every contest, and goes into no protocol."""

    call: str = ""


@dataclass(frozen=True)
class Erase(OnStation):
    """Erase a station's personal details from every contest, for good."""

    kind, command = "erase", "erase"

    def warnings(self, robot: Robot) -> list[Problem]:
        calls = calls_of_the_station(robot, self.call)
        return [warning("erasing-is-final", calls=calls), note("what-erasing-does")]

    def carry_out(self, judge: Judge) -> Done[None]:
        return Done(None, erase(judge.robot, self.call, judge.name, judge.reason))


@dataclass(frozen=True)
class HideName(OnStation):
    """Leave a station's name off the public pages of every contest."""

    kind, command = "hide-name", "hide-name"

    undo: bool = option(False, "Show the name again.")

    @property
    def button(self) -> str:
        return "button-show-name" if self.undo else "button-hide-name"

    def warnings(self, robot: Robot) -> list[Problem]:
        calls = calls_of_the_station(robot, self.call)
        return [note("what-showing-does" if self.undo else "what-hiding-does", calls=calls)]

    def carry_out(self, judge: Judge) -> Done[None]:
        store, calls = judge.robot.store, calls_of_the_station(judge.robot, self.call)
        with store.transaction():
            for call in calls:
                store.wishes.hide_name(EVERY_CONTEST, call, is_hidden=not self.undo)
        return Done(None, [note("name-shown" if self.undo else "name-hidden", calls=calls)])
