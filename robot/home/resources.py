"""The contests, the atlas and the words: what is shipped, with what a home folder adds."""

from dataclasses import dataclass
from pathlib import Path

from robot.radio.atlas import Atlas, load_atlas
from robot.reports.words import Words, words_for
from robot.rules.contest import Contest
from robot.rules.files import load_contests, pick
from robot.shipped_files import DATA, SETTINGS_NAME, TEMPLATES, overriding
from robot.toml_files import read_toml


@dataclass(frozen=True)
class Resources:
    own_templates: Path | None
    rules: Path | None
    atlas: Atlas
    contests: dict[str, Contest]
    public_names: bool = True

    def contest(self, name: str) -> Contest:
        return pick(self.contests, name)

    def words(self, language: str) -> Words:
        return words_for(language, self.own_templates)


def load_resources(folder: Path, rules: Path | None = None) -> Resources:
    """A folder without settings adds nothing: it may be a logger's, with a `cty.dat` of its own."""
    home = folder.resolve() if (folder / SETTINGS_NAME).is_file() else None
    settings = read_toml(home / SETTINGS_NAME) if home else {}
    if home and not rules and (named := settings.get("rules")):
        rules = home / str(named)
    atlas = load_atlas(overriding(home, DATA))
    names = settings.get("public_names", True) is True
    return Resources(overriding(home, TEMPLATES), rules, atlas, load_contests(atlas, rules), names)
