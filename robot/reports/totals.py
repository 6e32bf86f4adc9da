"""How a contest stands, as the digest tells it."""

from dataclasses import dataclass
from datetime import timedelta

from robot.rules.contest import Contest


@dataclass(frozen=True)
class Totals:
    contest: Contest
    entries: int
    ranked: int
    by_group: list[tuple[str, int]]
    check_logs: int
    before_cutoff: int
    eligible: list[str]
    absent: list[tuple[str, int]]  # calls without a log, and in how many logs each stands
    time_left: timedelta

    @property
    def outsiders(self) -> int:
        """The entries that are no check logs, and that no table takes."""
        return self.entries - self.ranked - self.check_logs
