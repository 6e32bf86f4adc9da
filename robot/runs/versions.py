"""A final version as it was recorded, whatever has come or been changed since.

It is judged again from its own rules, data, logs and decisions. If that ever gives another outcome,
as a later release's judging might, the results are not used: see `stored_papers`.
"""

import tempfile
import tomllib
from dataclasses import replace
from pathlib import Path

from robot.entries.dossier import dossiers_of
from robot.errors import RobotError, UsageError
from robot.home.robot import Robot
from robot.judging.model import Decision
from robot.progress import Progress, unwatched
from robot.radio.atlas import Atlas
from robot.rules.contest import Contest
from robot.rules.files import Written, contest_in
from robot.runs.earlier_versions import keep_if_it_can_be_worked_out
from robot.runs.runs import Inputs, Run, outcome_of
from robot.store.draws import Drawn, weighed
from robot.store.finals import Final
from robot.store.kept_runs import KeptRun
from robot.store.publications import PRELIMINARY


def version_of(robot: Robot, contest: str, number: int) -> Final:
    for final in robot.store.finals.of(contest):
        if final.version == number:
            return final
    raise RobotError("no-such-version", contest=contest, version=number)


def run_of_version(robot: Robot, final: Final, progress: Progress = unwatched) -> Run | None:
    """None if its results cannot be worked out again."""
    kept_runs = robot.store.kept_runs
    if not kept_runs.get(final.contest, final.version):
        keep_if_it_can_be_worked_out(robot, final)
    if not (kept := kept_runs.get(final.contest, final.version)):
        return None
    if not (inputs := inputs_of_version(robot, final.contest, final.version)):
        return None
    results = inputs.judged(progress)
    if outcome_of(results) != kept.outcome:
        return None
    hidden = robot.store.wishes.hidden_names(final.contest)
    return Run(results, inputs.decisions, final, draws=draws_of(robot, final), hidden_names=hidden)


def published_preliminary_run(robot: Robot, name: str) -> Run | None:
    """As it was when it was sent. None if it cannot be worked out again."""
    kept, inputs = (
        robot.store.kept_runs.get(name, PRELIMINARY),
        inputs_of_version(robot, name, PRELIMINARY),
    )
    results = inputs.judged() if inputs else None
    return Run(results) if kept and results and outcome_of(results) == kept.outcome else None


def draws_of(robot: Robot, final: Final) -> list[Drawn]:
    """Those made among its tickets, or before it. Each is marked if it does not count."""
    draws = robot.store.draws.of(final.contest)
    known = [
        each for each in draws if each.version <= final.version or each.calls == final.eligible
    ]
    return weighed(known, final.eligible)


def kept_rules(robot: Robot, name: str, kept: KeptRun) -> Contest:
    """The rules as they were, under the protocol's heading and judges as they are now."""
    contest, now = contest_in(name, _written(name, kept)), robot.resources.contests.get(name)
    if not now:
        return contest
    norms = contest.protocol.norms or now.protocol.norms
    return contest.model_copy(update={"protocol": now.protocol.model_copy(update={"norms": norms})})


def kept_decisions(robot: Robot, name: str, kept: KeptRun) -> list[Decision]:
    """Those that were in force then, even if they have been undone since."""
    numbers = set(kept.decisions)
    every = robot.store.decisions.of_contest(name)
    return [replace(decision, undone="") for decision in every if decision.id in numbers]


def inputs_of_version(robot: Robot, name: str, version: int) -> Inputs | None:
    """None if they were not kept, or have rules or data that this release no longer takes."""
    store = robot.store
    if not (kept := store.kept_runs.get(name, version)):
        return None
    try:
        contest, atlas = kept_rules(robot, name, kept), _atlas_of(robot, name, version)
    except UsageError:
        return None
    numbers = set(kept.submissions)
    with store.snapshot():
        decisions = kept_decisions(robot, name, kept)
        submissions = [each for each in store.submissions.of_contest(name) if each.id in numbers]
    dossiers = dossiers_of(contest, atlas, submissions, decisions)
    return Inputs(contest, _written(name, kept), atlas, dossiers, decisions)


def _written(name: str, kept: KeptRun) -> Written:
    written: Written = tomllib.loads(kept.rules)[name]
    return written


def _atlas_of(robot: Robot, name: str, version: int) -> Atlas:
    data = robot.store.kept_runs.data(name, version)
    if data == robot.resources.atlas.files:
        return robot.resources.atlas
    with tempfile.TemporaryDirectory() as folder:
        for file, text in data.items():
            (Path(folder) / Path(file).name).write_bytes(text.encode())
        return Atlas(Path(folder))
