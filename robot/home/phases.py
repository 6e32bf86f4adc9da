"""Where a contest stands in its life. Every front shows it, and actions ask it."""

from dataclasses import dataclass
from datetime import datetime
from typing import ClassVar, Literal, get_args

from robot.home.robot import Robot
from robot.rules.contest import Contest

PhaseName = Literal["coming", "running", "taking-logs", "judging", "protests", "final"]


@dataclass(frozen=True)
class Phase:
    every_name: ClassVar[tuple[PhaseName, ...]] = get_args(PhaseName)  # in their order

    name: PhaseName
    now: datetime
    until: datetime | None = None  # the start, the deadline, or the end of the days for protests

    @property
    def is_before_the_deadline(self) -> bool:
        return self.name in ("coming", "running", "taking-logs")

    @property
    def takes_protests(self) -> bool:
        """The phase `protests` outlasts its days, until final results are published."""
        return self.name == "protests" and self.until is not None and self.now <= self.until


def phase_of(robot: Robot, contest: Contest) -> Phase:
    """Up to the deadline the clock decides, and from then on what has been published."""
    now, published = robot.now(), robot.store.publications.of(contest.name)
    if published and published.version:
        return Phase("final", now)
    if now < contest.start:
        return Phase("coming", now, contest.start)
    if now <= contest.deadline:
        return Phase("running" if now <= contest.end else "taking-logs", now, contest.deadline)
    if published:
        return Phase("protests", now, published.protests_until)
    return Phase("judging", now)
