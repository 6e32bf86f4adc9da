"""All that the desk shows of the served contests, worked out once, and what a decision changes."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

from robot.actions.decisions import Judge
from robot.entries.submission import Submission
from robot.home.robot import Robot
from robot.judging.model import Decision, Station
from robot.judging.results import Results, judge
from robot.queries.differences import changes_in
from robot.queries.tasks import finding_tasks, late_task, log_tasks
from robot.reports.digest import Task
from robot.rules.contest import Contest
from robot.runs.runs import Run, preliminary_run
from robot.store.finals import Final, Standing
from robot.text import folded

T = TypeVar("T")


@dataclass(frozen=True)
class Judged:
    run: Run
    finals: list[Final]
    absent: list[tuple[str, int]]  # calls without a log, and in how many logs each stands

    @cached_property
    def stations(self) -> dict[str, Station]:
        return {station.call: station for station in self.run.results.stations}

    @cached_property
    def ranking(self) -> list[tuple[str, Station]]:
        """Each table by place, and last, under "", the entries that stand in none."""
        results = self.run.results
        tables = results.tables | {"": [it for it in results.stations if not it.places]}
        return [(name, station) for name, stations in tables.items() for station in stations]

    def search(self, words: str) -> list[Station]:
        if not (wanted := folded(words).split()):
            return self.run.results.stations
        return [it for text, it in self._index if all(word in text for word in wanted)]

    @cached_property
    def _index(self) -> list[tuple[str, Station]]:
        def text_of(it: Station) -> str:
            people = (person.name for person in it.entry.people)
            return " ".join([it.call, it.entry.sender, *it.entry.details.values(), *people])

        return [(folded(text_of(it)), it) for it in self.run.results.stations]


@dataclass(frozen=True)
class Overview:
    contests: dict[str, Judged]
    tasks: list[Task]
    letters: list[Submission]  # the newest first, without private mail
    decisions: list[Decision]  # the newest first

    def about(self, task: Task) -> Submission | None:
        """A letter may have brought several stations' logs, and a protest beside them."""
        brought = self._by_letter.get(task.letter or 0, [])
        alike = [it for it in brought if (it.outcome == "protest") == (task.kind == "protest")]
        return next((it for it in alike if it.call == task.who), alike[0] if alike else None)

    @cached_property
    def _by_letter(self) -> dict[int, list[Submission]]:
        letters: dict[int, list[Submission]] = {}
        for submission in self.letters:
            letters.setdefault(submission.letter, []).append(submission)
        return letters

    @cached_property
    def decided(self) -> dict[int, Decision]:
        """By submission: the last decision on it that is in force."""
        return {d.submission: d for d in self.decisions[::-1] if d.submission and not d.undone}


@dataclass(frozen=True)
class Effect(Generic[T]):
    done: T
    moves: list[tuple[str, Standing | None, Standing | None]]  # a call, before and after
    changes: dict[str, list[tuple[str, object, object]]]  # in the entries themselves, by call


def overview_of(robot: Robot) -> Overview:
    store, contests = robot.store, {}
    with store.snapshot():
        dossiers = [it for contest in robot.home.served for it in store.dossiers(contest)]
        tasks = log_tasks(robot, dossiers)
        for contest in robot.home.served:
            run = preliminary_run(robot, contest)
            contests[contest.name] = Judged(
                run, store.finals.of(contest.name), _absent(run.results)
            )
        for dossier in (it for it in dossiers if it.entry):
            tasks += finding_tasks(dossier, contests[dossier.contest.name].stations[dossier.call])
        pressing = {it.id for dossier in dossiers for it in dossier.no_longer_late}
        others = (it for it in store.unsettled() if it.id not in pressing)
        tasks += filter(None, map(_task_that_may_wait, others))
        letters = [s for s in store.submissions.listing() if s.outcome != "ignored" or s.problems]
        return Overview(contests, tasks, letters[::-1], store.decisions.listing()[::-1])


def effect_of(
    robot: Robot,
    overview: Overview,
    act: Callable[[Judge], T],
    contest_of: Callable[[T], str | None],
) -> Effect[T]:
    """Decide, judge, and take it all back: nothing is stored and nobody is told."""
    contest: Contest | None = None
    with suppress(_TakenBack), robot.store.transaction():
        done = act(Judge(robot, "", ""))
        if (name := contest_of(done)) and name in overview.contests:
            contest = robot.resources.contest(name)
            entries = robot.store.entries(contest)
        raise _TakenBack
    if not contest:
        return Effect(done, [], {})
    judged = overview.contests[contest.name]
    results = judge(entries, contest, robot.resources.atlas)
    changes = {
        it.call: changed
        for it in results.stations
        if (was := judged.stations.get(it.call)) and (changed := changes_in(was, it, contest))
    }
    before, after = _standings(judged.run.results), _standings(results)
    moves = [(call, before.get(call), after.get(call)) for call in sorted({*before, *after})]
    moves.sort(key=lambda move: bool(move[1] and move[2] and move[1].score == move[2].score))
    return Effect(done, [move for move in moves if move[1] != move[2]], changes)


class _TakenBack(Exception):  # noqa: N818
    pass


def _standings(results: Results) -> dict[str, Standing]:
    return {it.call: Standing(it.score, it.places) for it in results.stations}


def _absent(results: Results) -> list[tuple[str, int]]:
    entered = {station.call for station in results.stations}
    named = Counter({call: n for call, n in results.logs_naming.items() if call not in entered})
    return sorted(named.items(), key=lambda item: (-item[1], item[0]))


def _task_that_may_wait(it: Submission) -> Task | None:
    """A late log and a question hold up no final run, so the digest tells them only once."""
    if it.outcome == "late" and not it.mends:
        codes = ("check-log-late", "late-second-log")
        return late_task(it, [problem for problem in it.problems if problem.code in codes])
    if it.has("ignored-about-contest"):
        commands = [f"logrobot decide {kind} {it.letter}" for kind in ("refuse", "rule")]
        return Task("question", it.sender, it.letter, [], commands, it.sender)
    return None
