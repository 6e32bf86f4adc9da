"""The digest's tasks: which are new, how long each has waited, and what a judge needs beside it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from robot.entries.submission import Submission
from robot.errors import Problem, note
from robot.home.robot import Robot
from robot.queries.differences import difference
from robot.queries.tasks import Task, submission_behind, task_that_may_wait
from robot.rules.contest import Contest
from robot.runs.hashes import sha256

_TOLD = "task told "
_PRESSING = ("erase", "hide-name")  # they are due by a date, so they are always told in full


@dataclass(frozen=True)
class DatedTask:
    task: Task
    since: datetime
    is_new: bool  # no digest has told of it
    contest: Contest | None
    about: Sequence[Problem]  # what its sender wrote, or how a held log differs

    @property
    def is_in_full(self) -> bool:
        return self.is_new or not self.task.letter or self.task.kind in _PRESSING


def tasks_that_await_an_answer(robot: Robot, known: Sequence[Task]) -> list[Task]:
    """Questions, and late logs whose senders plead for them."""
    taken = {(task.letter, task.who) for task in known if task.kind == "late"}
    asked = [
        submission
        for submission in robot.store.unsettled("late", "ignored")
        if submission.words and (submission.letter, submission.call) not in taken
    ]
    return [task for submission in asked if (task := task_that_may_wait(submission, robot))]


def dated_tasks(robot: Robot, tasks: Sequence[Task]) -> list[DatedTask]:
    """What stops the mail stays on top. Then come the new ones, and then the old."""
    dated = [_dated(robot, task) for task in tasks]
    return sorted(dated, key=lambda each: (bool(each.task.letter), not each.is_new))


def note_as_told(robot: Robot, tasks: Sequence[Task]) -> None:
    """Those that are settled are forgotten, so that one that comes back is new again."""
    notes, keys = robot.store.notes, set(map(_key_of, tasks))
    for key in set(notes.starting(_TOLD)) - keys:
        notes.clear(key)
    for key in keys:
        notes.first_seen(key, robot.now())


def _key_of(task: Task) -> str:
    return _TOLD + sha256(
        [task.kind, task.who, str(task.letter), *(why.code for why in task.reasons)]
    )


def _dated(robot: Robot, task: Task) -> DatedTask:
    told = robot.store.notes.get(_key_of(task))
    submission = submission_behind(task, robot) if task.letter else None
    if not submission:
        return DatedTask(task, told or robot.now(), not told, None, [])
    contest = robot.resources.contests.get(submission.contest or "")
    about = list(_about(robot, task, submission, contest))
    return DatedTask(task, submission.received, not told, contest, about)


def _about(
    robot: Robot, task: Task, submission: Submission, contest: Contest | None
) -> Iterator[Problem]:
    if task.kind == "question" and (letter := robot.store.letters.get(submission.letter)):
        yield note("letter-subject", subject=letter.subject)
        yield from submission.problems
    if task.kind in ("late", *_PRESSING) and submission.words:
        yield note("sender-writes", words=submission.words)
    if task.kind == "held" and contest and submission.call:
        dossier = robot.store.dossier(contest, submission.call)
        with_files = robot.store.submissions.get(submission.id)
        differs = difference(with_files, dossier, only_qsos=True)
        if differs and differs.replaces:
            added = sum(change.is_added for change in differs.changes)
            yield note(
                "held-differs" if differs.changes else "held-same-qsos",
                before=differs.qsos_before,
                after=submission.qsos,
                added=added,
                removed=len(differs.changes) - added,
            )
