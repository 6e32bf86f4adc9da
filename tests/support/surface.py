"""What scripts and users' files can name, as flat lists that two releases can be compared by."""

from typing import get_args

import click

from robot.cli.main import logrobot
from robot.toml_files import Section


def commands(group=logrobot, prefix=""):
    for name, command in group.commands.items():
        if isinstance(command, click.Group):
            yield from commands(command, f"{name} ")
        else:
            yield prefix + name, command


def command_lines():
    """Each command with what it demands, and each option with its variable and choices."""
    for name, command in [("logrobot", logrobot), *commands()]:
        demanded = [
            it.opts[0] if isinstance(it, click.Option) else "ARG..." if it.nargs < 0 else "ARG"
            for it in command.params
            if it.required
        ]
        yield " ".join([name, *demanded])
        for option in command.params:
            if isinstance(option, click.Option):
                for spelling in option.opts:
                    yield f"{name} [{spelling}{'' if option.is_flag else ' VALUE'}]"
                choices = getattr(option.type, "choices", ())
                yield from (f"{name} [{option.opts[0]} {choice}]" for choice in choices)
                yield from [f"{name} ${option.envvar}"] if option.envvar else []


def toml_keys(kind, path="", inside=()):
    """The dotted keys of a model and of those inside it, and `key=word` for each word allowed."""
    if isinstance(kind, str):
        yield f"{path}={kind}"
    elif isinstance(kind, type) and issubclass(kind, Section) and kind not in inside:
        for name, field in kind.model_fields.items():
            key = f"{path}.{field.alias or name}".lstrip(".")
            yield key
            yield from toml_keys(field.annotation, key, (*inside, kind))
    for inner in get_args(kind):
        yield from toml_keys(inner, path, inside)


def json_keys(value, path):
    """The dotted keys of a document. `places` has tables' names as its keys."""
    if isinstance(value, dict) and not path.endswith("places"):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from json_keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from json_keys(inner, path)


def outputs(club, out):
    """The keys of every JSON document, and the files of `--out`, from the stored database."""
    (out / "bad").mkdir(parents=True)
    (out / "bad" / "notes.txt").write_text("no log")
    club.run("export", "nrl-2011", "--out", out / "bad")
    club.run("judge", "voronezh-2012", "--final", "--anyway")
    for command in (
        ("check", out / "bad"),
        ("score", "nrl-2011", out / "bad"),
        ("judge", "nrl-2011", "--out", out / "out"),
        ("status",),
        ("lottery", "voronezh-2012", "--seed", "1"),
    ):
        yield from json_keys(club.json(*command, status=None), command[0])
    yield from (path.relative_to(out).as_posix() for path in out.glob("out/*/*"))
    yield (out / "out/site/results.csv").read_text(encoding="utf-8-sig").split("\n")[0]
