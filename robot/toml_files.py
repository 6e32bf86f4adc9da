"""Reading a TOML file into a checked model, with errors that name the file, key and cause."""

import difflib
import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args, get_origin
from zoneinfo import ZoneInfo

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    ValidationError,
    WrapSerializer,
)
from pydantic_core import PydanticCustomError

from robot.errors import Problem, UsageError, error
from robot.text import decode, one_line

T = TypeVar("T")

_MOST_LISTED = 30
_TYPES = {"int": "whole", "float": "number", "bool": "flag", "string": "text"}
_TYPES |= {"tuple": "list", "model": "table", "dict": "table"}


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, defer_build=True, str_strip_whitespace=True
    )


S = TypeVar("S", bound=Section)


def invalid(code: str, **facts: Any) -> PydanticCustomError:
    """For validators: the code is a phrase, like that of any other problem."""
    return PydanticCustomError("ours", "invalid", {"cause": error(code, **facts)})


def _time_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise invalid("unknown-time-zone", value=name) from None
    return name


OneOrMore = Annotated[
    tuple[T, ...], BeforeValidator(lambda v: v if isinstance(v, list | tuple) else [v])
]
# For a key that once took a single value: it is written out as before, so stored hashes hold.
OneAsBefore = Annotated[
    OneOrMore[T], WrapSerializer(lambda v, write: write(v)[0] if len(v) == 1 else write(v))
]
TimeZone = Annotated[str, AfterValidator(_time_zone)]


def read_toml(path: Path) -> dict[str, Any]:
    try:
        text = decode(path.read_bytes()).replace("\xa0", " ")
        return tomllib.loads(text)
    except OSError as cause:
        if re.search(r"[\b\t\n\f\r]", str(path)):  # what TOML makes of "C:\temp\rules.toml"
            raise UsageError("backslashes-in-path", file=one_line(str(path))) from None
        raise UsageError("cannot-read", file=str(path), cause=cause.strerror) from None
    except tomllib.TOMLDecodeError as cause:
        number = int(at[1]) if (at := re.search(r"at line (\d+)", str(cause))) else 0
        facts = {"number": number, "text": one_line(text.split("\n")[number - 1], 120)}
        raise UsageError("not-toml", file=str(path), cause=str(cause), **facts) from None


def mistake(path: Path, key: str, cause: Problem) -> UsageError:
    return UsageError("mistake", file=str(path), key=key, cause=cause)


def validate(
    model: type[S], values: Mapping[str, Any], path: Path, *prefix: str, context: Any = None
) -> S:
    """Validators get all of `values` as their context, unless another is given."""
    try:
        return model.model_validate(values, context=context or values)
    except ValidationError as errors:
        # A misspelt key also makes the right one missing; the misspelling is the news.
        first = min(errors.errors(), key=lambda found: found["type"] != "extra_forbidden")
    raise mistake(path, dotted((*prefix, *_as_written(values, first["loc"]))), _cause(model, first))


def dotted(parts: Iterable[str | int]) -> str:
    return "".join(f"[{it + 1}]" if isinstance(it, int) else f".{it}" for it in parts)[1:]


def closest(word: str, known: Iterable[str]) -> str:
    """The known word that this is a slip for, or a whole word of; else nothing."""
    by_lower = {name.lower(): name for name in sorted(known, key=len, reverse=True)}
    word = word.lower()
    near = difflib.get_close_matches(word, by_lower, n=1, cutoff=0.75)
    holding = [name for name in by_lower if word in re.split(r"[\W_]+", name)]
    return next((by_lower[name] for name in [word] * (word in by_lower) + holding[-1:] + near), "")


def not_one_of(value: str, known: Iterable[str]) -> Problem:
    names = list(known)
    shown = names if len(names) <= _MOST_LISTED else [*names[:5], "…"]
    return error("not-one-of", value=value, known=shown, guess=closest(value, names))


def _as_written(values: Any, location: Sequence[str | int]) -> list[str | int]:
    """Without the index of a list of one that was written as a bare value."""
    parts: list[str | int] = []
    for part in location:
        if part == "[key]" or (isinstance(part, int) and not isinstance(values, list)):
            continue
        parts.append(part)
        is_inside = part in values if isinstance(values, dict) else isinstance(part, int)
        values = (
            values[part] if is_inside and (isinstance(part, str) or part < len(values)) else None
        )
    return parts


def _section_at(model: type[BaseModel], location: Sequence[str | int]) -> type[BaseModel]:
    """The one in which the last part of a location stands."""
    for part in location[:-1]:
        if isinstance(part, str) and part in model.model_fields:
            model = _section_in(model.model_fields[part].annotation) or model
    return model


def _deeper(model: type[BaseModel], key: str, depth: int) -> str:
    """The dotted path of a key that was written a level or two too high."""
    for name, field in model.model_fields.items():
        inner = _section_in(field.annotation)
        if inner and name not in ("any_of", "unless") and get_origin(field.annotation) is not tuple:
            found = key * (key in inner.model_fields) if depth == 1 else _deeper(inner, key, 1)
            if found:
                return f"{name}.{found}"
    return ""


def _section_in(kind: Any) -> type[BaseModel] | None:
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        return kind
    return next(filter(None, map(_section_in, get_args(kind))), None)


def _cause(model: type[BaseModel], found: Mapping[str, Any]) -> Problem:
    facts, kind = found.get("ctx", {}), found["type"]
    match kind:
        case "ours":
            cause: Problem = facts["cause"]
            return cause
        case "extra_forbidden":
            section, key = _section_at(model, found["loc"]), str(found["loc"][-1])
            keys = list(section.model_fields)
            guess = closest(key, keys) or _deeper(section, key, 1) or _deeper(section, key, 2)
            return error("unknown-key", guess=guess, known=keys)
        case "missing" | "too_short" | "string_too_short":
            return error("missing-key")
        case "literal_error":
            return not_one_of(str(found["input"]), re.findall(r"'([^']*)'", facts["expected"]))
        case "greater_than" | "greater_than_equal" | "less_than" | "less_than_equal" | "too_long":
            (sign, limit), *_ = [it for it in facts.items() if it[0] != "field_type"]
            return error("out-of-range", sign=sign, limit=limit)
    if expected := _TYPES.get(kind.partition("_")[0]):
        in_list = expected == "whole" and isinstance(found["loc"][-1], int)
        return error("wrong-type", expected=expected, in_list=in_list)
    return error("wrong-value", expected=found["msg"])
