"""The commands that reach over several contests."""

from pathlib import Path

import click

from robot.cli.terminal import Terminal, json_option, out_option, rules_option, with_terminal


@click.command()
@click.argument("name")
@rules_option
@json_option
@out_option
@with_terminal
def season(
    terminal: Terminal, name: str, rules: Path | None, as_json: bool, out: Path | None
) -> None:
    """Add a season up from its rounds' last final results."""
    from dataclasses import replace

    from robot.home.resources import load_resources
    from robot.home.robot import open_robot
    from robot.reports.json_output import document
    from robot.seasons.adding_up import club_table, standings_of
    from robot.seasons.papers import cell_of, season_json, write_season

    home = terminal.home()
    home = (
        replace(home, resources=load_resources(home.folder, rules, beside_the_homes=True))
        if rules
        else home
    )
    with open_robot(home) as robot:
        standings = standings_of(robot, robot.resources.season(name))
        clubs = club_table(robot, standings)
        if as_json:
            terminal.print_json(document(season_json(standings, clubs)))
        else:
            terminal.show("season.txt", standings=standings, clubs=clubs, cell_of=cell_of)
        if out:
            language = terminal.chosen_language or robot.settings.language
            terminal.tell([write_season(robot, standings, clubs, out, language)], aside=True)


@click.command("import-results")
@click.argument("contest")
@click.argument("file", type=click.Path(path_type=Path))
@with_terminal
def import_results(terminal: Terminal, contest: str, file: Path) -> None:
    """Record the results of a contest that was judged elsewhere."""
    from robot.actions.action import Judge
    from robot.actions.on_seasons import ImportResults
    from robot.runs.log_files import read_file

    with terminal.robot() as robot:
        terminal.tell(ImportResults(contest, read_file(file)).carry_out(Judge(robot)).said)


@click.command()
@click.argument("contest")
@with_terminal
def remind(terminal: Terminal, contest: str) -> None:
    """Remind the known stations that were worked and sent no log."""
    from robot.actions.action import Judge
    from robot.actions.on_seasons import Remind

    with terminal.robot() as robot:
        terminal.tell(Remind(contest).carry_out(Judge(robot)).said)


@click.command()
@click.argument("contest")
@with_terminal
def announce(terminal: Terminal, contest: str) -> None:
    """Invite the entrants of earlier contests."""
    from robot.actions.action import Judge
    from robot.actions.on_seasons import Announce

    with terminal.robot() as robot:
        terminal.tell(Announce(contest).carry_out(Judge(robot)).said)


COMMANDS = [season, import_results, remind, announce]
