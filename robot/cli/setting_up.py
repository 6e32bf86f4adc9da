"""Commands that set a robot up and keep it well."""

from pathlib import Path

import click

from robot.cli.terminal import Terminal, rules_option, with_terminal
from robot.errors import UsageError
from robot.shipped_files import SETTINGS_NAME


@click.command()
@click.option("--unattended", is_flag=True, help="Open no browser; the home must be set up.")
@with_terminal
def start(terminal: Terminal, unattended: bool) -> None:
    """Set the robot up in a browser if need be, and run it."""
    from robot.web import starting

    with terminal.as_a_service() as (log, tell):
        if unattended:
            starting.start_unattended(terminal.folder, log)
        else:
            starting.start(terminal.folder, log, tell)


@click.command()
@click.argument("email")
@with_terminal
def login(terminal: Terminal, email: str) -> None:
    """Print a one-time link to the desk for a judge or an organizer."""
    from robot.notices.links import login_link

    with terminal.robot() as robot:
        click.echo(login_link(robot, email))


@click.command()
@click.option("--address", metavar="EMAIL", help="The address that logs are sent to.")
@click.option("--contest", "contests", metavar="NAME", multiple=True, help="May be repeated.")
@click.option("--organizer", "organizers", metavar="EMAIL", multiple=True, help="Gets the digest.")
@click.option("--judge", "judges", metavar="EMAIL", multiple=True, help="May command by mail.")
@click.option(
    "--provider",
    type=click.Choice(["mailru", "yandex", "gmail"]),
    help="Who hosts the mail of your own domain.",
)
@rules_option
@with_terminal
def init(
    terminal: Terminal,
    address: str | None,
    contests: list[str],
    organizers: list[str],
    judges: list[str],
    provider: str | None,
    rules: Path | None,
) -> None:
    """Write a commented robot.toml."""
    from robot.home.resources import load_resources
    from robot.setup.first_settings import Answers, write_settings

    if (terminal.folder / SETTINGS_NAME).exists():
        raise UsageError("file-exists", file=str(terminal.folder / SETTINGS_NAME))
    resources = load_resources(terminal.folder, rules)
    address = address or terminal.ask("--address", "ask-address")
    if not contests:
        answer = terminal.ask("--contest", "ask-contest", known=list(resources.contests))
        contests = answer.replace(",", " ").split()
    answers = Answers(address, list(contests), list(organizers), list(judges), provider)
    terminal.tell(write_settings(terminal.folder, answers, resources, terminal.words))


@click.command()
@with_terminal
def doctor(terminal: Terminal) -> None:
    """Test the settings and both servers, without sending to anyone."""
    from robot.upkeep.doctor import examine

    failed = False
    for finding in examine(terminal.home()):
        terminal.say("finding", it=finding)
        failed |= finding.severity == "error"
    if failed:
        raise SystemExit(1)


@click.command("next-year")
@click.argument("contest")
@click.argument("first_day")
@click.option("--name", help="By default the old name with the new year.")
@rules_option
@with_terminal
def next_year(
    terminal: Terminal, contest: str, first_day: str, name: str | None, rules: Path | None
) -> None:
    """Start a new year's rules from CONTEST, moved to FIRST_DAY."""
    from datetime import UTC

    from robot.actions.typed_dates import parse_moment
    from robot.home.resources import load_resources
    from robot.setup.contest_copies import write_next_year

    day, resources = parse_moment(first_day, UTC).date(), load_resources(terminal.folder, rules)
    resources.contest(contest)
    terminal.tell(write_next_year(terminal.folder, contest, day, name, resources, terminal.words))


@click.command()
@click.argument("target", required=False, type=click.Path())
@with_terminal
def backup(terminal: Terminal, target: str | None) -> None:
    """Copy the database, settings and rules into one file, even while the service runs.

    TARGET is a new file or a folder; by default backups/ in the home folder.
    """
    from robot.upkeep import backups

    with terminal.robot() as robot:
        if target and target.endswith(("/", "\\")):
            Path(target).mkdir(mode=0o700, parents=True, exist_ok=True)
        terminal.say("written", path=backups.backup(robot, Path(target) if target else None))


@click.command()
@click.argument("backup", type=click.Path(path_type=Path, dir_okay=False))
@click.option("--anyway", is_flag=True, help="Even in place of a sound database with letters.")
@with_terminal
def restore(terminal: Terminal, backup: Path, anyway: bool) -> None:
    """Fill an empty or damaged home from a backup."""
    from robot.upkeep import restoring

    terminal.tell(restoring.restore(backup, terminal.folder, anyway=anyway))


@click.command()
@with_terminal
def health(terminal: Terminal) -> None:
    """Fail if mail has stopped moving, for a monitor to call."""
    from robot.upkeep.health import check_health

    with terminal.robot() as robot:
        terminal.tell([check_health(robot)])


COMMANDS = [start, login, init, doctor, next_year, backup, restore, health]
