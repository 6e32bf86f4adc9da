"""A contest of one's own, as a copy of a known one or of an example, moved to a new day."""

import re
from collections.abc import Collection, Mapping
from datetime import date
from itertools import count
from pathlib import Path

from robot.errors import Problem, UsageError, error, note
from robot.home.resources import Resources
from robot.radio.atlas import Atlas
from robot.reports.file_set import written_aside
from robot.reports.words import Words
from robot.rules.contest import Contest
from robot.rules.files import Written, is_contest_name, load_contests
from robot.rules.next_year import moved_dates
from robot.setup.first_settings import as_setting, as_toml
from robot.setup.home_files import OWN_RULES, HomeFiles, tables_in
from robot.shipped_files import EXAMPLES
from robot.text import decode
from robot.toml_files import read_toml


def example_titles() -> dict[str, dict[str, str]]:
    tables = (read_toml(path).items() for path in sorted(EXAMPLES.glob("*.toml")))
    return {name: table for items in tables for name, table in items}


def original(name: str, resources: Resources) -> Contest:
    return resources.contests.get(name) or _example(name, resources.atlas)


def with_copy(
    files: HomeFiles, parent: str, first_day: date | None, resources: Resources, name: str = "", served: Collection[str] = ()
) -> tuple[HomeFiles, str]:
    """The files with a copy of `parent`, and the copy's name.

    Without a day it keeps its dates and its name. Without a name it gets a free one, unless
    that contest is there already and only not among the `served`.
    """
    contest, tables = original(parent, resources), tables_in(files)
    if parent in tables:
        table, section = tables[parent], {"extends": parent}
    else:
        table = section = read_toml(EXAMPLES / f"{parent}.toml")[parent]
    if not first_day:
        return (files if parent in tables else files.with_rules({parent: section})), parent
    if not name and (twin := _same_contest(parent, first_day, tables, served)):
        return files, twin
    name = name or _free_name(name_in_year(parent, first_day.year), tables)
    if name in tables:
        raise UsageError("contest-exists", name=name)
    if not is_contest_name(name):
        raise UsageError("bad-field", field="--name", cause=error("not-that-detail", value=name))
    section = section | moved_dates(contest, table, first_day)
    if "lottery" in table and parent not in tables:
        section["lottery"] = table["lottery"] | section["lottery"]
    section.pop("examples", None)  # they prove the old dates
    return files.with_rules({name: section}), name


def write_next_year(
    folder: Path, parent: str, first_day: date, name: str | None, resources: Resources, words: Words
) -> list[Problem]:
    """Add a copy of `parent` to the rule file in use, or to a new one."""
    path = resources.rules or folder / OWN_RULES
    earlier = decode(path.read_bytes()).rstrip() + "\n\n" if path.exists() else ""
    comment = f"# {words.say('next-year-comment', parent=parent)}\n"
    name = name or name_in_year(parent, first_day.year)
    files, _ = with_copy(HomeFiles("", earlier + comment), parent, first_day, resources, name)
    with written_aside() as aside:
        aside.write(path, files.rules.encode())
    setting = as_toml(as_setting(path, folder))
    return [
        note("next-year-times", contest=load_contests(resources.atlas, path)[name]),
        note("next-year-done", file=str(path), name=name, rules=setting),
    ]


def name_in_year(name: str, year: int) -> str:
    return f"{re.sub(r'-[0-9]{4}(-[0-9]+)?$', '', name)}-{year}"


def _same_contest(
    parent: str, first_day: date, tables: Mapping[str, Written], served: Collection[str]
) -> str:
    family = name_in_year(parent, first_day.year)
    for name, table in tables.items():
        starts = min(tour["start"] for tour in table["tours"]).date()
        is_akin = name_in_year(name, first_day.year) == family
        if is_akin and starts == first_day and name not in served:
            return name
    return ""


def _free_name(wanted: str, taken: Collection[str]) -> str:
    numbered = (f"{wanted}-{number}" for number in count(2))
    return wanted if wanted not in taken else next(name for name in numbered if name not in taken)


def _example(name: str, atlas: Atlas) -> Contest:
    if name not in (known := example_titles()):
        raise UsageError("no-such-contest", name=name, known=list(known))
    return load_contests(atlas, EXAMPLES / f"{name}.toml")[name]


def first_day_in(typed: str) -> date | None:
    try:
        day = date.fromisoformat(typed) if typed else None
    except ValueError:
        raise UsageError("not-a-time", value=typed) from None
    if day and not 1900 < day.year < 2200:
        raise UsageError("not-a-time", value=typed)
    return day
