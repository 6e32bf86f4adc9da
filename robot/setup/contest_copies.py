"""A contest of one's own: blank, or a copy that is whole and tied to nothing."""

import re
from collections.abc import Collection, Mapping
from datetime import date
from functools import cache
from itertools import count
from pathlib import Path

from robot.errors import Problem, UsageError, error, note
from robot.home.resources import Resources
from robot.reports.file_set import written_aside
from robot.reports.words import Words
from robot.rules.files import Written, is_contest_name, load_contests, pick
from robot.rules.next_year import first_day_of, moved_to, without_stale_wording
from robot.setup.first_settings import as_setting, as_toml
from robot.setup.home_files import OWN_RULES, HomeFiles
from robot.setup.rule_text import with_contest
from robot.shipped_files import CONTESTS, EXAMPLES
from robot.text import decode
from robot.toml_files import read_toml

# What says whose contest it is, and not how it is judged.
_IDENTITY = (
    "title", "title_en", "known_as", "forwards_logs_to", "awards", "lottery", "protocol", "ours",
)  # fmt: skip


@cache
def samples() -> dict[str, Written]:
    """The shipped contests, and then the examples."""
    files = (CONTESTS, *sorted(EXAMPLES.glob("*.toml")))
    return {name: table for path in files for name, table in read_toml(path).items()}


def blank(words: Words) -> Written:
    """What most small contests have, so that there is little to change."""
    return {
        "tours": [{}],
        "bands": ["80m", "40m"],
        "modes": ["CW", "PH"],
        "exchange": ["rst", "serial"],
        "repeats": {"once_per": ["tour", "band", "mode"]},
        "cross_check": {"minutes": 2, "loser": "both", "no_log": "lost"},
        "points": [{"value": 1}],
        "awards": _plain_awards(words),
    }


def copy_of(table: Written, first_day: date) -> Written:
    """The same contest on another day. Its examples stay behind: they prove the old dates."""
    copy = without_stale_wording(table, moved_to(table, first_day))
    copy.pop("examples", None)
    old_year = rf"(?<!\d){first_day_of(table).year}(?!\d)"
    for key in copy.keys() & {"title", "title_en"}:
        copy[key] = re.sub(old_year, str(first_day.year), copy[key])
    return copy


def as_a_sample(table: Written, words: Words) -> Written:
    """Another organizer's way of judging, without what would be false of one's own contest."""
    rules = {key: value for key, value in table.items() if key not in _IDENTITY}
    return rules | {"awards": _plain_awards(words)}


def with_copy(
    files: HomeFiles, parent: str, first_day: date, resources: Resources, name: str
) -> HomeFiles:
    """The files with a copy of `parent` under a new name."""
    if parent not in samples():
        pick(resources.contests, parent)
    if name in resources.contests:
        raise UsageError("contest-exists", name=name)
    if not is_contest_name(name):
        raise UsageError("bad-field", field="--name", cause=error("not-that-detail", value=name))
    return with_contest(files, name, copy_of((samples() | resources.written)[parent], first_day))


def write_next_year(
    folder: Path, parent: str, first_day: date, name: str | None, resources: Resources, words: Words
) -> list[Problem]:
    """Add a copy of `parent` to the rule file in use, or to a new one."""
    path = resources.rules or folder / OWN_RULES
    earlier = decode(path.read_bytes()).rstrip() + "\n\n" if path.exists() else ""
    comment = f"# {words.say('next-year-comment', parent=parent)}\n"
    name = name or name_in_year(parent, first_day.year)
    files = with_copy(HomeFiles("", earlier + comment), parent, first_day, resources, name)
    with written_aside() as aside:
        aside.write(path, files.rules.encode())
    setting = as_toml(as_setting(path, folder))
    return [
        note("next-year-times", contest=load_contests(resources.atlas, path)[name]),
        note("next-year-done", file=str(path), name=name, rules=setting),
    ]


def name_in_year(name: str, year: int) -> str:
    return f"{re.sub(r'-[0-9]{4}(-[0-9]+)?$', '', name)}-{year}"


def twin_of(parent: str, first_day: date, tables: Mapping[str, Written]) -> str:
    """The contest that such a copy would only repeat, if it is there already."""
    family = name_in_year(parent, first_day.year)
    for name, table in tables.items():
        if name_in_year(name, first_day.year) == family and first_day_of(table) == first_day:
            return name
    return ""


def free_name(wanted: str, taken: Collection[str]) -> str:
    numbered = (f"{wanted}-{number}" for number in count(2))
    return wanted if wanted not in taken else next(name for name in numbered if name not in taken)


def _plain_awards(words: Words) -> Written:
    title = words.say("form-diploma-title")
    return {"diplomas": {"title": title, "places": [1, 2, 3], "diploma": True}}


def first_day_in(typed: str) -> date | None:
    try:
        day = date.fromisoformat(typed) if typed else None
    except ValueError:
        raise UsageError("not-a-time", value=typed) from None
    if day and not 1900 < day.year < 2200:
        raise UsageError("not-a-time", value=typed)
    return day
