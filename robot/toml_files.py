"""Reading a TOML file into a checked model, with errors that name the file, key and cause."""

import difflib
import re
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, ValidationError
from pydantic_core import PydanticCustomError

from robot.errors import Problem, UsageError, error
from robot.text import decode

T = TypeVar("T")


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
TimeZone = Annotated[str, AfterValidator(_time_zone)]


def read_toml(path: Path) -> dict[str, Any]:
    try:
        text = decode(path.read_bytes()).replace("\xa0", " ")
        return tomllib.loads(text)
    except OSError as cause:
        raise UsageError("cannot-read", file=str(path), cause=cause.strerror) from None
    except tomllib.TOMLDecodeError as cause:
        raise UsageError("not-toml", file=str(path), cause=str(cause)) from None


def mistake(path: Path, key: str, cause: Problem) -> UsageError:
    return UsageError("mistake", file=str(path), key=key, cause=cause)


def validate(model: type[S], values: Mapping[str, Any], path: Path, *prefix: str) -> S:
    try:
        return model.model_validate(values)
    except ValidationError as errors:
        # A misspelt key also makes the right one missing; the misspelling is the news.
        first = min(errors.errors(), key=lambda found: found["type"] != "extra_forbidden")
    key = "".join(f"[{p + 1}]" if isinstance(p, int) else f".{p}" for p in (*prefix, *first["loc"]))
    raise mistake(path, key[1:], _cause(model, first))


def closest(word: str, known: Iterable[str]) -> str:
    return next(iter(difflib.get_close_matches(word, sorted(known), n=1)), "")


def keys_of(model: type[BaseModel]) -> set[str]:
    """Every key that a model and the models inside it take."""
    keys: set[str] = set()
    seen: set[type] = set()
    pending: list[Any] = [model]
    while pending:
        kind = pending.pop()
        pending += get_args(kind)
        if isinstance(kind, type) and issubclass(kind, BaseModel) and kind not in seen:
            seen.add(kind)
            keys.update(field.alias or name for name, field in kind.model_fields.items())
            pending += (field.annotation for field in kind.model_fields.values())
    return keys


def _cause(model: type[BaseModel], found: Mapping[str, Any]) -> Problem:
    facts = found.get("ctx", {})
    match found["type"]:
        case "ours":
            cause: Problem = facts["cause"]
            return cause
        case "extra_forbidden":
            key = str(found["loc"][-1])
            return error("unknown-key", guess=closest(key, keys_of(model) - {key}))
        case "missing" | "too_short" | "string_too_short":
            return error("missing-key")
        case "literal_error":
            known = re.findall(r"'([^']*)'", facts["expected"])
            return error("not-one-of", value=str(found["input"]), known=known)
    return error("wrong-value", expected=found["msg"])
