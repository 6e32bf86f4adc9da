"""Commands that enter a log which did not come by mail."""

from collections.abc import Sequence
from datetime import UTC, tzinfo
from pathlib import Path
from typing import TYPE_CHECKING

import click

from robot.cli.terminal import Terminal, by_a_judge, paths_argument

if TYPE_CHECKING:
    from robot.actions.action import Judge
    from robot.actions.entering import Enter

_ZONES = click.Choice(["UTC", "MSK"], case_sensitive=False)
_details_option = click.option(
    "--set",
    "details",
    multiple=True,
    metavar="FIELD=VALUE",
    help="As in `decide set`; may be repeated.",
)


@click.command()
@click.argument("contest")
@paths_argument
@click.option("--received", required=True, metavar="TIME", help='Such as "2012-07-21 17:30".')
@click.option("--zone", type=_ZONES, default="UTC", help="Of that time; by default UTC.")
@_details_option
@by_a_judge
def enter(
    terminal: Terminal,
    judge: "Judge",
    contest: str,
    paths: list[Path],
    received: str,
    zone: str,
    details: list[str],
) -> None:
    """Enter logs that came by another way."""
    from robot.actions.entering import EnterFiles
    from robot.actions.typed_dates import parse_moment
    from robot.runs.log_files import files_under, read_file

    files = [read_file(path) for path in files_under(paths)]
    action = EnterFiles(contest, _pairs(details), files, parse_moment(received, _zone(zone)))
    _enter(action, terminal, judge)


@click.command()
@click.argument("contest")
@click.argument("sheet", type=click.Path(path_type=Path))
@click.option("--call", required=True, help="The station's call.")
@click.option("--postmark", required=True, metavar="DATE", help="Such as 24.07.2012.")
@click.option("--zone", type=_ZONES, required=True, help="Of the times on the paper.")
@_details_option
@by_a_judge
def paper(
    terminal: Terminal,
    judge: "Judge",
    contest: str,
    sheet: Path,
    call: str,
    postmark: str,
    zone: str,
    details: list[str],
) -> None:
    """Enter a paper log that is typed into CSV or XLSX."""
    from robot.actions.entering import EnterPaper
    from robot.actions.typed_dates import parse_moment
    from robot.runs.log_files import read_file

    posted = parse_moment(postmark, UTC).date()
    action = EnterPaper(contest, _pairs(details), read_file(sheet), call, posted, _zone(zone))
    _enter(action, terminal, judge)


def _enter(action: "Enter", terminal: Terminal, judge: "Judge") -> None:
    done = action.carry_out(judge)
    terminal.show("entered.txt", submissions=done.result)
    terminal.tell(said for said in done.said if said.code != "entered")


def _zone(name: str) -> tzinfo:
    from robot.reports.words import MOSCOW

    return MOSCOW if name.upper() == "MSK" else UTC


def _pairs(details: Sequence[str]) -> dict[str, str]:
    return {key: value for key, _, value in (item.partition("=") for item in details)}


COMMANDS = [enter, paper]
