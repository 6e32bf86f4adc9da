"""The order in which a log's problems are told."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from robot.checking.review import abridged, kind_of
from robot.errors import Problem

if TYPE_CHECKING:
    from robot.reports.check_reports import Report

_MANY_LINES = 3


class Cause(NamedTuple):
    problem: Problem
    lines: list[Problem]  # those that have it; none for a problem of the whole log


def grouped(problems: Sequence[Problem]) -> list[Cause]:
    """Each cause once, with the lines that have it. One that hits many lines comes first."""
    lines: dict[tuple[str, str], list[Problem]] = {}
    of_the_log: list[Cause] = []
    for problem in problems:
        if problem.code == "more-lines":
            alike = [same for kind, same in lines.items() if _counts_the_rest_of(problem, kind)]
            if alike:
                alike[-1].append(problem)
        elif "text" in problem.facts:
            quoted = replace(problem, facts={**problem.facts, "cause": ""})
            lines.setdefault(kind_of(problem), []).append(quoted)
        else:
            of_the_log.append(Cause(problem, []))
    of_lines = [_headed(kind, same) for kind, same in lines.items()]
    of_lines.sort(key=_count, reverse=True)
    widespread = [cause for cause in of_lines if _count(cause) >= _MANY_LINES]
    rare = [cause for cause in of_lines if _count(cause) < _MANY_LINES]
    # A wrong clock is itself the cause of the lines outside the period.
    clock = [cause for cause in of_the_log if cause.problem.code == "clock"]
    others = [cause for cause in of_the_log if cause.problem.code != "clock"]
    return clock + widespread + others + rare


def in_brief(problems: Sequence[Problem]) -> list[Cause]:
    """For the terminal, where a cause with a single line is told as that line's own problem."""
    by_line = {(problem.code, problem.line): problem for problem in reversed(problems)}
    causes = []
    for cause in grouped(abridged(problems)):
        if len(cause.lines) == 1:
            (line,) = cause.lines
            cause = Cause(by_line[line.code, line.line], [])
        causes.append(cause)
    return causes


def beside(problems: Sequence[Problem], report: "Report | None") -> list[Problem]:
    """The problems that a check report, where one is shown, does not tell already."""
    if not report:
        return list(problems)
    findings = [finding.problem for finding in report.station.findings]
    return [problem for problem in problems if not problem.line and problem not in findings]


def _counts_the_rest_of(more_lines: Problem, kind: tuple[str, str]) -> bool:
    """A database of format 1 stores no cause with it."""
    code, cause = kind
    return more_lines.facts["like"] == code and more_lines.facts.get("cause") in (cause, None)


def _headed(kind: tuple[str, str], lines: list[Problem]) -> Cause:
    code, cause = kind
    facts = {"cause": cause, "count": sum(line.facts.get("count", 1) for line in lines)}
    return Cause(Problem(f"lines-{code}", lines[0].severity, facts), lines)


def _count(cause: Cause) -> int:
    return int(cause.problem.facts["count"])
