"""Writing a new home's settings."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from robot.errors import Problem, UsageError, error, note
from robot.home.resources import Resources
from robot.mail.addresses import domain_of, is_address
from robot.reports.words import Words
from robot.setup.providers import needs_oauth, provider_of
from robot.setup.switched_off import switched_off
from robot.shipped_files import SETTINGS_NAME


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
    rules = as_setting(resources.rules, folder) if resources.rules else ""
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
    return words.render("robot.toml", answers=answers, rules=rules, servers=servers, toml=as_toml)


def as_setting(file: Path, folder: Path) -> str:
    file, folder = file.resolve(), folder.resolve()
    return (file.relative_to(folder) if file.is_relative_to(folder) else file).as_posix()


def as_toml(value: str | list[str]) -> str:
    return json.dumps(value, ensure_ascii=False)  # for strings and lists of them, the same syntax
