"""Help and usage errors in Russian, which click does not speak."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache

import click

from robot.shipped_files import TEMPLATES

_SPEAKERS = (click.core, click.decorators, click.exceptions, click.formatting, click.parser)


def translated(text: str) -> str:
    """Whole, or a paragraph at a time. What the catalogue lacks stays as it is."""
    if whole := _catalogue().get(" ".join(text.split())):
        return whole
    paragraphs = text.split("\n\n")
    return "\n\n".join(_catalogue().get(" ".join(each.split()), each) for each in paragraphs)


@contextmanager
def in_russian(root: click.Group, typed: Sequence[str]) -> Iterator[None]:
    """Click's own way, gettext, would need compiled files and the system's language."""
    with ExitStack() as undo:

        def put(owner: object, name: str, value: object) -> None:
            if hasattr(owner, name):
                undo.callback(setattr, owner, name, getattr(owner, name))
                setattr(owner, name, value)

        for command in _within_reach(root, typed):
            context = click.Context(command, **root.context_settings)
            put(command, "help", translated(command.help or ""))
            for name in ("options_metavar", "subcommand_metavar"):
                put(command, name, _placeholders(getattr(command, name, "")))
            for parameter in command.get_params(context):  # it makes `--help`, and keeps it
                put(parameter, "metavar", _placeholders(parameter.make_metavar(context)))
                if isinstance(parameter, click.Option):
                    put(parameter, "help", translated(parameter.help or ""))
        for module in (*_SPEAKERS, click.types):
            put(module, "_", translated)
            put(module, "ngettext", lambda one, many, n: translated(one if n == 1 else many))
        yield


def _within_reach(group: click.Group, typed: Sequence[str]) -> Iterator[click.Command]:
    """The commands whose help the typed words may show. A group that is not named stays shut."""
    yield group
    for name, command in group.commands.items():
        if isinstance(command, click.Group) and name in typed:
            yield from _within_reach(command, typed)
        else:
            yield command


def _placeholders(text: str) -> str:
    return re.sub(r"[A-Z_]{3,}", lambda word: translated(word[0]), text)


@cache
def _catalogue() -> dict[str, str]:
    return tomllib.loads((TEMPLATES / "terminal" / "russian.toml").read_text(encoding="utf-8"))
