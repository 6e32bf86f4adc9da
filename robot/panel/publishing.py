"""What follows a final run: the entrants' letters and the lottery."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from robot.errors import Problem, RobotError, UsageError, note, warning
from robot.home.robot import Robot
from robot.judging.lottery import draw, ticket
from robot.mail.compose import Draft
from robot.mail.letter import File
from robot.panel.runs import last_final, still_holds
from robot.radio.calls import file_stem
from robot.reports.check_reports import corrected
from robot.rules.contest import Contest
from robot.store.finals import CheckReport, Final


@dataclass(frozen=True)
class Draw:
    eligible: list[str]
    seed: str
    winner: str | None

    @property
    def tickets(self) -> list[tuple[str, str]]:
        return sorted(((c, ticket(self.seed, c)) for c in self.eligible), key=lambda pair: pair[1])


@dataclass(frozen=True)
class _Edition:
    """An entrant's report as one final run gave it."""

    final: Final
    report: CheckReport
    results: File

    @property
    def checked_log(self) -> File:
        name = f"{file_stem(self.report.call)}.txt"
        return File(name, self.report.checked_log.encode("utf-8-sig"))

    @cached_property
    def key(self) -> str:
        content = self.report.text.encode() + self.checked_log.data + self.results.data
        digest = hashlib.sha256(content).hexdigest()
        return f"report {self.final.contest} {self.report.recipient} {digest}"


def publish(robot: Robot, contest: Contest, *, anyway: bool = False) -> list[Problem]:
    """Queue each entrant's check report. A later version goes out only if it reads differently."""
    final, warnings = last_final(robot, contest)
    if not (anyway or still_holds(robot, contest, final)):
        raise RobotError("publish-refused", contest=contest.name, version=final.version)
    finals = robot.store.finals
    versions = [(it, File("results.csv", finals.results_csv(it))) for it in finals.of(contest.name)]
    languages = {entry.call: entry.language for entry in robot.store.entries(contest)}
    queued, unreachable = [], []
    with robot.store.transaction():
        for call in final.standings:
            editions = [
                _Edition(version, finals.report(version, call), results)
                for version, results in versions[: final.version]
                if call in version.standings
            ]
            if editions[-1].report.recipient:
                queued.append(_queue_the_last(robot, editions, languages.get(call, "ru")))
            else:
                unreachable.append(call)
    if unreachable:
        warnings.append(warning("no-address", calls=unreachable, contest=contest.name))
    counts = {"queued": sum(queued), "before": queued.count(False)}
    return [note("published", version=final.version, **counts), *warnings]


def _queue_the_last(robot: Robot, editions: Sequence[_Edition], language: str) -> bool:
    """It is a correction if the entrant was last sent another, even if it went once before."""
    new, outbox = editions[-1], robot.store.outbox
    report = new.report
    draft = Draft(report.subject, report.text, files=[new.results, new.checked_log])
    sent = {
        outbox.last_keyed(it.key): it for it in editions if it.report.recipient == report.recipient
    }
    if not (last := max(sent)):
        return robot.queue("report", report.recipient, draft, once=new.key)
    old = sent[last]
    if old.key == new.key:
        return False
    before, after = (it.final.standings[report.call] for it in (old, new))
    words = robot.resources.words(language)
    draft = corrected(draft, before, after, old.checked_log != new.checked_log, words)
    return robot.queue("report", report.recipient, draft, once=f"{new.key} after {last}")


def draw_lottery(robot: Robot, contest: Contest, seed: str) -> tuple[Draw, list[Problem]]:
    if not contest.lottery:
        raise UsageError("no-lottery", contest=contest.name)
    final, warnings = last_final(robot, contest)
    return Draw(final.eligible, seed, draw(seed, final.eligible)), warnings
