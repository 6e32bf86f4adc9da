"""What can be wrong, as a code and its facts. The words are in `templates/phrases/`."""

import os
import traceback
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PurePath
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


def problem_of(fault: Exception) -> Problem:
    """Any exception as one sentence for a person."""
    if isinstance(fault, RobotError):
        return fault.problem
    if isinstance(fault, OSError):
        return error("file-trouble", file=str(fault.filename or ""), cause=fault.strerror or fault)
    if getattr(fault, "sqlite_errorname", "").startswith("SQLITE_CORRUPT"):
        return error("database-damaged", file="robot.db", cause=str(fault))
    if hasattr(fault, "sqlite_errorname"):
        return error("database-trouble", cause=str(fault))
    return error("internal-error", cause=describe(fault))


def describe(fault: Exception) -> str:
    """Enough to find a bug by, in place of a traceback."""
    frames = traceback.extract_tb(fault.__traceback__)[-2:]
    where = ", ".join(f"{PurePath(frame.filename).name}:{frame.lineno}" for frame in frames)
    return f"{type(fault).__name__}: {ascii(str(fault))[1:-1][:200]} ({where})"


def log_traceback(fault: Exception) -> None:
    """For a fault that the robot outlives, and only if `LOGROBOT_DEBUG` is set."""
    if os.environ.get("LOGROBOT_DEBUG"):
        import logging  # most commands never need it

        logging.getLogger("logrobot").error("LOGROBOT_DEBUG", exc_info=fault)
