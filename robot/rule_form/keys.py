"""Reading and changing a rule file's table by dotted keys."""

from typing import Any

from robot.rules.files import Written

_MEANT_EVEN_IF_EMPTY = ("repeats",)


class CannotShowError(Exception):
    """The file says something that this field has no way to show."""


def value_at(table: Written, key: str) -> Any:
    """None if the file does not say."""
    value: Any = table
    for part in key.split("."):
        if value is None:
            return None
        if not isinstance(value, dict):
            raise CannotShowError
        value = value.get(part)
    return value


def put(table: Written, key: str, value: Any) -> None:
    """None drops the key, and with it any table that this leaves empty."""
    first, _, rest = key.partition(".")
    if not rest and value is None:
        table.pop(first, None)
    elif not rest:
        table[first] = value
    elif value is not None:
        put(table.setdefault(first, {}), rest, value)
    elif isinstance(inner := table.get(first), dict) and inner:
        put(inner, rest, None)
        if not inner and first not in _MEANT_EVEN_IF_EMPTY:
            del table[first]


def as_list(value: Any) -> list[Any]:
    """A file may write a list of one without its brackets."""
    if value is None:
        return []
    return list(value) if isinstance(value, list | tuple) else [value]


def tidy(values: list[Any]) -> Any:
    """A list as a person would write it: nothing for none, and one value without brackets."""
    return values[0] if len(values) == 1 else values or None
