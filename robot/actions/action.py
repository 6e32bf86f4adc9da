"""What every action has in common.

An action is a frozen dataclass, and its fields are all that a person gives. A plain field is an
argument of the command, and one made by `option` is an option. The command line, the desk's forms
and the subjects of letters are all worked out from those fields.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import Field, dataclass, field, fields
from typing import Any, ClassVar, Generic, Self, TypeVar

from robot.actions.typed_values import refuse_a_placeholder
from robot.checking.details_form import Team
from robot.errors import Problem, UsageError, error
from robot.home.robot import Robot
from robot.progress import Progress, unwatched

T = TypeVar("T")

BLANK = "…"  # stands in a command for a value that the judge is to fill in


@dataclass(frozen=True)
class Judge:
    """The person who acts, and the reason that they give."""

    robot: Robot
    name: str = ""
    reason: str = ""
    progress: Progress = unwatched  # how long work is shown to them

    def __post_init__(self) -> None:
        for option, value in (("--judge", self.name), ("--reason", self.reason)):
            if value:
                refuse_a_placeholder(option, value)


@dataclass(frozen=True)
class Done(Generic[T]):
    """What an action gave, and what its judge is told."""

    result: T
    said: Sequence[Problem]
    contest: str | None = None  # whose results it may have changed


@dataclass(frozen=True)
class Question:
    """A field of the form that asks for an action's values."""

    name: str
    label: Problem
    value: str = ""
    hint: Problem | None = None
    choices: Sequence[tuple[str, Problem]] = ()
    is_required: bool = True
    is_a_tick: bool = False
    team: Team | None = None  # it has fields for each of these people


def option(default: T, help: str, metavar: str = "", *, joined: bool = False) -> T:
    """A field that may be left out. A `joined` one is written as `--name=value`."""
    return field(default=default, metadata={"help": help, "metavar": metavar, "joined": joined})


def is_option(of_an_action: Field[Any]) -> bool:
    return "help" in of_an_action.metadata


@dataclass(frozen=True)
class Action(Generic[T]):
    """Something that a person tells the robot to do. A subclass's docstring is its `--help`."""

    kind: ClassVar[str]  # its name in forms and in phrases
    command: ClassVar[str]  # what follows `logrobot`
    subjects: ClassVar[tuple[str, ...]] = ()  # the words that give it by mail, the English first
    is_a_decision: ClassVar[bool] = False

    def carry_out(self, judge: Judge) -> Done[T]:
        raise NotImplementedError

    def warnings(self, robot: Robot) -> list[Problem]:
        """What a judge should know before doing it."""
        return []

    def questions(self, robot: Robot) -> list[Question]:
        """How a page asks for the values that a link cannot bring."""
        return []

    @property
    def button(self) -> str:
        """The phrase on its button."""
        return f"button-{self.kind}"

    @property
    def is_whole(self) -> bool:
        """An action may be offered with blanks, which the judge then fills in."""
        return all(getattr(self, each.name) for each in fields(self) if not is_option(each))

    @classmethod
    def from_form(cls, typed: Mapping[str, str]) -> Self:
        given = [each for each in fields(cls) if typed.get(each.name, "").strip()]
        return cls(**{each.name: _read(each, typed[each.name]) for each in given})

    @property
    def form(self) -> dict[str, str]:
        """The values that `from_form` makes it of again."""
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        return {"kind": self.kind} | {name: str(value) for name, value in values.items() if value}

    @property
    def arguments(self) -> list[str]:
        """The command that does it, less who decides and why."""
        words = self.command.split()
        for each in fields(self):
            value = getattr(self, each.name)
            if not is_option(each):
                words.append(str(value or BLANK))
            elif value is True:
                words.append(f"--{each.name}")
            elif value and each.metadata["joined"]:
                words.append(f"--{each.name}={value}")
            elif value:
                words += [f"--{each.name}", str(value)]
        return words


def _read(of_an_action: Field[Any], typed: str) -> str | int | bool:
    if of_an_action.type is bool:
        return True
    if of_an_action.type is not int:
        return typed
    number = re.sub("[−–—]", "-", typed.strip())
    if not (re.fullmatch(r"[+-]?[0-9]{1,9}", number) and int(number)):
        cause = error("not-that-detail", value=typed)
        raise UsageError("bad-field", field=of_an_action.name, cause=cause)
    return int(number)
