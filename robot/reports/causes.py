"""The order in which a log's problems are told."""

from collections.abc import Sequence
from dataclasses import replace

from robot.checking.review import kind_of
from robot.errors import Problem

_MANY_LINES = 3


def grouped(problems: Sequence[Problem]) -> list[tuple[Problem, list[Problem]]]:
    """Each cause once, with the lines that have it. One that hits many lines comes first."""
    lines: dict[tuple[str, str], list[Problem]] = {}
    others: list[tuple[Problem, list[Problem]]] = []
    for problem in problems:
        if problem.code == "more-lines":
            like, stated = problem.facts["like"], problem.facts.get("cause")  # format 1 has none
            alike = [it for key, it in lines.items() if key[0] == like and stated in (key[1], None)]
            if alike:
                alike[-1].append(problem)
        elif "text" in problem.facts:
            quoted = replace(problem, facts={**problem.facts, "cause": ""})
            lines.setdefault(kind_of(problem), []).append(quoted)
        else:
            others.append((problem, []))
    causes = []
    for (code, cause), same in lines.items():
        facts = {"cause": cause, "count": sum(it.facts.get("count", 1) for it in same)}
        causes.append((Problem(f"lines-{code}", same[0].severity, facts), same))
    causes.sort(key=lambda group: -group[0].facts["count"])
    widespread = [group for group in causes if group[0].facts["count"] >= _MANY_LINES]
    # A wrong clock is itself the cause of the lines outside the period.
    clock = [group for group in others if group[0].code == "clock"]
    return clock + widespread + [it for it in others if it not in clock] + causes[len(widespread) :]
