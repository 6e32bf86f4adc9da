"""Writing a contest into a rule file as a person would: one rule to a line."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from robot.errors import UsageError
from robot.rules.contest import Contest
from robot.rules.files import Written
from robot.setup.home_files import HomeFiles, tables_in, with_others_unchanged

_LINE_LENGTH = 100
_ONE_TO_A_LINE = ("awards", "fields", "places")


def as_text(name: str, table: Written) -> str:
    """A rule file of one contest."""
    order = list(Contest.model_fields)
    keys = sorted(table, key=order.index)
    lines = [line for key in keys for line in _lines(_key(key), table[key])]
    return "\n".join([f"[{_key(name)}]", *lines, ""])


def with_contest(files: HomeFiles, name: str, table: Written) -> HomeFiles:
    """The files with this contest as `table` has it, and every other one as it was."""
    before = tables_in(files).get(name)
    if before == table:
        return files
    section = tomlkit.parse(files.rules.replace("\xa0", " ")).get(name)
    if section is None:
        edited = _with_appended(files, name, table)
    else:
        is_by_hand = "extends" in section or "#" in tomlkit.dumps({name: section})
        amended = _amended(files, name, before or {}, table) if is_by_hand else None
        edited = amended or _with_appended(files.with_rules({name: None}), name, table)
    return with_others_unchanged(files, edited, name)


def _with_appended(files: HomeFiles, name: str, table: Written) -> HomeFiles:
    earlier = files.rules.rstrip()
    ends_in_a_comment = earlier.rpartition("\n")[2].startswith("#")
    gap = "\n" if ends_in_a_comment else "\n\n"
    return replace(files, rules=f"{earlier}{gap}{as_text(name, table)}".lstrip())


def _amended(files: HomeFiles, name: str, before: Written, after: Written) -> HomeFiles | None:
    """Only the changed keys, so that comments and `extends` stay. None if that cannot say it."""
    for dropped in (None, False):  # an own key is taken out, and an inherited one set to false
        with suppress(UsageError, TOMLKitError):
            amended = files.with_rules({name: _differences(before, after, dropped)})
            if tables_in(amended).get(name) == after:
                return amended
    return None


def _differences(before: Written, after: Written, dropped: bool | None) -> Written:
    keys = [key for key in before | after if before.get(key) != after.get(key)]
    changed = {key: after.get(key, dropped) for key in keys}
    for key, value in changed.items():
        if isinstance(value, dict) and isinstance(before.get(key), dict):
            changed[key] = _differences(before[key], value, dropped)
    return changed


def _lines(key: str, value: Any) -> Iterator[str]:
    if isinstance(value, Mapping) and value:
        for inner, item in value.items():
            if key in _ONE_TO_A_LINE:
                yield f"{key}.{_key(inner)} = {_inline(item)}"
            else:
                yield from _lines(f"{key}.{_key(inner)}", item)
    elif isinstance(value, list) and len(f"{key} = {_inline(value)}") > _LINE_LENGTH:
        yield from (f"{key} = [", *(f"  {_inline(item)}," for item in value), "]")
    else:
        yield f"{key} = {_inline(value)}"


def _inline(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    if isinstance(value, Mapping):
        pairs = ", ".join(_pair(_key(key), item) for key, item in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    return str(tomlkit.item(value).as_string())


def _pair(key: str, value: Any) -> str:
    """A table of one key is written with a dot: `who.operators = "multi"`."""
    if isinstance(value, Mapping) and len(value) == 1:
        ((inner, item),) = value.items()
        return _pair(f"{key}.{_key(inner)}", item)
    return f"{key} = {_inline(value)}"


def _key(name: str) -> str:
    return tomlkit.key(name).as_string()
