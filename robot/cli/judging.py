"""Commands that give results, and show what is stored."""

from pathlib import Path

import click

from robot.cli.results import print_results, write_folders
from robot.cli.terminal import Terminal, json_option, out_option, with_terminal

_folder_option = click.option(
    "--out",
    type=click.Path(path_type=Path, file_okay=False),
    required=True,
    metavar="DIR",
    help="The folder to write to.",
)


@click.command()
@click.argument("contest")
@click.option("--final", is_flag=True, help="Record the result as the next final version.")
@click.option("--anyway", is_flag=True, help="Even before the deadline, or with letters open.")
@click.option("--judge", "by", envvar="LOGROBOT_JUDGE", metavar="NAME", help="For the record.")
@json_option
@out_option
@with_terminal
def judge(
    terminal: Terminal,
    contest: str,
    final: bool,
    anyway: bool,
    by: str | None,
    as_json: bool,
    out: Path | None,
) -> None:
    """Cross-check the entries and give the results."""
    from robot.actions.action import Judge
    from robot.actions.on_contests import RecordFinal
    from robot.runs.runs import preliminary_run

    with terminal.robot() as robot:
        rules = robot.resources.contest(contest)
        if final:
            chief = Judge(robot, by or "", progress=terminal.progress)
            run = RecordFinal(contest, anyway).carry_out(chief).result
        else:
            run = preliminary_run(robot, rules, terminal.progress)
    print_results(terminal, run.results, as_json)
    click.echo(err=as_json)
    terminal.show("run.txt", run=run, recorded=final, aside=as_json)
    if out:
        write_folders(terminal, run, out, robot.resources, robot.settings.language)


@click.command()
@click.argument("contest")
@click.option("--results", type=int, metavar="VERSION", help="Print that version's JSON.")
@out_option
@with_terminal
def finals(terminal: Terminal, contest: str, results: int | None, out: Path | None) -> None:
    """List the final runs, and what changed in each."""
    from robot.errors import RobotError
    from robot.runs.versions import version_of

    with terminal.robot() as robot:
        if not (recorded := robot.store.finals.of(contest)):  # one may outlive its rule file
            raise RobotError("no-final", contest=robot.resources.contest(contest).name)
        chosen = recorded[-1] if results is None else version_of(robot, contest, results)
        if out:
            from robot.runs.out_folder import write_version

            language = terminal.chosen_language or robot.settings.language
            said = write_version(robot, chosen, out, language, terminal.progress)
            terminal.tell(said, aside=True)
        if results:
            terminal.print_json([robot.store.finals.results_json(chosen)])
            return
    for previous, final in zip([None, *recorded], recorded, strict=False):
        terminal.show("final.txt", final=final, previous=previous)


@click.command()
@click.argument("contest")
@click.option("--preliminary", is_flag=True, help="As things stand, with a last day for protests.")
@click.option("--anyway", is_flag=True, help="Even if they differ from now, or final ones are out.")
@with_terminal
def publish(terminal: Terminal, contest: str, preliminary: bool, anyway: bool) -> None:
    """Queue each entrant's check report of the last final run, once."""
    from robot.actions.action import Judge
    from robot.actions.on_contests import Publish, PublishPreliminary

    action = PublishPreliminary(contest, anyway) if preliminary else Publish(contest, anyway)
    with terminal.robot() as robot:
        terminal.tell(action.carry_out(Judge(robot)).said)


@click.command()
@click.argument("contest")
@click.option("--seed", required=True, help="Any text, picked in public.")
@click.option("--anyway", is_flag=True, help="Even if judging now gives other results.")
@json_option
@with_terminal
def lottery(terminal: Terminal, contest: str, seed: str, anyway: bool, as_json: bool) -> None:
    """Draw among the eligible of the last final run."""
    from robot.actions.action import Judge
    from robot.actions.on_contests import DrawLottery
    from robot.reports.json_output import document

    with terminal.robot() as robot:
        done = DrawLottery(contest, seed, anyway).carry_out(Judge(robot))
    drawn = done.result
    told = [said for said in done.said if said.code == "lottery-draw" or said == drawn.void_for]
    terminal.tell([said for said in done.said if said not in told], aside=True)
    if as_json:
        reason = terminal.words.explain(drawn.void_for) if drawn.void_for else None
        result = {"eligible": drawn.calls, "seed": drawn.seed, "winner": drawn.winner}
        terminal.print_json(
            document(result | ({"counts": False, "reason": reason} if reason else {}))
        )
    else:
        terminal.tell(told)


@click.command()
@click.argument("contest")
@_folder_option
@with_terminal
def site(terminal: Terminal, contest: str, out: Path) -> None:
    """Write DIR/site with the list of logs received, and no scores."""
    from robot.queries.status import status_of
    from robot.reports.site import write_logs_received

    with terminal.robot() as robot:
        rules, resources = robot.resources.contest(contest), robot.resources
        entries = [(station, qsos) for _, station, qsos in status_of(robot, [rules]).entries]
        words = resources.words(terminal.chosen_language or robot.settings.language)
        names = robot.public_names(rules.name)
    write_logs_received(entries, rules, resources.atlas, out / "site", words, names)
    terminal.say("written", path=out / "site" / "index.html")


@click.command()
@click.argument("letter", type=click.IntRange(1, 10**9))
@with_terminal
def show(terminal: Terminal, letter: int) -> None:
    """Print a stored letter, its outcome and its numbered lines."""
    from robot.queries.stored_letters import show_letter

    with terminal.robot() as robot:
        click.echo(show_letter(robot, letter, terminal.words), nl=False)


@click.command()
@click.argument("letter_or_contest")
@_folder_option
@with_terminal
def export(terminal: Terminal, letter_or_contest: str, out: Path) -> None:
    """Save a letter with its logs, or all of a contest's logs."""
    from robot.queries.stored_letters import export_contest, export_letter

    with terminal.robot() as robot:
        if letter_or_contest.isdecimal() and len(letter_or_contest) < 10:
            paths = export_letter(robot, int(letter_or_contest), out)
        else:
            paths = export_contest(robot, robot.resources.contest(letter_or_contest), out)
    for path in paths:
        terminal.say("written", path=path)


COMMANDS = [show, export, site, judge, finals, publish, lottery]
