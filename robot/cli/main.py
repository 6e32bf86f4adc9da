"""The command's entry point, and the one place where errors become sentences."""

import atexit
import gc
import io
import os
import re
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import click

from robot.cli import decisions, details, entering, judging, mailbox, offline, seasons, setting_up
from robot.cli.russian import in_russian, translated
from robot.cli.terminal import Terminal, system_language
from robot.errors import RobotError, problem_of

_SECTIONS = {
    "Without a mailbox": offline.COMMANDS,
    "Setting up": setting_up.COMMANDS,
    "Taking logs": mailbox.COMMANDS,
    "Judging": [decisions.decide, *entering.COMMANDS, *judging.COMMANDS, *details.COMMANDS],
    "Seasons": seasons.COMMANDS,
}
_OBJECTS_PER_COLLECTION = 100_000  # with Python's 700, starting up is searched for garbage in vain


class _Logrobot(click.Group):
    def main(self, args: Sequence[str] | None = None, *more: Any, **extra: Any) -> Any:
        """A usage error may come before `--lang` has been parsed, so that is looked up first."""
        words = args or sys.argv[1:]
        typed = re.search(r"(?<!\S)--lang[= ](ru|en)\b", " ".join(words))
        language = typed[1] if typed else os.environ.get("LOGROBOT_LANG") or system_language()
        with in_russian(self, words) if language == "ru" else nullcontext():
            return super().main(args, *more, **extra)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.Abort, click.exceptions.Exit, BrokenPipeError):
            raise
        except Exception as fault:
            if os.environ.get("LOGROBOT_DEBUG"):
                raise
            ctx.obj.tell_of_failure(problem_of(fault))
            ctx.exit(fault.exit_status if isinstance(fault, RobotError) else 1)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        is_russian = not (self.help or "").isascii()
        for title, commands in _SECTIONS.items():
            with formatter.section(translated(title) if is_russian else title):
                formatter.write_dl([(str(c.name), c.get_short_help_str(66)) for c in commands])


@click.group(
    "logrobot",
    cls=_Logrobot,
    commands=[command for commands in _SECTIONS.values() for command in commands],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.option(
    "--home",
    type=click.Path(path_type=Path, file_okay=False),
    default=".",
    envvar="LOGROBOT_HOME",
    metavar="DIR",
    help="The folder with robot.toml and the database. Also LOGROBOT_HOME.",
)
@click.option(
    "--lang",
    type=click.Choice(["ru", "en"]),
    envvar="LOGROBOT_LANG",
    help="The language to print in; by default the system's. Also LOGROBOT_LANG.",
)
@click.version_option(package_name="logrobot")
@click.pass_context
def logrobot(ctx: click.Context, home: Path, lang: str | None) -> None:
    """Takes amateur-radio contest logs by e-mail, answers them, and judges the contest."""
    ctx.obj = Terminal(home, lang)


def _encoding_for(stream: io.TextIOWrapper) -> str:
    """Windows would redirect output in its ANSI code page, and lose the letters that it lacks."""
    is_chosen = "PYTHONIOENCODING" in os.environ
    return "utf-8" if sys.platform == "win32" and not is_chosen else stream.encoding


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a code page may lack Cyrillic, or an arrow
            stream.reconfigure(encoding=_encoding_for(stream), errors="replace")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # it would look in every package
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)  # or Python frees a million QSOs one by one before it leaves
    logrobot(prog_name="logrobot")
