"""Loading rule files, with `extends`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

from robot.errors import Problem, UsageError, error
from robot.radio.atlas import Atlas
from robot.rules.consistency import mistakes
from robot.rules.contest import Contest
from robot.rules.next_year import first_day_of, moved_to, without_stale_wording
from robot.rules.seasons import Season
from robot.rules.series import MOST_ROUNDS, Series, round_name, series_of
from robot.rules.vocabulary import Where
from robot.shipped_files import CONTESTS
from robot.toml_files import mistake, not_one_of, read_toml, validate

Written = dict[str, Any]  # settings as the file has them, before they are checked
Tables = dict[str, tuple[Path, Written]]  # by name, each with the file that it comes from

_LONGEST_NAME = 60
_NOT_FOR_A_ROUND = ("series", "examples")


@dataclass(frozen=True)
class Rules:
    """What the rule files hold. A series stands among the contests, and so do its rounds."""

    contests: dict[str, Contest]
    written: dict[str, Written]  # each contest as a file has it, with all that it inherits
    seasons: dict[str, Season]


def load_contests(atlas: Atlas, rules: Path | None = None) -> dict[str, Contest]:
    """The contests of the user's file, and then the shipped ones that it has not replaced."""
    return load_rules(atlas, rules).contests


def load_rules(atlas: Atlas, *files: Path | None, begun_rounds: Path | None = None) -> Rules:
    contests: dict[str, Contest] = {}
    tables, of_seasons = _contests_and_seasons(files, begun_rounds)
    for name in sorted(tables, key=lambda name: tables[name][0] == CONTESTS):
        path, table = tables[name]
        contests[name] = contest_in(name, table, path)
        for key, cause in mistakes(contests[name], atlas):
            raise mistake(path, f"{name}.{key}", cause)
    seasons = {name: _season_in(name, *found, contests) for name, found in of_seasons.items()}
    return Rules(contests, {name: table for name, (_, table) in tables.items()}, seasons)


def contest_in(name: str, table: Written, path: Path = CONTESTS) -> Contest:
    """`path` is the file that a mistake is blamed on."""
    _check_places(path, name, table.get("places"))
    return validate(Contest, {**table, "name": name}, path, name)


def load_tables(rules: Path | None) -> Tables:
    """Each contest's file, and its settings with everything inherited filled in."""
    return _contests_and_seasons([rules], None)[0]


def _contests_and_seasons(
    files: Sequence[Path | None], begun_rounds: Path | None
) -> tuple[Tables, Tables]:
    """A round comes from its series; or as it was when it began; or from a section of its own."""
    tables: Tables = {}
    for path in filter(None, (CONTESTS, *files)):
        written = read_toml(path)
        about_rounds = [name for name in written if _rests_on_a_round(name, written)]
        tables |= _resolved(path, [it for it in written if it not in about_rounds], written, tables)
        for name in [it for it in written if it in tables and "series" in tables[it][1]]:
            tables |= {it: (path, table) for it, table in rounds_in(path, name, tables[name][1])}
        if path != CONTESTS and begun_rounds and begun_rounds.exists():
            tables |= {name: (begun_rounds, it) for name, it in read_toml(begun_rounds).items()}
        tables |= _resolved(path, about_rounds, written, tables)
    seasons = {name: found for name, found in tables.items() if "season" in found[1]}
    return {name: found for name, found in tables.items() if name not in seasons}, seasons


def _resolved(path: Path, names: Sequence[str], written: Written, known: Tables) -> Tables:
    earlier = {name: table for name, (_, table) in known.items()}
    tables = {name: _resolve(path, name, written, earlier, ()) for name in names}
    for name in filter(series_of, names):  # a round that extends its series is none itself
        tables[name].pop("series", None)
    return {name: (path, table) for name, table in tables.items()}


def _rests_on_a_round(name: str, written: Written) -> bool:
    section = written[name]
    parent = section.get("extends", "") if isinstance(section, dict) else ""
    return bool(series_of(name) or series_of(str(parent)))


def rounds_in(path: Path, name: str, table: Written) -> Iterator[tuple[str, Written]]:
    series = contest_in(name, table, path).series
    assert series
    first = first_day_of(table)
    for key, cause in _mistakes_in_a_calendar(name, series, first):
        raise mistake(path, f"{name}.{key}", cause)
    rules = {key: value for key, value in table.items() if key not in _NOT_FOR_A_ROUND}
    for day in series.days(first):
        days = {"title": f"{day:%d.%m.%Y}", "title_en": day.isoformat()}
        titles = {key: f"{rules[key]}, {days[key]}" for key in days if rules.get(key)}
        yield round_name(name, day), without_stale_wording(rules, moved_to(rules, day)) | titles


