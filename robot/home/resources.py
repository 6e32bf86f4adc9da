"""The contests, the atlas and the words: what is shipped, with what a home folder adds."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from pydantic import Field

from robot.errors import UsageError
from robot.radio.atlas import Atlas, load_atlas
from robot.reports.diploma_look import DiplomaSettings, Look
from robot.reports.words import Words, words_for
from robot.rules.contest import Contest
from robot.rules.files import Rules, Written, load_rules, pick
from robot.rules.seasons import Season
from robot.rules.series import series_of
from robot.shipped_files import (
    BEGUN_ROUNDS_NAME,
    DATA,
    SETTINGS_NAME,
    home_folder,
    overriding,
    own_templates_in,
)
from robot.toml_files import Section, read_toml, validate


class OfflineSettings(Section):
    """The settings that hold without a mailbox too, as for `score`."""

    public_names: bool = True
    rules: str | None = None
    diplomas: DiplomaSettings = Field(default_factory=DiplomaSettings)


@dataclass(frozen=True)
class Resources:
    own_templates: Path | None
    rules: Path | None
    atlas: Atlas
    contests: dict[str, Contest]
    written: dict[str, Written]  # each contest as a rule file has it, with all that it inherits
    public_names: bool
    look: Look
    seasons: dict[str, Season] = field(default_factory=dict)
    kept_rounds: set[str] = field(default_factory=set)  # and series, known to be on record

    @cached_property
    def series(self) -> list[str]:
        return [name for name, contest in self.contests.items() if contest.series]

    def is_a_round(self, name: str) -> bool:
        return series_of(name) in self.series

    def rounds_of(self, name: str) -> list[Contest]:
        """A series' rounds in their order. Any other contest is its own only round."""
        if not self.contest(name).series:
            return [self.contest(name)]
        rounds = (each for each in self.contests.values() if series_of(each.name) == name)
        return sorted(rounds, key=lambda contest: contest.start)

    def one_contest(self, name: str) -> Contest:
        """A series has no logs or results of its own."""
        if name in self.series:
            raise UsageError("name-a-round", name=name, example=self.rounds_of(name)[0].name)
        return self.contest(name)

    def season(self, name: str) -> Season:
        if name not in self.seasons:
            raise UsageError("no-such-season", name=name, known=list(self.seasons))
        return self.seasons[name]

    def contests_of(self, season: Season) -> list[Contest]:
        members = {it.name: it for name in season.season.of for it in self.rounds_of(name)}
        within = (each for each in members.values() if season.season.spans(each.first_day))
        return sorted(within, key=lambda contest: contest.start)

    def with_rules(self, rules: Rules, *, public_names: bool) -> "Resources":
        return replace(self, **vars(rules), public_names=public_names, kept_rounds=set())

    def contest(self, name: str) -> Contest:
        return pick(self.contests, name)

    def words(self, language: str) -> Words:
        return words_for(language, self.own_templates)


def load_resources(
    folder: Path, rules: Path | None = None, *, beside_the_homes: bool = False
) -> Resources:
    """A mistake in the other settings does not stop it.

    `rules` is read in place of the home's rule file, or else after it.
    """
    home = home_folder(folder)
    written = read_toml(home / SETTINGS_NAME) if home else {}
    needed = {key: written[key] for key in OfflineSettings.model_fields if key in written}
    settings = validate(OfflineSettings, needed, folder / SETTINGS_NAME)
    own = home / settings.rules if home and settings.rules else None
    files = [own, rules] if beside_the_homes else [rules or own]
    atlas = load_atlas(overriding(home, DATA))
    loaded = load_rules(atlas, *files, begun_rounds=home and home / BEGUN_ROUNDS_NAME)
    templates = own_templates_in(folder)
    return Resources(
        templates,
        rules or own,
        atlas,
        public_names=settings.public_names,
        look=Look(settings.diplomas, home and home / "pictures"),
        **vars(loaded),
    )
