"""What the organizers' digest says: the day in a sentence, the tasks, and then the stations."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from itertools import chain
from zoneinfo import ZoneInfo

from robot.entries.dossier import Dossier
from robot.entries.submission import Submission
from robot.errors import warning
from robot.home.robot import Robot
from robot.judging.conditions import is_at
from robot.judging.lottery import before_cutoff, has_ticket
from robot.judging.results import Results, judge
from robot.queries.digest_stations import StationRow, station_rows
from robot.queries.digest_tasks import DatedTask, dated_tasks, tasks_that_await_an_answer
from robot.queries.missing_logs import missing_logs
from robot.queries.tasks import Task, finding_tasks, open_tasks
from robot.reports.totals import Totals
from robot.runs.hashes import hash_of_decisions
from robot.runs.runs import still_holds
from robot.store.finals import Final

_MOST_ABSENT = 15


@dataclass(frozen=True)
class Digest:
    time: datetime
    zone: ZoneInfo
    agenda: list[DatedTask]  # new before old
    stations: list[StationRow]  # those that have written since the last digest
    news: list[Submission]
    decided: set[int]  # the submissions on which a judge has decided
    passed_over: list[tuple[Submission, str]]  # ignored letters worth a look, with their subjects
    totals: list[Totals]
    waiting: int
    desk: str  # its address, where pages are served

    @property
    def tasks(self) -> list[Task]:
        return [dated.task for dated in self.agenda]

    @property
    def accepted(self) -> int:
        return sum(row.is_entered for row in self.stations)

    @property
    def rejected(self) -> int:
        return sum(row.state == "outcome-rejected" for row in self.stations)

    @property
    def entries(self) -> int:
        return sum(totals.entries for totals in self.totals)

    @property
    def quotes_someone(self) -> bool:
        return any(task.kind == "question" for task in self.tasks)


def gather_digest(robot: Robot) -> Digest:
    """What has happened since the last digest that was sent."""
    store, now = robot.store, robot.now()
    with store.snapshot():
        fresh = store.submissions.not_in_a_digest()
        news = [each for each in fresh if each.outcome not in ("ignored", "command")]
        on_file = {contest.name: store.dossiers(contest) for contest in robot.contests}
        tasks, judged = open_tasks(robot, chain.from_iterable(on_file.values())), []
        for contest in robot.contests:
            final = store.finals.last(contest.name)
            is_reopened = final and _has_been_reopened(robot, final, on_file[contest.name])
            if final and not (is_reopened or any(each.contest == contest.name for each in news)):
                continue
            dossiers = [dossier for dossier in on_file[contest.name] if dossier.entry]
            if dossiers or contest.is_open(now):
                entries = [dossier.entry for dossier in dossiers if dossier.entry]
                judged.append(results := judge(entries, contest, robot.resources.atlas))
                if final and is_reopened and not still_holds(robot, results, final):
                    tasks.append(_republishing_task(final))
                stations = {station.call: station for station in results.stations}
                tasks += [task for d in dossiers for task in finding_tasks(d, stations[d.call])]
        tasks += tasks_that_await_an_answer(robot, tasks)
        in_tasks = {task.letter for task in tasks}
        return Digest(
            time=now,
            zone=ZoneInfo(robot.settings.timezone),
            agenda=dated_tasks(robot, tasks),
            stations=station_rows(robot, news, judged, tasks),
            news=news,
            decided=store.decisions.settled_submissions(),
            passed_over=[
                (submission, letter.subject)
                for submission in fresh
                if submission.outcome == "ignored"
                and submission.problems
                and not (submission.words or submission.letter in in_tasks)
                and (letter := store.letters.get(submission.letter))
            ],
            totals=[_sum_up(results, now) for results in judged],
            waiting=store.outbox.counts()["waiting"],
            desk=f"{robot.settings.web.site}/desk/" if robot.settings.web else "",
        )


def _has_been_reopened(robot: Robot, final: Final, dossiers: list[Dossier]) -> bool:
    """By a decision; or, where the results were imported, by a log."""
    if final.is_imported:
        return any(each.filed and each.filed.received > final.time for each in dossiers)
    return (
        hash_of_decisions(robot.store.decisions.in_force(final.contest))
        != final.hashes["decisions"]
    )


def _republishing_task(final: Final) -> Task:
    code = "logs-beside-an-import" if final.is_imported else "results-are-out-of-date"
    commands = [["judge", final.contest, "--final"], ["publish", final.contest]]
    reasons = [warning(code, version=final.version)]
    return Task("republish", final.contest, None, reasons, to_look_at=commands)


def _sum_up(results: Results, now: datetime) -> Totals:
    contest, stations = results.contest, results.stations
    ranked = [station for station in stations if station.places]
    parts = [part for station in ranked for part in station.in_groups if not part.unranked]
    in_time = [station for station in stations if before_cutoff(station.entry, contest)]
    return Totals(
        contest=contest,
        entries=len(stations),
        ranked=len(ranked),
        by_group=sorted(Counter(part.group.name for part in parts).items()),
        check_logs=sum(bool(station.unranked) for station in stations),
        before_cutoff=len(in_time),
        eligible=[
            station.call
            for station in in_time
            if has_ticket(results.claimed(station), contest, results.scorer)
        ],
        absent=[row for row in missing_logs(results) if _is_awaited(row[0], results)][
            :_MOST_ABSENT
        ],
        time_left=contest.deadline - now,
    )


def _is_awaited(call: str, results: Results) -> bool:
    """Whether a station's log is worth asking for: it would be ranked, or save others' QSOs."""
    contest = results.contest
    qth = contest.atlas(results.atlas).qth(call, contest.year)
    is_missed = contest.cross_check.no_log == "lost"
    return is_missed or any(is_at(table.where, call, qth) for table in contest.tables)
