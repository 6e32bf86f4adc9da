"""The flags and doubts on an entry that no judge has settled. No award goes out over one."""

from robot.errors import Problem
from robot.judging.model import Finding, Station


def doubts_on(station: Station) -> list[Finding]:
    """An entry that is not ranked wins nothing, so its flags ask nothing of a judge."""
    flags = [] if station.unranked else list(filter(_asks_for_a_judge, station.flags))
    return [
        *(finding for finding in station.findings if finding.code == "eligibility"),
        *(Finding("eligibility", flag, None) for flag in flags),
    ]


def _asks_for_a_judge(flag: Problem) -> bool:
    """Some flags only tell of what the rules have already taken away."""
    return not flag.facts.get("lost") and flag.code != "unranked-in-group"


def open_doubts(station: Station) -> list[Finding]:
    """A dismissal holds for what the judge saw, and not for a doubt that comes up later."""
    dismissals = [
        decision
        for decision in station.entry.decided("dismiss")
        if decision.subject == "eligibility"
    ]
    seen = {mark for decision in dismissals for mark in decision.value.splitlines()}
    if any(not decision.value for decision in dismissals):  # an earlier release showed no flags
        seen |= {mark_of(finding.problem) for finding in station.findings}
    return [doubt for doubt in doubts_on(station) if mark_of(doubt.problem) not in seen]


def mark_of(doubt: Problem) -> str:
    """What tells one doubt from another. It holds nothing personal."""
    told_by = [doubt.facts[key] for key in ("title", "table", "number") if key in doubt.facts]
    return " ".join(" ".join(map(str, [doubt.code, *told_by])).split())


def settled_doubts(station: Station) -> list[Problem]:
    still_open = [doubt.problem for doubt in open_doubts(station)]
    return [doubt.problem for doubt in doubts_on(station) if doubt.problem not in still_open]
