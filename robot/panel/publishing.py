"""What follows a final run: the entrants' letters and the lottery."""

import hashlib
from dataclasses import dataclass

from robot.errors import Problem, UsageError, note, warning
from robot.home.robot import Robot
from robot.judging.lottery import draw, ticket
from robot.mail.compose import Draft
from robot.mail.letter import File
from robot.panel.runs import last_final
from robot.radio.calls import file_stem
from robot.rules.contest import Contest


@dataclass(frozen=True)
class Draw:
    eligible: list[str]
    seed: str
    winner: str | None

    @property
    def tickets(self) -> list[tuple[str, str]]:
        return sorted(((c, ticket(self.seed, c)) for c in self.eligible), key=lambda pair: pair[1])


def publish(robot: Robot, contest: Contest) -> list[Problem]:
    """Queue each entrant's check report. A later version goes out only if it reads differently."""
    final, warnings = last_final(robot, contest)
    finals = robot.store.finals
    results = File("results.csv", finals.results_csv(final))
    queued, unreachable = [], []
    with robot.store.transaction():
        for report in finals.reports(final):
            if not report.recipient:
                unreachable.append(report.call)
                continue
            checked = File(f"{file_stem(report.call)}.txt", report.checked_log.encode("utf-8-sig"))
            content = hashlib.sha256(report.text.encode() + checked.data + results.data).hexdigest()
            draft = Draft(report.subject, report.text, files=[results, checked])
            once = f"report {contest.name} {report.recipient} {content}"
            queued.append(robot.queue("report", report.recipient, draft, once=once))
    if unreachable:
        warnings.append(warning("no-address", calls=unreachable, contest=contest.name))
    counts = {"queued": sum(queued), "before": queued.count(False)}
    return [note("published", version=final.version, **counts), *warnings]


def draw_lottery(robot: Robot, contest: Contest, seed: str) -> tuple[Draw, list[Problem]]:
    if not contest.lottery:
        raise UsageError("no-lottery", contest=contest.name)
    final, warnings = last_final(robot, contest)
    return Draw(final.eligible, seed, draw(seed, final.eligible)), warnings
