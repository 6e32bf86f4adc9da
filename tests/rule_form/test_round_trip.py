"""A contest that is opened in the form and saved stays as it was."""

import re
import tomllib

import pytest
from werkzeug.datastructures import MultiDict

from robot.radio.atlas import load_atlas
from robot.reports.words import words_for
from robot.rule_form.draft import Opened, filled
from robot.rules.files import load_contests
from robot.runs.hashes import hash_of_rules
from robot.setup.contest_copies import samples
from robot.setup.rule_text import as_text
from tests.support.samples import ROOT

GUIDE = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8")
NEW_CONTEST = tomllib.loads(re.search(r"(?s)## A new contest\s+```toml(.*?)```", GUIDE)[1])
RECIPES = re.findall(r"(?m)^\| (.*?) \| (`.*`) \|$", GUIDE.partition("## A new contest")[0])


def with_recipe(lines):
    (table,) = NEW_CONTEST.values()
    recipe = tomllib.loads(lines.replace("`", "").replace("<br>", "\n"))
    dotted = {key for key in recipe if f"`{key}." in lines}
    return table | recipe | {key: table.get(key, {}) | recipe[key] for key in dotted}


CONTESTS = samples() | {says: with_recipe(lines) for says, lines in RECIPES}


def as_sent(draft):
    """Every field as a browser sends it back."""
    form = MultiDict()
    for shown in (each for section in draft.sections for each in section.walk()):
        if shown.widget == "rows":
            form.setlist(shown.name, ["", *(row.typed[0] for row in shown.parts)])
        elif shown.widget in ("tick", "ticks", "kept", "switched"):
            form.setlist(shown.name, ["", *shown.typed])
        elif shown.widget not in ("section", "row", "rare"):
            form.setlist(shown.name, shown.typed)
    return form.to_dict(flat=False)


def loaded(text, tmp_path):
    (tmp_path / "rules.toml").write_text(text, encoding="utf-8")
    return load_contests(load_atlas(), tmp_path / "rules.toml")["cup"]


def test_the_guides_recipes_were_found():
    assert len(RECIPES) > 40


@pytest.mark.parametrize("language", ["ru", "en"])
@pytest.mark.parametrize("name", CONTESTS)
def test_opening_and_saving_changes_nothing(name, language, tmp_path):
    table, atlas, words = CONTESTS[name], load_atlas(), words_for(language, None)
    opened = Opened(table, "cup", is_new=False)
    saved = filled(opened, as_sent(filled(opened, {}, atlas, words)), atlas, words)
    assert saved.contest, saved.slips
    assert saved.table == table
    written = loaded(as_text("cup", saved.table), tmp_path)
    assert tomllib.loads(as_text("cup", saved.table)) == {"cup": table}
    assert hash_of_rules(written, atlas) == hash_of_rules(saved.contest, atlas)
