"""What can be wrong, as a code and its facts. The words are in `templates/phrases/`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

Severity = Literal["error", "warning", "note"]


@dataclass(frozen=True)
class Problem:
    """Something an entrant or a judge should know. Its facts are plain JSON values."""

    code: str
    severity: Severity = "warning"
    facts: Mapping[str, Any] = field(default_factory=dict)
    line: int | None = None


def error(code: str, **facts: Any) -> Problem:
    return Problem(code, "error", facts)


def warning(code: str, **facts: Any) -> Problem:
    return Problem(code, "warning", facts)


def note(code: str, **facts: Any) -> Problem:
    return Problem(code, "note", facts)


class RobotError(Exception):
    """The command ran and met something that a person has to know about."""

    exit_status = 1

    def __init__(self, code: str, /, **facts: Any) -> None:
        super().__init__(code, facts)
        self.problem = Problem(code, "error", facts)


class UsageError(RobotError):
    """The command line, the settings or a rule file is wrong."""

    exit_status = 2
