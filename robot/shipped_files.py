"""Where the rule files, `templates/` and `data/` are: inside the wheel, or atop the checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent

CONTESTS = _ROOT / "contests.toml"
TEMPLATES = _ROOT / "templates"
DATA = _ROOT / "data"
EXAMPLES = _ROOT / "docs" / "examples"
BEGUN_ROUNDS_NAME = "begun-rounds.toml"
SETTINGS_NAME = "robot.toml"  # what makes a folder a home folder


def own_or_shipped(home: Path | None, shipped: Path) -> Path:
    """An organizer overrides a shipped file with one of the same name in the home folder."""
    return home / shipped.name if home and (home / shipped.name).is_file() else shipped


def overriding(home: Path | None, shipped: Path) -> Path | None:
    """The home folder, if it overrides any file of a shipped folder or of those inside it."""
    files = (file for file in shipped.rglob("*.*") if file.suffix != ".md")
    return home if any(own_or_shipped(home, file) != file for file in files) else None


def home_folder(folder: Path) -> Path | None:
    """A folder without settings is no home: it may be a logger's, with a `cty.dat` of its own."""
    return folder.resolve() if (folder / SETTINGS_NAME).is_file() else None


def own_templates_in(folder: Path) -> Path | None:
    return overriding(home_folder(folder), TEMPLATES)
