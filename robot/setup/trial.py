"""Trying a contest's rules on the logs of an earlier year. Nothing is stored or sent."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from robot.checking.batches import qsos_of
from robot.errors import UsageError
from robot.home.resources import Resources
from robot.judging.results import Results, judge
from robot.logs.fields import to_datetime
from robot.logs.model import Log, readable
from robot.mail.letter import File
from robot.rules.contest import Contest
from robot.rules.files import Written
from robot.rules.next_year import first_day_of, moved_to
from robot.runs.log_files import JUDGES_LIMITS, Skipped, entries_of, logs_of
from robot.toml_files import validate


@dataclass(frozen=True)
class Trial:
    results: Results
    skipped: Skipped
    moved_to: date | None  # the logs' own first day, if it is not the contest's

    @property
    def verdicts(self) -> list[tuple[str, int]]:
        """How many lines got each, the commonest first. A wrong rule shows here at once."""
        lines = (qso for station in self.results.stations for qso in station.qsos)
        return Counter(str(qso.verdict) for qso in lines).most_common()


def tried_on(files: Sequence[File], name: str, resources: Resources) -> Trial:
    contest, table = resources.contest(name), resources.written[name]
    skipped: Skipped = []
    logs = [found.log for file in files for found in logs_of(file, JUDGES_LIMITS, skipped)]
    if not logs:
        raise UsageError("form-no-logs-found")
    day = _likeliest_first_day(logs, contest, table)
    contest = _on(day, contest, table)
    entries, skipped = entries_of(logs, contest, resources, skipped)
    results = judge(entries, contest, resources.atlas)
    return Trial(results, skipped, None if day == first_day_of(table) else day)


def _likeliest_first_day(logs: Sequence[Log], contest: Contest, table: Written) -> date:
    """The one on which the contest would hold the most of these QSOs."""
    minutes = Counter(qso.minute for log in logs for qso in readable(qsos_of(log, contest)))
    if not minutes:
        return first_day_of(table)
    busiest = Counter(to_datetime(minute).date() for minute in minutes.elements()).most_common(1)
    days_before = [*range((contest.end - contest.start).days + 2), -1]
    days = [busiest[0][0] - timedelta(days=count) for count in days_before]
    return max(days, key=lambda day: sum(minutes[at] for at in _on(day, contest, table).schedule))


def _on(day: date, contest: Contest, table: Written) -> Contest:
    return validate(Contest, moved_to(table, day) | {"name": contest.name}, Path())
