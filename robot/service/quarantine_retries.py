"""Trying again, in a process of its own, a letter that was set aside because the robot died.

It may only have been at hand when the robot was killed. If it is the cause, only the child dies.
"""

import subprocess
import sys
from pathlib import Path

from robot.errors import note
from robot.home.robot import Robot, load_home, open_robot
from robot.service.answering import answer_letter

_MOST_TRIES = 6  # with the three that set it aside
_MOST_SECONDS = 100  # others wait two minutes for the database


def retry_the_quarantined(robot: Robot) -> None:
    letters = robot.store.letters
    for number in _set_aside(robot):
        letter = letters.get(number)
        if robot.home.stopping.is_set() or not letter or letter.tries >= _MOST_TRIES:
            continue
        letters.set_tries(number, letter.tries + 1)
        command = [sys.executable, "-m", __name__, str(robot.home.folder), str(number)]
        try:
            subprocess.run(command, capture_output=True, timeout=_MOST_SECONDS, check=True)
        except (subprocess.SubprocessError, OSError):
            continue
        outcomes = [(each.outcome, each.call) for each in robot.store.submissions.of_letter(number)]
        robot.log(note("log-letter", number=number, sender=letter.sender, outcomes=outcomes))


def _set_aside(robot: Robot) -> list[int]:
    return [each.letter for each in robot.store.unsettled("quarantined") if each.has("robot-died")]


def _answer_apart(folder: Path, number: int) -> None:
    with open_robot(load_home(folder)) as robot, robot.store.transaction():
        if number in _set_aside(robot) and (letter := robot.store.letters.get(number)):
            robot.store.submissions.drop_quarantined(number)
            answer_letter(robot, letter)


if __name__ == "__main__":
    _answer_apart(Path(sys.argv[1]), int(sys.argv[2]))
