"""Commands that record a judge's decision."""

import functools
from collections.abc import Callable, Sequence
from datetime import UTC, tzinfo
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from robot.cli.terminal import Terminal, paths_argument, with_terminal
from robot.errors import UsageError

if TYPE_CHECKING:
    from robot.actions.decisions import Judge
    from robot.entries.submission import Submission
    from robot.judging.model import Decision
    from robot.rules.contest import Contest

_NUMBER = click.IntRange(1, 10**9)
_ITEMS = click.Choice(["clock", "own-call", "own-exchange", "band", "mode", "eligibility"])
_ZONES = click.Choice(["UTC", "MSK"], case_sensitive=False)
_letter = click.argument("letter", type=_NUMBER)
_contest, _call = click.argument("contest"), click.argument("call")
_line = click.argument("line", type=_NUMBER)
_call_option = click.option("--call", help="Which station, if the letter has several.")
_band_option = click.option("--band", help="Which file, if the entry has one for each band.")
_details_option = click.option(
    "--set",
    "details",
    multiple=True,
    metavar="FIELD=VALUE",
    help="As in `decide set`; may be repeated.",
)


def _by_a_judge(command: Callable[..., "Decision | list[Submission]"]) -> Callable[..., None]:
    """Asks who decides and why, hands the command that judge, and prints what it gives."""

    @click.option("--reason", help="Why. It goes into the protocol.")
    @click.option("--judge", envvar="LOGROBOT_JUDGE", metavar="NAME", help="Who decides.")
    @with_terminal
    @functools.wraps(command)
    def wrapper(terminal: Terminal, /, reason: str | None, judge: str | None, **given: Any) -> None:
        from robot.actions.decisions import Judge
        from robot.notices.decisions import caveats
        from robot.text import one_line

        with terminal.robot() as robot:
            if "contest" in given:
                given["contest"] = robot.resources.contest(given["contest"])
            reason = one_line(reason or "", 1000) or terminal.ask("--reason", "ask-reason")
            judge = one_line(judge or "") or terminal.ask("--judge", "ask-judge")
            done = command(Judge(robot, judge, reason), **given)
            if isinstance(done, list):
                terminal.show("entered.txt", submissions=done)
            else:
                terminal.say("decision-line", d=done)
                for caveat in caveats(robot, done):
                    terminal.say(caveat.code, **caveat.facts)

    return wrapper


@click.group()
def decide() -> None:
    """Record, list or undo the judges' decisions."""


@decide.command()
@_letter
@_call_option
@_by_a_judge
def accept(judge: "Judge", letter: int, call: str | None) -> "Decision":
    """Take a held, late, rejected or incomplete log as it is."""
    return judge.decide_on_letter("accept", letter, call)


@decide.command()
@_letter
@_call_option
@_by_a_judge
def refuse(judge: "Judge", letter: int, call: str | None) -> "Decision":
    """Leave a letter out, and take it off the digest."""
    return judge.decide_on_letter("refuse", letter, call)


@decide.command()
@_letter
@_by_a_judge
def rule(judge: "Judge", letter: int) -> "Decision":
    """Close a protest. The reason is the ruling."""
    return judge.rule(letter)


@decide.command("set")
@_contest
@_call
@click.argument("field")
@click.argument("value")
@_by_a_judge
def set_field(judge: "Judge", contest: "Contest", call: str, field: str, value: str) -> "Decision":
    """Set an entry's group, region, sex or a detail.

    The details are name, address, personal_call, licence, power, born, rank, email, phone,
    addressee, operators, and exchange for what an ADIF log does not say was sent.
    """
    return judge.set(contest, call, field, value)


@decide.command("check-log")
@_contest
@_call
@_by_a_judge
def check_log(judge: "Judge", contest: "Contest", call: str) -> "Decision":
    """Make an entry a check log."""
    return judge.decide_on_entry("check-log", contest, call)


@decide.command()
@_contest
@_call
@_by_a_judge
def disqualify(judge: "Judge", contest: "Contest", call: str) -> "Decision":
    """Disqualify an entry. Its log still confirms other stations' QSOs."""
    return judge.decide_on_entry("disqualify", contest, call)


