"""Loading rule files, with `extends`."""

import re
from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

from robot.errors import UsageError, error
from robot.radio.atlas import Atlas
from robot.rules.consistency import mistakes
from robot.rules.contest import Contest
from robot.rules.vocabulary import Where
from robot.shipped_files import CONTESTS
from robot.toml_files import mistake, not_one_of, read_toml, validate

Written = dict[str, Any]  # settings as the file has them, before they are checked


def load_contests(atlas: Atlas, rules: Path | None = None) -> dict[str, Contest]:
    """The contests of the user's file, and then the shipped ones that it has not replaced."""
    return load_rules(atlas, rules)[0]


def load_rules(atlas: Atlas, rules: Path | None) -> tuple[dict[str, Contest], dict[str, Written]]:
    """The same contests, and each as it is written, with everything inherited filled in."""
    contests: dict[str, Contest] = {}
    tables = load_tables(rules)
    for name in sorted(tables, key=lambda name: tables[name][0] == CONTESTS):
        path, table = tables[name]
        contests[name] = contest_in(name, table, path)
        for key, cause in mistakes(contests[name], atlas):
            raise mistake(path, f"{name}.{key}", cause)
    return contests, {name: table for name, (_, table) in tables.items()}


def contest_in(name: str, table: Written, path: Path = CONTESTS) -> Contest:
    """`path` is the file that a mistake is blamed on."""
    _check_places(path, name, table.get("places"))
    return validate(Contest, {**table, "name": name}, path, name)


def load_tables(rules: Path | None) -> dict[str, tuple[Path, Written]]:
    """Each contest's file, and its settings with everything inherited filled in."""
    tables: dict[str, tuple[Path, Written]] = {}
    for path in filter(None, (CONTESTS, rules)):
        written = read_toml(path)
        earlier = {name: table for name, (_, table) in tables.items()}
        tables |= {name: (path, _resolve(path, name, written, earlier, ())) for name in written}
    return tables


def pick(contests: Mapping[str, Contest], name: str) -> Contest:
    if name not in contests:
        raise UsageError("no-such-contest", name=name, known=list(contests))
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
    """What `extends` gives. The examples stay behind: they prove the parent's rules and dates."""
    return _merged({key: value for key, value in parent.items() if key != "examples"}, child)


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
