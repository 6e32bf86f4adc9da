"""Drawing a contest's prize among the tickets of its last final run."""

from robot.errors import Problem, RobotError, UsageError
from robot.home.robot import Robot
from robot.judging.lottery import draw, eligible
from robot.rules.contest import Contest
from robot.runs.runs import changes_since, inputs_of, last_final
from robot.store.draws import Drawn, weighed


def draw_lottery(
    robot: Robot, contest: Contest, seed: str, *, anyway: bool = False
) -> tuple[Drawn, list[Problem]]:
    """A draw goes on record for good, so the tickets must be those that judging gives now."""
    if not contest.lottery:
        raise UsageError("no-lottery", contest=contest.name)
    final, inputs = last_final(robot, contest), inputs_of(robot, contest)
    if not anyway and (calls := sorted({*eligible(inputs.judged())} ^ {*final.eligible})):
        raise RobotError("draw-refused", contest=contest.name, version=final.version, calls=calls)
    winner = draw(seed, final.eligible)
    with robot.store.transaction():
        robot.store.draws.add(
            Drawn(contest.name, final.version, seed, robot.now(), final.eligible, winner)
        )
        draws = weighed(robot.store.draws.of(contest.name), final.eligible)
    (drawn,) = (each for each in draws if (each.version, each.seed) == (final.version, seed))
    return drawn, changes_since(final, inputs)
