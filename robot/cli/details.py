"""The commands about an entrant's personal details."""

from typing import TYPE_CHECKING

import click

from robot.cli.terminal import Terminal, by_a_judge, with_terminal

if TYPE_CHECKING:
    from robot.actions.action import Judge


@click.command()
@click.argument("call")
@by_a_judge
def erase(terminal: Terminal, judge: "Judge", call: str) -> None:
    """Erase a station's personal details from every contest, for good."""
    from robot.actions.on_details import Erase

    terminal.tell(Erase(call).carry_out(judge).said)


@click.command("hide-name")
@click.argument("call")
@click.option("--undo", is_flag=True, help="Show the name again.")
@with_terminal
def hide_name(terminal: Terminal, call: str, undo: bool) -> None:
    """Leave a station's name off the public pages of every contest."""
    from robot.actions.action import Judge
    from robot.actions.on_details import HideName

    with terminal.robot() as robot:
        terminal.tell(HideName(call, undo).carry_out(Judge(robot)).said)


COMMANDS = [erase, hide_name]
