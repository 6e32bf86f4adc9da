"""`logrobot decide`. Each of its commands is made from the class of a decision."""

import dataclasses
from collections.abc import MutableMapping
from typing import TYPE_CHECKING, Any

import click

from robot.cli.terminal import Terminal, by_a_judge, with_terminal

if TYPE_CHECKING:
    from robot.actions.action import Judge
    from robot.actions.decisions import Decide


class _Decisions(click.Group):
    """Its commands are made when they are first asked for, since their classes load slowly."""

    _commands: MutableMapping[str, click.Command]

    @property
    def commands(self) -> MutableMapping[str, click.Command]:
        if not self._commands:
            from robot.actions.catalogue import decisions

            made = {kind: _command_for(action) for kind, action in decisions().items()}
            self._commands = made | {"list": list_decisions}
        return self._commands

    @commands.setter
    def commands(self, commands: MutableMapping[str, click.Command]) -> None:
        self._commands = commands


@click.group(cls=_Decisions)
def decide() -> None:
    """Record, list or undo the judges' decisions."""


@click.command("list")
@with_terminal
def list_decisions(terminal: Terminal) -> None:
    """List the decisions."""
    from robot.judging.precedence import replacements

    with terminal.robot() as robot:
        decisions = robot.store.decisions.listing()
    replaced = replacements(decisions)
    for decision in decisions:
        if decision.id in replaced:
            terminal.say("decision-line-replaced", d=decision, by=replaced[decision.id])
        else:
            terminal.say("decision-line", d=decision)
    if not decisions:
        terminal.say("no-decisions")


def _command_for(action: "type[Decide]") -> click.Command:
    def carry_out(terminal: Terminal, judge: "Judge", **given: Any) -> None:
        values = {name: value for name, value in given.items() if value is not None}
        terminal.tell(action(**values).carry_out(judge).said)

    parameters = [_parameter_for(field) for field in dataclasses.fields(action)]
    make = click.command(action.kind, help=action.__doc__, params=parameters)
    return make(by_a_judge(carry_out))


def _parameter_for(field: "dataclasses.Field[Any]") -> click.Parameter:
    from robot.actions.action import is_option

    about = field.metadata
    if is_option(field):
        return click.Option(
            [f"--{field.name}"],
            type=click.IntRange(-(10**5), 10**5) if field.type is int else None,
            is_flag=True if field.type is bool else None,
            metavar=about["metavar"] or None,
            help=about["help"],
        )
    if "choices" in about:
        return click.Argument([field.name], type=click.Choice(about["choices"]))
    return click.Argument(
        [field.name], type=click.IntRange(1, 10**9) if field.type is int else None
    )
