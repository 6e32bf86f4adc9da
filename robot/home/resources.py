"""The contests, the atlas and the words: what is shipped, with what a home folder adds."""

from dataclasses import dataclass
from pathlib import Path

from robot.radio.atlas import Atlas, load_atlas
from robot.reports.words import Words, words_for
from robot.rules.contest import Contest
from robot.rules.files import Written, load_rules, pick
from robot.shipped_files import DATA, SETTINGS_NAME, home_folder, overriding, own_templates_in
from robot.toml_files import Section, read_toml, validate


class OfflineSettings(Section):
    """The settings that hold without a mailbox too, as for `score`."""

    public_names: bool = True
    rules: str | None = None


@dataclass(frozen=True)
class Resources:
    own_templates: Path | None
    rules: Path | None
    atlas: Atlas
    contests: dict[str, Contest]
    written: dict[str, Written]  # each contest as a rule file has it, with all that it inherits
    public_names: bool

    def contest(self, name: str) -> Contest:
        return pick(self.contests, name)

    def words(self, language: str) -> Words:
        return words_for(language, self.own_templates)


def load_resources(folder: Path, rules: Path | None = None) -> Resources:
    """A mistake in the other settings does not stop it."""
    home = home_folder(folder)
    written = read_toml(home / SETTINGS_NAME) if home else {}
    needed = {key: written[key] for key in OfflineSettings.model_fields if key in written}
    settings = validate(OfflineSettings, needed, folder / SETTINGS_NAME)
    if home and settings.rules and not rules:
        rules = home / settings.rules
    atlas = load_atlas(overriding(home, DATA))
    contests, written_rules = load_rules(atlas, rules)
    return Resources(
        own_templates_in(folder), rules, atlas, contests, written_rules, settings.public_names
    )
