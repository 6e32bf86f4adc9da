"""What every command is handed: the home folder, the language, and ways to print."""

import functools
import locale
import os
import sys
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from robot.errors import Problem, UsageError
from robot.shipped_files import own_templates_in

if TYPE_CHECKING:
    from robot.home.robot import Home, Robot
    from robot.reports.words import Words

T = TypeVar("T")
Tell = Callable[[Problem], None]

_READ_RUSSIAN = ("ru", "be", "uk", "kk", "kazakh")


@dataclass(frozen=True)
class Terminal:
    folder: Path
    chosen_language: str | None

    @property
    def language(self) -> str:
        return self.chosen_language or system_language()

    @functools.cached_property
    def words(self) -> "Words":
        """With the organizer's own phrases and templates, if the folder is a home that has any."""
        from robot.reports.words import words_for

        return words_for(self.language, own_templates_in(self.folder))

    def home(self) -> "Home":
        from robot.home.robot import load_home

        return replace(load_home(self.folder), log=self.log)

    @contextmanager
    def robot(self) -> Iterator["Robot"]:
        from robot.home.robot import open_robot

        with open_robot(self.home()) as robot:
            yield robot

    def say(self, code: str, /, **facts: Any) -> None:
        click.echo(self.words.say(code, **facts))

    def tell(self, problems: Iterable[Problem], *, aside: bool = False) -> None:
        """`aside` prints to standard error, which leaves the output to a script."""
        for problem in problems:
            click.echo(self.words.explain(problem), err=aside)

    def tell_of_failure(self, failure: Problem) -> None:
        """The shipped words stand in if an organizer's own are what has failed."""
        from robot.reports.words import words_for

        try:
            self.tell([failure], aside=True)
        except UsageError:
            click.echo(words_for(self.language, None).explain(failure), err=True)

    def show(self, template: str, /, *, aside: bool = False, **context: Any) -> None:
        click.echo(self.words.render(template, **context), nl=False, err=aside)

    def print_json(self, pieces: Iterable[str]) -> None:
        """Always UTF-8, whatever the terminal's code page."""
        for piece in pieces:
            sys.stdout.buffer.write(piece.encode(errors="replace"))
        sys.stdout.buffer.flush()

    def log(self, event: Problem) -> None:
        click.echo(f"{datetime.now(UTC):%Y-%m-%d %H:%M:%SZ} {self.words.explain(event)}", err=True)

    @contextmanager
    def as_a_service(self) -> Iterator[tuple[Tell, Tell]]:
        """A way to log and a way to tell, neither of which ever waits for the console."""
        from robot.home.journal import journal_in

        with journal_in(self.folder) as journal:
            yield (
                lambda event: journal.write(self.words.explain(event)),
                lambda said: journal.print_later(lambda: self.tell([said])),
            )

    def ask(self, option: str, code: str, /, **facts: Any) -> str:
        """For a required option that was left out."""
        try:
            answer: str = click.prompt(self.words.say(code, **facts), err=True)
        except click.Abort:
            click.echo(err=True)
            raise UsageError("option-needed", option=option) from None
        return answer.strip()

    def progress(self, items: Collection[T], step: str, /) -> Iterable[T]:
        """A bar on a terminal, for work that is long enough to have one."""
        if len(items) < 50 or not sys.stderr.isatty():
            return items
        from robot.cli.progress_bar import with_bar

        return with_bar(items, self.words.say(f"step-{step}"))


def system_language() -> str:
    names = [os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG")]
    name = next(filter(None, names), None) or locale.setlocale(locale.LC_CTYPE)
    return "ru" if name.lower().startswith(_READ_RUSSIAN) else "en"


def by_a_judge(command: Callable[..., None]) -> Callable[..., None]:
    """Asks who decides and why, and hands the command the terminal and that judge."""

    @click.option("--reason", help="Why. It goes into the protocol.")
    @click.option("--judge", envvar="LOGROBOT_JUDGE", metavar="NAME", help="Who decides.")
    @with_terminal
    @functools.wraps(command)
    def wrapper(terminal: Terminal, /, reason: str | None, judge: str | None, **given: Any) -> None:
        from robot.actions.action import Judge
        from robot.text import one_line

        with terminal.robot() as robot:
            if "contest" in given:  # a wrong name is told before any question is asked
                robot.resources.one_contest(given["contest"])
            reason = one_line(reason or "", 1000) or terminal.ask("--reason", "ask-reason")
            judge = one_line(judge or "") or terminal.ask("--judge", "ask-judge")
            command(terminal, Judge(robot, judge, reason), **given)

    return wrapper


with_terminal = click.make_pass_decorator(Terminal)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
rules_option = click.option(
    "--rules", type=click.Path(path_type=Path), metavar="FILE", help="Add this file's contests."
)
out_option = click.option(
    "--out",
    type=click.Path(path_type=Path, file_okay=False),
    metavar="DIR",
    help="Write DIR/site (public) and DIR/judges (private).",
)
paths_argument = click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path))
