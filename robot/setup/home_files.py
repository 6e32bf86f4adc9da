"""The settings and the rule file as texts: changed with their comments kept, tried, and saved."""

import hashlib
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import tomlkit

from robot.checking.examples import failing_examples
from robot.errors import Problem, UsageError, note, warning
from robot.home.resources import Resources
from robot.home.robot import Home, home_of, settings_in
from robot.home.settings import Settings
from robot.radio.atlas import Atlas
from robot.reports.file_set import written_aside
from robot.rules.dead_rules import dead_rules
from robot.rules.files import Written, load_rules, load_tables
from robot.rules.series import series_of
from robot.setup.switched_off import switched_off
from robot.shipped_files import BEGUN_ROUNDS_NAME, SETTINGS_NAME
from robot.text import decode
from robot.toml_files import read_toml

OWN_RULES = "our-contests.toml"
RESERVED_NAMES = {"desk", "login", "my", "confirm", "setup"}  # the pages' own addresses
_WHERE_A_PASSWORD_GOES = {"host", "port", "security", "user", "password_env", "ca_file"}


@dataclass(frozen=True)
class HomeFiles:
    """The texts of `robot.toml` and of the organizer's rule file."""

    settings: str
    rules: str = ""

    @property
    def mark(self) -> str:
        return hashlib.sha256(f"{self.settings}\0{self.rules}".encode()).hexdigest()

    def with_settings(self, changes: Mapping[str, Any]) -> "HomeFiles":
        return replace(self, settings=_changed(self.settings, changes))

    def with_rules(self, changes: Mapping[str, Any]) -> "HomeFiles":
        return replace(self, rules=_changed(self.rules, changes))


def files_of_home(home: Home) -> HomeFiles:
    path = _rule_file(home)
    rules = decode(path.read_bytes()) if path.exists() else ""
    return HomeFiles(decode((home.folder / SETTINGS_NAME).read_bytes()), rules)


def tables_in(texts: HomeFiles) -> dict[str, Written]:
    """Each contest's settings, with everything inherited filled in."""
    with _as_file(OWN_RULES, texts.rules) as path:
        return {name: table for name, (_, table) in load_tables(path).items()}


def rules_in(text: str, atlas: Atlas, file: str = OWN_RULES) -> dict[str, Written]:
    """The contests that a rule file itself has, each whole. Raises at its first mistake."""
    try:
        with _as_file(OWN_RULES, text) as path:
            written = load_rules(atlas, path).written
            return {name: written[name] for name in read_toml(path) if name in written}
    except UsageError as mistake:
        raise UsageError(mistake.problem.code, **{**mistake.problem.facts, "file": file}) from None


def tried(texts: HomeFiles, folder: Path, resources: Resources) -> Home:
    """The home as it would be with these texts. Raises at their first mistake."""
    with _as_file(SETTINGS_NAME, texts.settings) as path:
        settings = settings_in(read_toml(path), folder)
    with _as_file(OWN_RULES, texts.rules) as path:
        rules = load_rules(resources.atlas, path, begun_rounds=folder / BEGUN_ROUNDS_NAME)
    changed = resources.with_rules(rules, public_names=settings.public_names)
    return home_of(folder, settings, changed)


def with_others_unchanged(before: HomeFiles, after: HomeFiles, edited: str) -> HomeFiles:
    """A contest that extends the edited one, and would change with it, is written out whole."""
    old, new = tables_in(before), tables_in(after)
    for name in old.keys() - {edited}:
        if series_of(name) != edited and name in new and new[name] != old[name]:
            after = after.with_rules({name: None}).with_rules({name: old[name]})
    return after


def remarks_on(home: Home, *, by_key: bool = False) -> Iterator[Problem]:
    """What loads, but is probably not meant. Only those who edit the text are told its keys."""
    yield from switched_off(home.as_listed, home.settings.forward)
    for name in sorted(RESERVED_NAMES.intersection(home.settings.contests)):
        yield warning("name-is-reserved", name=name)
    atlas = home.resources.atlas
    for contest in home.as_listed:
        found = [*failing_examples(contest, atlas), *dead_rules(contest, atlas)]
        if found and not by_key:
            yield warning("form-has-remarks", contest=contest)
            continue
        for key, cause in found:
            trouble = note("rule-trouble", key=f"{contest.name}.{key}", cause=cause)
            yield replace(trouble, severity="warning")


def tried_from_afar(texts: HomeFiles, home: Home, by: str) -> Home:
    """Whoever may edit in a browser need not be trusted with the computer or the password."""
    changed = tried(texts, home.folder, home.resources)
    if _only_at_the_computer(changed.settings) != _only_at_the_computer(home.settings):
        raise UsageError("only-at-the-computer")
    if by not in changed.settings.staff:
        raise UsageError("locks-you-out", address=by)
    organizers = set(home.settings.organizers)
    if organizers and by not in organizers and set(changed.settings.organizers) != organizers:
        raise UsageError("only-an-organizer")
    for name in RESERVED_NAMES & {*changed.settings.contests} - {*home.settings.contests}:
        raise UsageError("name-is-reserved", name=name)
    if home.settings.organizers and not changed.settings.organizers:
        raise UsageError("no-organizers")
    return changed


def save(texts: HomeFiles, home: Home) -> None:
    """`home` is what `tried` gave for these texts."""
    home.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if texts.rules.strip() and not home.settings.rules:
        texts = texts.with_settings({"rules": OWN_RULES})
    with written_aside() as files:  # the rules first, for the settings may name a new contest
        if texts.rules.strip() or home.settings.rules:
            files.write(_rule_file(home), texts.rules.encode())
        files.write(home.folder / SETTINGS_NAME, texts.settings.encode())


def _rule_file(home: Home) -> Path:
    return home.folder / (home.settings.rules or OWN_RULES)


def _only_at_the_computer(settings: Settings) -> tuple[object, ...]:
    servers = (*settings.imap, settings.smtp)
    places = [server.model_dump(include=_WHERE_A_PASSWORD_GOES) for server in servers]
    return places, settings.rules, settings.web, settings.backup_folder, settings.hosting


@contextmanager
def _as_file(name: str, text: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / name).write_bytes(text.encode())
        yield path


def _changed(text: str, changes: Mapping[str, Any]) -> str:
    """Tables merge key by key, and None drops a key."""

    def merge(table: Any, changes: Mapping[str, Any]) -> None:
        for key, value in changes.items():
            if value is None:
                table.pop(key, None)
            elif isinstance(value, Mapping) and isinstance(table.get(key), Mapping):
                merge(table[key], value)
            elif isinstance(value, Mapping):
                if kept := {name: it for name, it in value.items() if it is not None}:
                    table[key] = kept
            else:
                table[key] = _on_one_line(value)

    document = tomlkit.parse(text.replace("\xa0", " "))
    merge(document, changes)
    return tomlkit.dumps(document)


def _on_one_line(value: Any) -> Any:
    """A list of tables is written inline, which is right wherever its key stands."""
    if not isinstance(value, list):
        return value
    array = tomlkit.array()
    array.extend(value)
    return array.multiline(any(isinstance(item, Mapping) for item in value))
