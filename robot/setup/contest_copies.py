"""A contest of one's own, as a copy of a known one or of an example."""

import re
from datetime import date

from robot.errors import UsageError
from robot.home.resources import Resources
from robot.radio.atlas import Atlas
from robot.rules.contest import Contest
from robot.rules.files import load_contests
from robot.rules.next_year import moved_dates
from robot.setup.home_files import Texts, tables_in
from robot.shipped_files import EXAMPLES
from robot.toml_files import read_toml


def example_titles() -> dict[str, dict[str, str]]:
    tables = (read_toml(path).items() for path in sorted(EXAMPLES.glob("*.toml")))
    return {name: table for items in tables for name, table in items}


def original(name: str, resources: Resources) -> Contest:
    return resources.contests.get(name) or _example(name, resources.atlas)


def with_copy(
    texts: Texts, parent: str, first_day: date | None, resources: Resources
) -> tuple[Texts, str]:
    """Gives the copy's name too. Without a day it keeps its dates and its name."""
    contest, tables = original(parent, resources), tables_in(texts)
    if parent in tables:
        table, section = tables[parent], {"extends": parent}
    else:
        table = section = read_toml(EXAMPLES / f"{parent}.toml")[parent]
    if not first_day:
        return (texts if parent in tables else texts.with_rules({parent: section})), parent
    stem = f"{re.sub(r'-[0-9]{4}(-[0-9]+)?$', '', parent)}-{first_day.year}"
    names = (stem, *(f"{stem}-{number}" for number in range(2, len(tables) + 3)))
    name = next(name for name in names if name not in tables)
    section = section | moved_dates(contest, table, first_day)
    if "lottery" in table and parent not in tables:
        section["lottery"] = table["lottery"] | section["lottery"]
    section.pop("examples", None)  # they prove the old dates
    return texts.with_rules({name: section}), name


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
