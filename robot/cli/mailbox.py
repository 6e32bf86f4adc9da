"""Commands that take logs and answer them."""

from dataclasses import replace

import click

from robot.cli.terminal import Terminal, json_option, with_terminal
from robot.errors import Problem


@click.command()
@click.option("--flush", is_flag=True, help="Also send the letters that wait to be retried.")
@click.option("--dry-run", is_flag=True, help="Show the answers; store and send nothing.")
@with_terminal
def poll(terminal: Terminal, flush: bool, dry_run: bool) -> None:
    """Fetch new letters, answer them, and send what is due."""
    from robot.service import poll as polling

    if dry_run:
        letters, failures = polling.dry_run(terminal.home(), terminal.progress)
        terminal.tell(letters)
        terminal.say("dry-run-done", count=len(letters))
    else:
        with terminal.robot() as robot:
            failures = polling.poll(robot, flush=flush, progress=terminal.progress)
            if robot.settings.hosting:
                from robot.hosting.copying import copy_to_hosting

                failures += copy_to_hosting(robot)
    _exit_on(terminal, failures)


@click.command()
@with_terminal
def run(terminal: Terminal) -> None:
    """Poll on a schedule and mail the daily digest, until stopped."""
    from robot.home.live import LiveHome
    from robot.service import schedule

    home = terminal.home()
    home.check_passwords()
    with terminal.as_a_service() as (log, _):
        if home.settings.web:
            from robot.web import starting

            starting.run(replace(home, log=log))
        else:
            schedule.run(LiveHome(replace(home, log=log)))


@click.command()
@json_option
@with_terminal
def status(terminal: Terminal, as_json: bool) -> None:
    """List the submissions and entries, and count the outbox."""
    from robot.queries.status import status_of
    from robot.reports.json_output import document, status_json, troubles_json

    with terminal.robot() as robot:
        found = status_of(robot)
    if as_json:
        on_file = status_json(found.submissions, found.entries, found.outbox)
        on_file["contests"] = [
            {"name": contest.name, "phase": phase.name} for contest, phase in found.phases
        ]
        terminal.print_json(document(on_file | troubles_json(found.troubles, terminal.words)))
    else:
        terminal.show("status.txt", status=found)


@click.command()
@click.option("--send", is_flag=True, help="Also mail it to the organizers.")
@with_terminal
def digest(terminal: Terminal, send: bool) -> None:
    """Print what has happened since the last digest that was sent."""
    from robot.errors import note
    from robot.queries.digest import gather_digest
    from robot.service.digest import queue_digest
    from robot.service.sending import send_due

    with terminal.robot() as robot:
        words = robot.resources.words(terminal.chosen_language or robot.settings.language)
        click.echo(words.render("digest.txt", digest=gather_digest(robot), ways=None), nl=False)
        if send and queue_digest(robot):
            terminal.tell([note("digest-queued", recipients=robot.settings.organizers)], aside=True)
            _exit_on(terminal, send_due(robot))
        elif send:
            terminal.tell([note("digest-quiet")], aside=True)


@click.command()
@with_terminal
def reprocess(terminal: Terminal) -> None:
    """Run the quarantined letters again, with their receipt times."""
    from robot.service import pending

    with terminal.robot() as robot:
        count, failed = pending.reprocess(robot)
    terminal.say("reprocessed", count=count, failed=failed)
    if failed:
        raise SystemExit(1)


@click.command()
@with_terminal
def resend(terminal: Terminal) -> None:
    """Queue the failed letters again."""
    from robot.service import sending

    with terminal.robot() as robot:
        terminal.say("resent", count=sending.resend(robot))


def _exit_on(terminal: Terminal, failures: list[Problem]) -> None:
    terminal.tell(failures, aside=True)
    if failures:
        raise SystemExit(1)


COMMANDS = [poll, run, status, digest, reprocess, resend]
