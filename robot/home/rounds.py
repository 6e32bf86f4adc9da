"""The rules of the rounds that have begun. A change to their series is not to reach them."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import tomlkit

from robot.home.robot import Robot
from robot.reports.file_set import written_aside
from robot.rules.files import Written, contest_in, load_rules, rounds_in
from robot.shipped_files import BEGUN_ROUNDS_NAME
from robot.toml_files import read_toml

_SEEN_NAME = "series-as-last-seen.toml"
_HEADING = "# The robot writes this file. Edit the rule file instead.\n"


def keep_begun_rounds(robot: Robot) -> None:
    """Put their rules on record, and note each series as it now is."""
    resources, folder = robot.resources, robot.home.folder
    series = {name: resources.written[name] for name in resources.series}
    begun = {name: resources.written[name] for name in _begun(robot)}
    if not begun and series.keys() <= resources.kept_rounds:
        return
    with robot.alone("rounds"):
        kept, seen = _read(folder / BEGUN_ROUNDS_NAME), _read(folder / _SEEN_NAME)
        changed = [name for name in series if seen.get(name, {}).get("rules") != series[name]]
        missed = _begun_unwatched(robot, {name: seen[name] for name in changed if name in seen})
        if (begun | missed).keys() - kept.keys():
            _write(folder / BEGUN_ROUNDS_NAME, begun | missed | kept)
        if changed:
            as_now = {name: {"since": robot.now(), "rules": series[name]} for name in changed}
            _write(folder / _SEEN_NAME, seen | as_now)
    if missed.keys() - kept.keys():  # they were loaded by the new rules, and their logs come next
        loaded = load_rules(
            resources.atlas, resources.rules, begun_rounds=folder / BEGUN_ROUNDS_NAME
        )
        resources.contests.update(loaded.contests)
        resources.written.update(loaded.written)
    resources.kept_rounds.update(begun, series)


def _begun(robot: Robot) -> list[str]:
    """Those not yet on record. A past round for which nothing is on file has nothing to keep."""
    resources, now = robot.resources, robot.now()
    return [
        each.name
        for each in resources.contests.values()
        if each.name not in resources.kept_rounds and resources.is_a_round(each.name)
        if each.start <= now <= each.deadline or robot.store.has_on_file(each.name)
    ]


def _begun_unwatched(robot: Robot, earlier: dict[str, Any]) -> dict[str, Written]:
    """The rounds that began while the robot was off, and before their series was edited."""
    rules, now, missed = robot.resources.rules, robot.now(), {}
    for series, seen in earlier.items():
        saved = datetime.fromtimestamp(rules.stat().st_mtime, UTC) if rules else now
        edited = saved if seen["since"] <= saved <= now else now
        for name, table in rounds_in(Path(_SEEN_NAME), series, seen["rules"]):
            if seen["since"] < contest_in(name, table).start <= edited:
                missed[name] = table
    return missed


def _read(path: Path) -> dict[str, Any]:
    return read_toml(path) if path.exists() else {}


def _write(path: Path, tables: dict[str, Any]) -> None:
    with written_aside() as files:
        files.write(path, f"{_HEADING}\n{tomlkit.dumps(tables)}".encode())
