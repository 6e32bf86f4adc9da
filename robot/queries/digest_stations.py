"""The digest's table: each station that has written, once, as it now stands."""

from collections.abc import Sequence
from dataclasses import dataclass

from robot.entries.submission import Submission
from robot.home.robot import Robot
from robot.judging.model import Station
from robot.judging.results import Results
from robot.queries.tasks import Task
from robot.reports.standings import is_disqualified


@dataclass(frozen=True)
class StationRow:
    last: Submission
    state: str  # the code of its phrase
    qsos: int | None
    groups: str
    is_entered: bool
    has_a_task: bool

    @property
    def who(self) -> str:
        return self.last.call or self.last.sender

    @property
    def is_a_problem(self) -> bool:
        is_plain = self.state in ("outcome-accepted", "state-outsider")
        return self.has_a_task or bool(self.last.doubts) or not is_plain


def station_rows(
    robot: Robot, news: Sequence[Submission], judged: Sequence[Results], tasks: Sequence[Task]
) -> list[StationRow]:
    """Problems first. A failure that has been mended since has no row."""
    stations = {(each.contest.name, own.call): own for each in judged for own in each.stations}
    with_tasks = {(task.letter, task.who) for task in tasks}
    refused = robot.store.decisions.settled_submissions()
    by_station: dict[tuple[str, str], list[Submission]] = {}
    for submission in news:
        is_mended = submission.outcome == "rejected" and (
            robot.store.submissions.is_followed_up(submission)
        )
        if submission.outcome != "protest" and not is_mended:
            key = submission.contest or "", submission.call or submission.sender
            by_station.setdefault(key, []).append(submission)
    rows = []
    for key, sent in by_station.items():
        last = ([each for each in sent if each.outcome != "duplicate"] or sent)[-1]
        has_a_task = any((each.letter, each.call) in with_tasks for each in sent)
        qsos, groups = last.qsos, ""
        if station := stations.get(key):
            state, qsos, groups = _state_of(station), station.readable, station.group_names
        else:
            state = "outcome-rejected" if last.id in refused else f"outcome-{last.outcome}"
        rows.append(StationRow(last, state, qsos, groups, bool(station), has_a_task))
    return sorted(rows, key=lambda row: (not row.is_a_problem, row.who))


def _state_of(station: Station) -> str:
    if is_disqualified(station):
        return "state-disqualified"
    if station.entry.late:
        return "outcome-late"
    if station.status == "accepted" and not station.places:
        return "state-outsider"
    return f"outcome-{station.status}"
