"""The rules of the rounds that have begun. A change to their series is not to reach them."""

import tomlkit

from robot.home.robot import Robot
from robot.reports.file_set import written_aside
from robot.rules.series import series_of
from robot.shipped_files import BEGUN_ROUNDS_NAME
from robot.toml_files import read_toml

_HEADING = "# The robot writes this file: each round's rules as they were when it began.\n"


def keep_begun_rounds(robot: Robot) -> None:
    """A round in the past for which nothing is on file has nothing to keep."""
    resources, now = robot.resources, robot.now()
    rounds = [each for each in robot.contests if series_of(each.name) in resources.series]
    begun = [
        each.name
        for each in rounds
        if each.name not in resources.kept_rounds
        if each.start <= now <= each.deadline or robot.store.has_on_file(each.name)
    ]
    if not begun:
        return
    path = robot.home.folder / BEGUN_ROUNDS_NAME
    with robot.alone("rounds"):
        text = path.read_text(encoding="utf-8") if path.exists() else _HEADING
        kept = read_toml(path) if path.exists() else {}
        if new := {name: resources.written[name] for name in begun if name not in kept}:
            with written_aside() as files:
                files.write(path, f"{text}\n{tomlkit.dumps(new)}".encode())
    resources.kept_rounds.update(begun)
