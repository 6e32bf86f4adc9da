"""Drawing a contest's prize among the tickets of its last final run."""

from dataclasses import dataclass

from robot.errors import Problem, RobotError, UsageError
from robot.home.robot import Robot
from robot.judging.lottery import draw, eligible, ticket
from robot.judging.results import judge
from robot.rules.contest import Contest
from robot.runs.runs import last_final
from robot.store.draws import Drawn


@dataclass(frozen=True)
class Draw:
    eligible: list[str]
    seed: str
    winner: str | None

    @property
    def tickets(self) -> list[tuple[str, str]]:
        return sorted(((c, ticket(self.seed, c)) for c in self.eligible), key=lambda pair: pair[1])


def draw_lottery(
    robot: Robot, contest: Contest, seed: str, *, anyway: bool = False
) -> tuple[Draw, list[Problem]]:
    """A draw goes on record for good, so the tickets must be those that judging gives now."""
    if not contest.lottery:
        raise UsageError("no-lottery", contest=contest.name)
    final, warnings = last_final(robot, contest)
    if not anyway:
        now = eligible(judge(robot.store.entries(contest), contest, robot.resources.atlas))
        if calls := sorted({*now} ^ {*final.eligible}):
            raise RobotError(
                "draw-refused", contest=contest.name, version=final.version, calls=calls
            )
    winner = draw(seed, final.eligible)
    drawn = Drawn(contest.name, final.version, seed, robot.now(), final.eligible, winner)
    with robot.store.transaction():
        robot.store.draws.add(drawn)
    return Draw(final.eligible, seed, winner), warnings