@decide.command()
@_contest
@_call
@click.option(
    "--hours", type=click.IntRange(-(10**5), 10**5), default=0, help="To add; -4 subtracts."
)
@click.option("--minutes", type=click.IntRange(-(10**6), 10**6), default=0, help="To add as well.")
@_band_option
@_by_a_judge
def shift(
    judge: "Judge", contest: "Contest", call: str, hours: int, minutes: int, band: str | None
) -> "Decision":
    """Shift the times of a log whose clock was wrong."""
    if not (hours or minutes):
        raise UsageError("option-needed", option="--hours / --minutes")
    return judge.shift(contest, call, 60 * hours + minutes, band)


@decide.command()
@_contest
@_call
@click.argument("field")
@click.argument("value")
@click.option("--was", metavar="VALUE", help="Only the lines that say this.")
@click.option("--lines", metavar="LIST", help="Only these lines, such as 14,20-31.")
@_band_option
@_by_a_judge
def correct(
    judge: "Judge", contest: "Contest", call: str, field: str, value: str, **which: str | None
) -> "Decision":
    """Correct a log's own call, band, mode or exchange.

    FIELD is call, band, mode, or what the station sent: district, zone, age, locator.
    """
    return judge.correct(contest, call, field, value, **which)


@decide.command()
@_contest
@_call
@_line
@_band_option
@_by_a_judge
def count(judge: "Judge", contest: "Contest", call: str, line: int, band: str | None) -> "Decision":
    """Count the QSO in a line, whatever its verdict."""
    return judge.decide_on_line("count", contest, call, line, band)


@decide.command()
@_contest
@_call
@_line
@_band_option
@_by_a_judge
def strike(
    judge: "Judge", contest: "Contest", call: str, line: int, band: str | None
) -> "Decision":
    """Strike the QSO in a line. The other station keeps it."""
    return judge.decide_on_line("strike", contest, call, line, band)


@decide.command()
@_contest
@_call
@click.argument("item", type=_ITEMS)
@_by_a_judge
def dismiss(judge: "Judge", contest: "Contest", call: str, item: str) -> "Decision":
    """Take an item off the digest, and leave the log as it is."""
    return judge.dismiss(contest, call, item)


@decide.command()
@click.argument("number", type=_NUMBER)
@_by_a_judge
def undo(judge: "Judge", number: int) -> "Decision":
    """Undo a decision. It stays on the list."""
    return judge.undo(number)


@decide.command("list")
@with_terminal
def list_decisions(terminal: Terminal) -> None:
    """List the decisions."""
    with terminal.robot() as robot:
        decisions = robot.store.decisions.listing()
    for decision in decisions:
        terminal.say("decision-line", d=decision)
    if not decisions:
        terminal.say("no-decisions")


@click.command()
@_contest
@paths_argument
@click.option("--received", required=True, metavar="TIME", help='Such as "2012-07-21 17:30".')
@click.option("--zone", type=_ZONES, default="UTC", help="Of that time; by default UTC.")
@_details_option
@_by_a_judge
def enter(
    judge: "Judge",
    contest: "Contest",
    paths: list[Path],
    received: str,
    zone: str,
    details: list[str],
) -> "list[Submission]":
    """Enter logs that came by another way."""
    from robot.actions.entering import enter_files
    from robot.actions.typed_dates import parse_moment
    from robot.runs.log_files import files_under, read_file

    files = map(read_file, files_under(paths))
    return enter_files(judge, contest, files, parse_moment(received, _zone(zone)), _pairs(details))


@click.command()
@_contest
@click.argument("sheet", type=click.Path(path_type=Path))
@click.option("--call", required=True, help="The station's call.")
@click.option("--postmark", required=True, metavar="DATE", help="Such as 24.07.2012.")
@click.option("--zone", type=_ZONES, required=True, help="Of the times on the paper.")
@_details_option
@_by_a_judge
def paper(
    judge: "Judge",
    contest: "Contest",
    sheet: Path,
    call: str,
    postmark: str,
    zone: str,
    details: list[str],
) -> "list[Submission]":
    """Enter a paper log that is typed into CSV or XLSX."""
    from robot.actions.entering import enter_paper
    from robot.actions.typed_dates import parse_moment
    from robot.runs.log_files import read_file

    posted = parse_moment(postmark, UTC).date()
    return enter_paper(judge, contest, read_file(sheet), call, posted, _zone(zone), _pairs(details))


def _zone(name: str) -> tzinfo:
    from robot.reports.words import MOSCOW

    return MOSCOW if name.upper() == "MSK" else UTC


def _pairs(details: Sequence[str]) -> dict[str, str]:
    return {key.strip(): value for key, _, value in (item.partition("=") for item in details)}


COMMANDS = [decide, enter, paper]
