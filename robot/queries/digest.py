"""What the organizers' digest says: what needs a person first, then the news."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from itertools import chain

from robot.entries.submission import Submission
from robot.home.robot import Robot
from robot.judging.lottery import before_cutoff, has_ticket
from robot.judging.results import Results, judge
from robot.queries.missing_logs import missing_logs
from robot.queries.tasks import Task, finding_tasks, open_tasks
from robot.reports.totals import Totals

_MOST_ABSENT = 15


@dataclass(frozen=True)
class Digest:
    time: datetime
    tasks: list[Task]
    news: list[Submission]
    decided: set[int]  # the submissions on which a judge has decided
    passed_over: list[tuple[Submission, str]]  # ignored letters worth a look, with their subjects
    totals: list[Totals]
    waiting: int
    desk: str  # its address, where pages are served

    @property
    def quotes_someone(self) -> bool:
        return any(submission.words for submission, _ in self.passed_over)


def gather_digest(robot: Robot) -> Digest:
    """What has happened since the last digest that was sent."""
    store, now = robot.store, robot.now()
    with store.snapshot():
        fresh = store.submissions.not_in_a_digest()
        news = [s for s in fresh if s.outcome not in ("ignored", "command")]
        passed_over = [
            (submission, letter.subject)
            for submission in fresh
            if submission.outcome == "ignored"
            and submission.problems
            and (letter := store.letters.get(submission.letter))
        ]
        on_file = {contest.name: store.dossiers(contest) for contest in robot.contests}
        tasks, totals = open_tasks(robot, chain.from_iterable(on_file.values())), []
        for contest in robot.contests:
            if store.is_final(contest) and not any(s.contest == contest.name for s in news):
                continue
            dossiers = [dossier for dossier in on_file[contest.name] if dossier.entry]
            if dossiers or contest.is_open(now):
                results = judge(
                    [d.entry for d in dossiers if d.entry], contest, robot.resources.atlas
                )
                totals.append(_sum_up(results, now))
                stations = {station.call: station for station in results.stations}
                tasks += [task for d in dossiers for task in finding_tasks(d, stations[d.call])]
        waiting, decided = store.outbox.counts()["waiting"], store.decisions.settled_submissions()
    desk = f"{robot.settings.web.site}/desk/" if robot.settings.web else ""
    return Digest(now, tasks, news, decided, passed_over, totals, waiting, desk)


def _sum_up(results: Results, now: datetime) -> Totals:
    contest, stations = results.contest, results.stations
    groups = Counter(station.group.name for station in stations if not station.unranked)
    in_time = [station for station in stations if before_cutoff(station.entry, contest)]
    return Totals(
        contest=contest,
        by_group=sorted(groups.items()),
        check_logs=len(stations) - groups.total(),
        before_cutoff=len(in_time),
        eligible=[
            it.call for it in in_time if has_ticket(results.claimed(it), contest, results.scorer)
        ],
        absent=missing_logs(results)[:_MOST_ABSENT],
        time_left=contest.deadline - now,
    )