def _mistakes_in_a_calendar(
    name: str, series: Series, first: date
) -> Iterator[tuple[str, Problem]]:
    if len(round_name(name, first)) > _LONGEST_NAME:
        yield "series", error("series-name-too-long")
    if series.until and series.until < first:
        yield "series.until", error("series-ends-before-it-begins", first=first.isoformat())
    if not 0 < len(series.days(first)) <= MOST_ROUNDS:
        yield "series", error("series-rounds-out-of-range", most=MOST_ROUNDS)
    for day in set(series.skip) - set(series.held_on(first)):
        if first <= day <= (series.until or day):
            yield "series.skip", error("series-skips-no-round", day=day.isoformat())


def _season_in(name: str, path: Path, table: Written, contests: Mapping[str, Contest]) -> Season:
    season = validate(Season, {**table, "name": name}, path, name)
    for member in season.season.of:
        if member not in contests:
            known = [each for each in contests if not series_of(each)]
            raise mistake(path, f"{name}.season.of", not_one_of(member, known))
    return season


def pick(contests: Mapping[str, Contest], name: str) -> Contest:
    if name not in contests:
        raise UsageError(
            "no-such-contest",
            name=name,
            known=[
                each
                for each in contests
                if not series_of(each) or series_of(each) == series_of(name)
            ],
        )
    return contests[name]


def is_contest_name(name: str) -> bool:
    return re.fullmatch(r"[\w-]{1,60}", name) is not None


def _check_places(path: Path, name: str, places: Any) -> None:
    """Check the named places. One may be made of others, but not of itself."""

    def named_in(value: Any) -> list[str]:
        if isinstance(value, dict):
            return named_in(value.get("unless")) + named_in(value.get("any_of"))
        if isinstance(value, list):
            return [found for item in value for found in named_in(item)]
        return [value] if isinstance(value, str) else []

    if not isinstance(places, dict):
        return
    try:
        TopologicalSorter({key: named_in(place) for key, place in places.items()}).prepare()
    except CycleError as cycle:
        raise mistake(path, f"{name}.places.{cycle.args[1][0]}", error("place-in-itself")) from None
    for key, place in places.items():
        if not isinstance(place, dict):
            raise mistake(path, f"{name}.places.{key}", error("wrong-type", expected="table"))
        validate(Where, place, path, name, "places", key, context={"places": places})


def _resolve(
    path: Path, name: str, written: Written, earlier: Mapping[str, Written], heirs: tuple[str, ...]
) -> Written:
    if not isinstance(written[name], dict) or not is_contest_name(name):
        raise mistake(path, name, error("not-a-contest"))
    table = dict(written[name])
    if "name" in table:
        raise mistake(path, f"{name}.name", error("unknown-key", guess="title", known=[]))
    if "extends" not in table:
        return table
    parent = str(table.pop("extends"))
    if parent in written and parent not in (name, *heirs):
        return _heir(_resolve(path, parent, written, earlier, (name, *heirs)), table)
    if parent in earlier:
        return _heir(earlier[parent], table)
    if parent in written:
        raise mistake(path, f"{name}.extends", error("extends-itself"))
    known = [other for other in (*earlier, *written) if other != name]
    raise mistake(path, f"{name}.extends", not_one_of(parent, known))


def _heir(parent: Written, child: Written) -> Written:
    """What `extends` gives. The examples stay behind: they prove the parent's rules and dates.

    So does the run of its serials, if the child has an exchange of its own.
    """
    left_behind = ("examples", "serials") if "exchange" in child else ("examples",)
    return _merged({key: value for key, value in parent.items() if key not in left_behind}, child)


def _merged(parent: Written, child: Written) -> Written:
    """Lay a child's settings over its parent's.

    Tables merge key by key, lists are replaced whole, and `false` drops what is inherited.
    """
    merged = dict(parent)
    for key, value in child.items():
        if isinstance(value, dict) and isinstance(parent.get(key), dict):
            merged[key] = _merged(parent[key], value)
        elif value is False and not isinstance(parent.get(key, False), bool):
            del merged[key]
        else:
            merged[key] = value
    return merged
