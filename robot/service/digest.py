"""Gathering the organizers' digest."""

from collections import Counter
from datetime import datetime
from itertools import chain

from robot.errors import UsageError
from robot.home.robot import Robot
from robot.judging.lottery import before_cutoff, has_ticket
from robot.judging.results import Results, judge
from robot.logs.model import readable
from robot.queries.tasks import finding_tasks, open_tasks
from robot.reports.digest import Digest, Totals, digest_letter
from robot.store.notes import LAST_DIGEST

_MOST_ABSENT = 15
_WORTH_A_DIGEST = ("protest", "late", "missed", "folder", "backup")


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
        on_file = {contest.name: store.dossiers(contest) for contest in robot.home.served}
        tasks, totals = open_tasks(robot, chain.from_iterable(on_file.values())), []
        for contest in robot.home.served:
            if store.is_final(contest) and not any(s.contest == contest.name for s in news):
                continue
            dossiers = [dossier for dossier in on_file[contest.name] if dossier.entry]
            if dossiers or contest.is_open(now):
                results = judge(
                    [d.entry for d in dossiers if d.entry], contest, robot.resources.atlas
                )
                totals.append(sum_up(results, now))
                stations = {station.call: station for station in results.stations}
                tasks += [task for d in dossiers for task in finding_tasks(d, stations[d.call])]
        waiting, decided = store.outbox.counts()["waiting"], store.decisions.settled_submissions()
    desk = f"{robot.settings.web.site}/desk/" if robot.settings.web else ""
    return Digest(now, tasks, news, decided, passed_over, totals, waiting, desk)


def queue_digest(robot: Robot) -> bool:
    """False if nothing has happened and no contest is open."""
    if not robot.settings.organizers:
        raise UsageError("no-organizers")
    store = robot.store
    with store.transaction():
        digest = gather_digest(robot)
        store.notes.set(LAST_DIGEST, digest.time)
        # A digest that bounces is no news, or each would call for the next.
        failures = [o for o in store.outbox.failed() if not o.in_digest and o.kind != "staff"]
        is_open = any(contest.is_open(digest.time) for contest in robot.home.served)
        urgent = any(task.kind in _WORTH_A_DIGEST for task in digest.tasks)
        if not (digest.news or digest.passed_over or failures or urgent or is_open):
            return False
        draft = digest_letter(digest, robot.staff_words)
        for organizer in robot.settings.organizers:
            robot.queue("staff", organizer, draft)
        store.submissions.mark_in_digest()
        store.outbox.mark_in_digest()
        store.unread_folders.mark_in_digest()
    return True


def sum_up(results: Results, now: datetime) -> Totals:
    contest, stations = results.contest, results.stations
    groups = Counter(station.group.name for station in stations if not station.unranked)
    worked = Counter(call for it in stations for call in {qso.call for qso in readable(it.qsos)})
    entered = {station.call for station in stations}
    absent = sorted(worked.keys() - entered, key=lambda call: (-worked[call], call))
    in_time = [station for station in stations if before_cutoff(station.entry, contest)]
    return Totals(
        contest=contest,
        by_group=sorted(groups.items()),
        check_logs=len(entered) - groups.total(),
        before_cutoff=len(in_time),
        eligible=[
            it.call for it in in_time if has_ticket(results.claimed(it), contest, results.scorer)
        ],
        absent=[(call, worked[call]) for call in absent[:_MOST_ABSENT]],
        time_left=contest.deadline - now,
    )
