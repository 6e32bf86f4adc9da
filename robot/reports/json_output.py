"""The JSON that scripts rely on. `docs/commands.md` describes it."""

import json
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from typing import Any

from robot.checking.lone_log import Checked
from robot.entries.submission import Submission
from robot.errors import Problem
from robot.judging.lottery import before_cutoff
from robot.judging.model import Station
from robot.judging.results import Results
from robot.reports.words import Words
from robot.rules.contest import Contest


def _dumps(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def document(value: Any) -> list[str]:
    return [json.dumps(value, ensure_ascii=False, indent=1), "\n"]


def results_json(
    results: Results, skipped: Sequence[tuple[str, str]] = (), words: Words | None = None
) -> Iterator[str]:
    """The results, an entry at a time: as one structure a million lines would double the memory.

    Findings need `words`. A final run is stored without them, so no wording changes its hash.
    """
    yield '{"entries": ['
    for index, station in enumerate(results.stations):
        totals: dict[str, Any] = {
            "call": station.call,
            **_totals(station),
            "places": station.places,
        }
        if station.in_tables:
            totals["results"] = {name: _totals(station.result_in(name)) for name in station.places}
        if words:
            totals["findings"] = [
                {
                    "code": it.code,
                    "message": _sentence(it.problem, words),
                    "remedy": list(it.remedy) if it.remedy else None,
                }
                for it in station.findings
            ]
        starts = {log: f'\n  {{"file": {_dumps(log.file)}, "line": ' for log in station.entry.logs}
        lines = [
            f'{starts[qso.log]}{qso.line}, "verdict": "{qso.verdict}", "points": {qso.points}}}'
            for qso in station.qsos
        ]
        comma = "," if index else ""
        left_open = _dumps(totals).removesuffix("}")
        yield f'{comma}\n {left_open}, "lines": [{",".join(lines)}]}}'
    reasons = [{"file": file, "reason": reason} for file, reason in skipped]
    teams = f'\n "standings": {_dumps(teams_json(results))},' if results.contest.standings else ""
    yield f'],{teams}\n "skipped": {_dumps(reasons)}}}\n'


def teams_json(results: Results) -> dict[str, list[dict[str, object]]]:
    return {
        rule.name: [
            {
                "place": team.place,
                "name": team.name,
                "score": team.score,
                "calls": [member.call for member in team.members],
            }
            for team in teams
        ]
        for rule, teams in results.standings
    }


def _totals(result: Station) -> dict[str, int | None]:
    return {
        "counted": len(result.counted),
        "points": result.points,
        "multipliers": result.multipliers,
        "score": result.score,
    }


def check_json(
    logs: Iterable[Checked], unread: Iterable[tuple[str, Problem]], words: Words
) -> dict[str, Any]:
    return {
        "logs": [
            {
                "file": checked.log.file,
                "format": checked.log.format,
                "call": checked.log.call or None,
                "contest": checked.contest.name if checked.contest else None,
                "group": (checked.review.station.group_names or None) if checked.review else None,
                "name": checked.name or None,
                "qsos": checked.qsos,
                "problems": [problem_json(it, words) for it in checked.problems],
            }
            for checked in logs
        ],
        "skipped": [{"file": file, "reason": _sentence(why, words)} for file, why in unread],
    }


def status_json(
    submissions: Iterable[Submission],
    entries: Iterable[tuple[Contest, Station, int]],
    outbox: dict[str, int],
) -> dict[str, Any]:
    return {
        "submissions": list(map(submission_json, submissions)),
        "entries": [
            {
                "contest": contest.name,
                "call": station.call,
                "status": station.status,
                "group": station.group_names or None,
                "qsos": qsos,
                "name": station.entry.name or None,
                "before_cutoff": before_cutoff(station.entry, contest),
            }
            for contest, station, qsos in entries
        ],
        "outbox": outbox,
    }


def submission_json(submission: Submission) -> dict[str, Any]:
    return {
        "received": _time(submission.received),
        "outcome": submission.outcome,
        "contest": submission.contest,
        "call": submission.call,
        "qsos": submission.qsos,
    }


def problem_json(problem: Problem, words: Words) -> dict[str, Any]:
    return {
        "severity": problem.severity,
        "code": problem.code,
        "line": problem.line,
        "message": _sentence(problem, words),
    }


def troubles_json(troubles: Iterable[Problem], words: Words) -> dict[str, Any]:
    """A key of `status` that is there only while something is wrong."""
    listed = [{"code": it.code, "message": _sentence(it, words)} for it in troubles]
    return {"troubles": listed} if listed else {}


def _sentence(problem: Problem, words: Words) -> str:
    return words.explain(problem).replace("\n", " ")


def _time(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"
