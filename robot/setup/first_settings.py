"""Writing the first settings, and next year's rule file."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import tomli_w

from robot.errors import Problem, UsageError, error, note
from robot.home.resources import Resources
from robot.mail.addresses import domain_of, is_address
from robot.reports.file_set import written_aside
from robot.reports.words import Words
from robot.rules.files import is_contest_name, load_contests, load_tables
from robot.rules.next_year import moved_dates
from robot.setup.providers import needs_oauth, provider_of
from robot.setup.switched_off import switched_off
from robot.shipped_files import SETTINGS_NAME
from robot.text import decode


@dataclass(frozen=True)
class Answers:
    address: str
    contests: list[str]
    organizers: list[str]
    judges: list[str]
    provider: str | None = None


def write_settings(
    folder: Path, answers: Answers, resources: Resources, words: Words
) -> list[Problem]:
    """Returns what the organizer should know next."""
    path = folder / SETTINGS_NAME
    for address in (answers.address, *answers.organizers, *answers.judges):
        if not is_address(address):
            cause = error("not-an-address", value=address)
            raise UsageError("bad-field", field="e-mail", cause=cause)
    contests = [resources.contest(name) for name in answers.contests]
    domain = domain_of(answers.address)
    if not answers.provider and needs_oauth(domain):
        raise UsageError("needs-oauth", name=answers.address)
    provider = provider_of(domain, answers.provider)
    rules = _as_setting(resources.rules, folder) if resources.rules else ""
    text = settings_text(answers, usual_servers(answers.address, provider), rules, words)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with path.open("x", encoding="utf-8") as file:
        file.write(text)
    servers = note("init-provider", name=provider["name"]) if provider else note("init-guessed")
    return [
        note("written", path=str(path)),
        servers,
        *switched_off(contests, forwarded=()),
        note("init-next", staff=bool(answers.organizers)),
    ]


def usual_servers(address: str, provider: Mapping[str, Any]) -> list[dict[str, Any]]:
    """IMAP, then SMTP. For a provider that is not known the hosts are guessed."""
    imap, smtp = (
        {"host": provider.get(kind, f"{kind}.{domain_of(address)}"), "port": port}
        | {"security": "ssl", "user": address}
        for kind, port in (("imap", 993), ("smtp", 465))
    )
    return [imap, smtp | {"max_per_day": provider.get("max_per_day")}]


def settings_text(
    answers: Answers, servers: Sequence[Mapping[str, Any]], rules: str, words: Words
) -> str:
    return words.render("robot.toml", answers=answers, rules=rules, servers=servers, toml=_toml)


def write_next_year(
    folder: Path, parent: str, first_day: date, name: str | None, resources: Resources, words: Words
) -> list[Problem]:
    """Add a contest that extends `parent` to the rule file in use, or to a new one."""
    contest = resources.contest(parent)
    name = name or f"{re.sub(r'-[0-9]{4}$', '', parent)}-{first_day.year}"
    if name in resources.contests:
        raise UsageError("contest-exists", name=name)
    if not is_contest_name(name):
        raise UsageError("bad-field", field="--name", cause=error("not-that-detail", value=name))
    path = resources.rules or folder / "our-contests.toml"
    if path.exists() and name in load_contests(resources.atlas, path):
        raise UsageError("contest-exists", name=name)
    table = {"extends": parent} | moved_dates(
        contest, load_tables(resources.rules)[parent][1], first_day
    )
    comment = f"# {words.say('next-year-comment', parent=parent)}\n"
    earlier = decode(path.read_bytes()).rstrip() + "\n\n" if path.exists() else ""
    section = re.sub(r" (?=\d\d:\d\d:\d\d[+-])", "T", tomli_w.dumps({name: table}))
    section = section.replace("+00:00", "Z")
    with written_aside() as files:
        files.write(path, (earlier + comment + section).encode())
    return [
        note("next-year-times", contest=load_contests(resources.atlas, path)[name]),
        note("next-year-done", file=str(path), name=name, rules=_toml(_as_setting(path, folder))),
    ]


def _as_setting(file: Path, folder: Path) -> str:
    file, folder = file.resolve(), folder.resolve()
    return (file.relative_to(folder) if file.is_relative_to(folder) else file).as_posix()


def _toml(value: str | list[str]) -> str:
    return json.dumps(value, ensure_ascii=False)  # for strings and lists of them, the same syntax
