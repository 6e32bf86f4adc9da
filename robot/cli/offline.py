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
from robot.errors import UsageError, note


@click.command()
@click.option(
    "--out",
    type=click.Path(path_type=Path, file_okay=False),
    default="demo-out",
    metavar="DIR",
    help="Where to save it all; by default demo-out.",
)
@click.option("--browse", is_flag=True, help="Judge it yourself in a browser, until stopped.")
@with_terminal
def demo(terminal: Terminal, out: Path, browse: bool) -> None:
    """Run a made-up contest through mail servers on this computer."""
    from robot.demo.walkthrough import browse_demo, run_demo

    if browse:
        browse_demo(out, terminal.words.language, terminal.log, lambda it: terminal.tell([it]))
        return
    for heading, text in run_demo(out, terminal.words):
        click.secho(heading, bold=True)
        click.echo(text)


@click.command()
@rules_option
@with_terminal
def contests(terminal: Terminal, rules: Path | None) -> None:
    """List the contests, run their examples, and warn of dead rules."""
    from robot.checking.examples import failing_examples
    from robot.home.resources import load_resources
    from robot.rules.dead_rules import dead_rules

    resources, failed = load_resources(terminal.folder, rules), False
    for contest in resources.contests.values():
        if resources.is_a_round(contest.name):
            continue
        terminal.say("contest-line", contest=contest)
        if contest.series:
            for each in resources.rounds_of(contest.name):
                terminal.say("round-line", contest=each)
        failing = list(failing_examples(contest, resources.atlas))
        for key, cause in [*failing, *dead_rules(contest, resources.atlas)]:
            terminal.tell(
                [note("rule-trouble", key=f"{contest.name}.{key}", cause=cause)], aside=True
            )
        if contest.examples and not failing:
            terminal.say("examples-hold", count=len(contest.examples))
        failed |= bool(failing)
    if failed:
        raise SystemExit(1)


@click.command()
@click.argument("contest")
@rules_option
@with_terminal
def explain(terminal: Terminal, contest: str, rules: Path | None) -> None:
    """Print a contest's rules in plain words, as a short regulation."""
    from robot.home.resources import load_resources

    resources = load_resources(terminal.folder, rules)
    chosen = resources.contest(contest)
    terminal.show("regulation.txt", contest=chosen, atlas=chosen.atlas(resources.atlas))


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
    from robot.checking.review import abridged
    from robot.home.resources import load_resources
    from robot.reports.causes import grouped
    from robot.reports.json_output import check_json, document
    from robot.runs.log_files import check_files

    resources = load_resources(terminal.folder, rules)
    named = resources.contest(contest) if contest else None
    logs, unread = check_files(paths, named, resources, terminal.progress)
    if as_json:
        terminal.print_json(document(check_json(logs, unread, terminal.words)))
    else:
        terminal.show("check.txt", logs=logs, unread=unread, abridged=abridged, grouped=grouped)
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
    from robot.home.resources import load_resources
    from robot.runs.log_files import score_files

    resources = load_resources(terminal.folder, rules)
    results, skipped = score_files(paths, resources.contest(contest), resources, terminal.progress)
    print_results(terminal, results, as_json, skipped)
    if out:
        from robot.runs.runs import Run

        write_folders(terminal, Run(results), out, resources, "ru")


@click.command()
@click.argument("contest")
@click.option("--listener", is_flag=True, help="For a listener's log.")
@click.option(
    "--out",
    type=click.Path(path_type=Path, dir_okay=False),
    metavar="FILE",
    help="By default CONTEST.xlsx.",
)
@rules_option
@with_terminal
def blank(
    terminal: Terminal, contest: str, listener: bool, out: Path | None, rules: Path | None
) -> None:
    """Write an empty sheet to type a paper log into."""
    from robot.home.resources import load_resources
    from robot.reports.blank_sheet import blank_sheet

    chosen = load_resources(terminal.folder, rules).contest(contest)
    out = out or Path(f"{chosen.name}{'-swl' * listener}.xlsx")
    if out.exists():  # it may hold a log by now
        raise UsageError("file-exists", file=str(out))
    out.write_bytes(blank_sheet(chosen, listener, terminal.words))
    terminal.say("written", path=out)


COMMANDS = [demo, contests, explain, check, score, blank]
