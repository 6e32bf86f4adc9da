"""What must hold before a draw, which goes on record for good."""

from robot.errors import RobotError
from robot.home.robot import Robot
from robot.judging.lottery import eligible
from robot.judging.results import judge
from robot.panel.corrections import refuse_a_placeholder
from robot.rules.contest import Contest


def check_draw(robot: Robot, contest: Contest, seed: str, *, anyway: bool = False) -> None:
    """Raise if the last final run's tickets are not those that judging gives now."""
    refuse_a_placeholder("--seed", seed)
    final = robot.store.finals.last(contest.name)
    if anyway or not (final and contest.lottery):
        return
    now = eligible(judge(robot.store.entries(contest), contest, robot.resources.atlas))
    if changed := sorted({*now} ^ {*final.eligible}):
        raise RobotError("draw-refused", contest=contest.name, version=final.version, calls=changed)
