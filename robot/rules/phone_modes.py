"""Whether a rule file means FM as a mode of its own, or as a word for phone."""

from collections.abc import Callable, Iterator
from typing import Any

from robot.radio.bands import parse_exact_mode

Words = list[Any]  # a list of modes as the file has it
_SINGLE_SIDEBAND = ("SSB", "USB", "LSB", "J3E")


def with_phone_settled(contest: dict[str, Any]) -> dict[str, Any]:
    """A contest's settings in which `FM` stands only if it is to be told from SSB."""
    listed = _modes_in(_as_list(contest.get("modes", [])))
    if {"PH", "FM"} <= listed:
        return contest
    names_fm = any("FM" in _modes_in(words) for words in _lists_of_modes(contest))
    if not names_fm:
        return contest
    if "PH" not in listed:
        return dict(_rewritten(contest, _as_phone))
    return {**_rewritten(contest, _both), "modes": [*_as_list(contest["modes"]), "FM"]}


def _as_phone(words: Words) -> Words:
    """Rewrite FM as phone, for a contest whose only phone is FM.

    Where the contest's only phone is FM, logs may call it either.
    """
    return ["PH" if parse_exact_mode(str(word)) == "FM" else word for word in words]


def _both(words: Words) -> Words:
    """Add FM to phone, for a contest in phone where some rule singles FM out.

    Where the contest is in phone and one rule singles FM out, phone is SSB and FM.
    """
    phone = [word for word in words if parse_exact_mode(str(word)) == "PH"]
    means_both = any(str(word).upper() not in _SINGLE_SIDEBAND for word in phone)
    return [*words, "FM"] if means_both and "FM" not in _modes_in(words) else words


def _modes_in(words: Words) -> set[str | None]:
    return {parse_exact_mode(str(word)) for word in words}


def _as_list(value: Any) -> Words:
    return list(value) if isinstance(value, list | tuple) else [value]


def _lists_of_modes(value: Any) -> Iterator[Words]:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from [_as_list(inner)] if key == "modes" else _lists_of_modes(inner)
    elif isinstance(value, list):
        for inner in value:
            yield from _lists_of_modes(inner)


def _rewritten(value: Any, rewrite: Callable[[Words], Words]) -> Any:
    if isinstance(value, list):
        return [_rewritten(inner, rewrite) for inner in value]
    if not isinstance(value, dict):
        return value
    rewritten = {key: _rewritten(inner, rewrite) for key, inner in value.items()}
    if "modes" in value and _modes_in(_as_list(value["modes"])) & {"PH", "FM"}:
        rewritten["modes"] = rewrite(_as_list(value["modes"]))
    return rewritten
