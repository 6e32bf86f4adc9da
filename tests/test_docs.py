"""The docs are complete, and their examples work."""

import re
import shlex
import tomllib
from typing import get_args

import click
import pytest

from robot.entries.submission import Outcome
from robot.home.settings import Settings
from robot.logs.kinds import KINDS
from robot.logs.model import Verdict
from robot.radio.atlas import load_atlas
from robot.rules.contest import Contest, Detail
from robot.rules.files import load_contests
from robot.toml_files import Section
from tests.support.club import run
from tests.support.samples import DATA, ROOT
from tests.support.surface import commands

PAGES = [
    ROOT / "README.md",
    *ROOT.glob("docs/**/*.md"),
    ROOT / "data/README.md",
    DATA / "README.md",
]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def quoted_words(name):
    prose = re.sub(r"(?s)```.*?```", "", page(name))
    return set(re.findall(r"[\w-]+", " ".join(re.findall(r"`([^`]+)`", prose))))


def examples(name):
    return re.findall(r"(?s)```toml\n(.*?)```", page(name))


def vocabulary(kind, seen):
    """The keys of a model and of those inside it, and the words that they take."""
    if isinstance(kind, str):
        yield kind
    elif isinstance(kind, type) and issubclass(kind, Section) and kind not in seen:
        seen.add(kind)
        for name, field in kind.model_fields.items():
            yield from (name, *vocabulary(field.annotation, seen))
    for inner in get_args(kind):
        yield from vocabulary(inner, seen)


@pytest.mark.parametrize(("name", "command"), list(commands()), ids=lambda it: str(it)[:20])
def test_each_command_is_in_the_docs_with_its_options(name, command):
    (usage,) = re.findall(rf"(?m)^\| `{name}( [^`]*)?` \|", page("commands.md"))
    options = {it.opts[0] for it in command.params if isinstance(it, click.Option)}
    if "--reason" in options:  # said once for all decisions
        options -= {"--reason", "--judge"}
    assert set(re.findall(r"--[\w-]+", usage)) == options


@pytest.mark.parametrize(
    ("model", "name"), [(Contest, "rules.md"), (Contest, "ru/rules.md"), (Settings, "settings.md")]
)
def test_each_key_and_each_value_is_in_the_docs(model, name):
    assert set(vocabulary(model, set())) - quoted_words(name) == set()


def test_each_kind_detail_verdict_and_outcome_is_in_the_docs():
    assert set(get_args(Verdict)) <= quoted_words("judging.md")
    assert {*KINDS, *get_args(Detail)} <= quoted_words("rules.md")
    assert set(get_args(Outcome)) <= quoted_words("intake.md")


def test_the_examples_of_rules_and_settings_load(tmp_path):
    (tmp_path / "rules.toml").write_text("\n".join(examples("rules.md")), encoding="utf-8")
    assert {"nrl-2012", "club-cup-2027"} < set(load_contests(load_atlas(), tmp_path / "rules.toml"))
    assert Settings(**tomllib.loads(examples("settings.md")[0])).smtp.max_per_day == 450


@pytest.mark.parametrize("name", ["rules.md", "ru/rules.md"])
def test_each_recipe_loads_without_a_warning_and_the_worked_example_holds(name, tmp_path):
    table = page(name).split("\n## ")[1]
    recipes = [re.findall(r"`([^`]+)`", row) for row in table.split("\n") if "` |" in row]
    base = examples(name)[0].split("\n")[1:]

    def pasted(lines):
        keys = [line.split(" = ")[0] for line in lines]
        kept = [it for it in base if not any(re.match(rf"{key}[ .]", it) for key in keys)]
        return kept + lines

    sections = ["\n".join([f"[recipe-{at}]", *pasted(lines)]) for at, lines in enumerate(recipes)]
    text = "\n".join(examples(name) + sections)
    (tmp_path / "rules.toml").write_text(text, encoding="utf-8")
    assert len(recipes) > 20 and run("contests", "--rules", tmp_path / "rules.toml").stderr == ""


def test_each_command_in_the_russian_guide_parses():
    lines = re.findall(
        r"(?m)(?:^|`)logrobot ([a-z][^`\n]*)", page("ru/terminal.md") + page("ru/organizers.md")
    )
    assert len(lines) > 30
    for words in map(shlex.split, lines):
        name = " ".join(words[: 1 + (words[0] == "decide")])
        dict(commands())[name].make_context(name, words[len(name.split()) :])


@pytest.mark.parametrize("path", PAGES, ids=lambda path: str(path.relative_to(ROOT)))
def test_links_lead_somewhere(path):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", path.read_text(encoding="utf-8")):
        linked = path.parent / target if target else path
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.+)", linked.read_text(encoding="utf-8"))
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
