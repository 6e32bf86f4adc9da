"""All that the desk shows of the served contests, worked out once."""

from dataclasses import dataclass
from functools import cached_property

from robot.entries.submission import Submission
from robot.home.robot import Robot
from robot.judging.model import Decision, Station
from robot.queries.missing_logs import missing_logs
from robot.queries.tasks import Task, finding_tasks, log_tasks, task_that_may_wait
from robot.reports.standings import Row, standings
from robot.runs.runs import Run, preliminary_run
from robot.store.finals import Final
from robot.text import folded


@dataclass(frozen=True)
class Judged:
    run: Run
    finals: list[Final]
    absent: list[tuple[str, int]]  # calls without a log, and in how many logs each stands

    @cached_property
    def stations(self) -> dict[str, Station]:
        return {station.call: station for station in self.run.results.stations}

    @cached_property
    def ranking(self) -> list[Row]:
        return standings(self.run.results, names=False)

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

    def has_an_entry(self, submission: Submission) -> bool:
        judged = self.contests.get(submission.contest or "")
        return bool(judged and submission.call in judged.stations)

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


def overview_of(robot: Robot) -> Overview:
    store, contests = robot.store, {}
    with store.snapshot():
        dossiers = [it for contest in robot.home.served for it in store.dossiers(contest)]
        tasks = log_tasks(robot, dossiers)
        for contest in robot.home.served:
            run = preliminary_run(robot, contest)
            contests[contest.name] = Judged(
                run, store.finals.of(contest.name), missing_logs(run.results)
            )
        for dossier in (it for it in dossiers if it.entry):
            tasks += finding_tasks(dossier, contests[dossier.contest.name].stations[dossier.call])
        pressing = {it.id for dossier in dossiers for it in dossier.no_longer_late}
        others = (it for it in store.unsettled() if it.id not in pressing)
        tasks += filter(None, map(task_that_may_wait, others))
        letters = [s for s in store.submissions.listing() if s.outcome != "ignored" or s.problems]
        return Overview(contests, tasks, letters[::-1], store.decisions.listing()[::-1])
