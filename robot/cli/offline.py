"""Commands that need no mailbox."""

from pathlib import Path

import click

from robot.cli.results import print_results, write_folders
from robot.cli.terminal import (
    Terminal,
    json_option,
    out_option,
    paths_argument,
    rules_option,
    with_terminal,
)


@click.command()
@click.option(
    "--out",
    type=click.Path(path_type=Path, file_okay=False),
    default="demo-out",
    metavar="DIR",
    help="Where to save it all; by default demo-out.",
)
@with_terminal
def demo(terminal: Terminal, out: Path) -> None:
    """Run a made-up contest through mail servers on this computer."""
    from robot.demo.show import run_demo

    for heading, text in run_demo(out, terminal.words):
        click.secho(heading, bold=True)
        click.echo(text)


@click.command()
@rules_option
@with_terminal
def contests(terminal: Terminal, rules: Path | None) -> None:
    """List the contests with their dates and deadlines."""
    from robot.service.library import load_library

    for contest in load_library(terminal.folder, rules).contests.values():
        terminal.say("contest-line", contest=contest)


@click.command()
@paths_argument
@click.option("--contest", metavar="NAME", help="By default it is told from the log's dates.")
@rules_option
@json_option
@with_terminal
def check(
    terminal: Terminal, paths: list[Path], contest: str | None, rules: Path | None, as_json: bool
) -> None:
    """Read logs as the robot would, and say what is wrong with them."""
    from robot.intake.review import abridged
    from robot.reports.json_output import check_json, document
    from robot.service.files import check_files
    from robot.service.library import load_library

    library = load_library(terminal.folder, rules)
    named = library.contest(contest) if contest else None
    logs, unread = check_files(paths, named, library, terminal.progress)
    if as_json:
        terminal.print_json(document(check_json(logs, unread, terminal.words)))
    else:
        terminal.show("check.txt", logs=logs, unread=unread, abridged=abridged)
    if unread or any(problem.severity == "error" for log in logs for problem in log.problems):
        raise SystemExit(1)


@click.command()
@click.argument("contest")
@paths_argument
@rules_option
@json_option
@out_option
@with_terminal
def score(
    terminal: Terminal,
    contest: str,
    paths: list[Path],
    rules: Path | None,
    as_json: bool,
    out: Path | None,
) -> None:
    """Judge files or folders of logs."""
    from robot.service.files import score_files
    from robot.service.library import load_library

    library = load_library(terminal.folder, rules)
    results, skipped = score_files(paths, library.contest(contest), library, terminal.progress)
    print_results(terminal, results, as_json, skipped)
    if out:
        from robot.service.runs import Run

        write_folders(terminal, Run(results), out, library, "ru")


COMMANDS = [demo, contests, check, score]
