"""Gathering the organizers' digest."""

from collections import Counter
from datetime import datetime
from itertools import chain

from robot.checking.review import Review
from robot.entries.dossier import Dossier
from robot.errors import UsageError
from robot.home.robot import Robot
from robot.panel.tasks import clock_task, open_tasks
from robot.reports.digest import Digest, Task, Totals, digest_letter
from robot.rules.contest import Contest
from robot.store.notes import LAST_DIGEST

_MOST_ABSENT = 15
_WORTH_A_DIGEST = ("missed", "folder", "backup")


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
                summed, clocks = sum_up(contest, dossiers, now)
                totals.append(summed)
                tasks += clocks
        waiting = store.outbox.counts()["waiting"]
    return Digest(now, tasks, news, passed_over, totals, waiting)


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


def sum_up(contest: Contest, dossiers: list[Dossier], now: datetime) -> tuple[Totals, list[Task]]:
    """A contest's totals and its suspect clocks. Only one log's QSOs are in memory at a time."""
    groups: Counter[str] = Counter()
    worked: Counter[str] = Counter()
    entered, eligible, clocks = set(), [], []
    before_cutoff = 0
    for dossier in dossiers:
        assert dossier.entry
        review = Review(dossier.entry, contest, dossier.atlas)
        station = review.station
        entered.add(station.call)
        groups.update([] if station.unranked else [station.group.name])
        worked.update({qso.call for qso in review.readable})
        before_cutoff += bool(review.before_cutoff)
        eligible += [station.call] if review.has_ticket else []
        if review.hours_fast and not dossier.entry.is_dismissed("clock"):
            clocks.append(clock_task(dossier, review.hours_fast))
    absent = sorted(worked.keys() - entered, key=lambda call: (-worked[call], call))
    totals = Totals(
        contest=contest,
        by_group=sorted(groups.items()),
        check_logs=len(entered) - groups.total(),
        before_cutoff=before_cutoff,
        eligible=eligible,
        absent=[(call, worked[call]) for call in absent[:_MOST_ABSENT]],
        time_left=contest.deadline - now,
    )
    return totals, clocks
