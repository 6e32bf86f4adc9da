"""Erasing details from stored results. It is the one change that a final version ever gets."""

import json
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from robot.erasing.traces import Traces, names_a_call
from robot.home.robot import Robot
from robot.judging.awards import give_awards
from robot.judging.lottery import eligible
from robot.judging.results import Results
from robot.reports.json_output import results_json
from robot.reports.public_names import PublicNames
from robot.reports.standings import as_it_may_be_shown
from robot.runs.hashes import sha256
from robot.runs.runs import Inputs, outcome_of
from robot.runs.versions import inputs_of_version, run_of_version
from robot.store.publications import PRELIMINARY


@contextmanager
def keeping_the_versions(robot: Robot, contest: str) -> Iterator[None]:
    """The block changes their logs and decisions. Each is then known by its new hashes."""
    finals = {final.version: final for final in robot.store.finals.of(contest)}
    for final in finals.values():
        run_of_version(robot, final)  # an earlier release's is found by hashes that are about to go
    before = {version: _judged(robot, contest, version) for version in (PRELIMINARY, *finals)}
    essences = {
        version: essence_of(found[1]) for version, found in before.items() if found and found[2]
    }
    del before
    yield
    for version, essence in essences.items():
        found = _judged(robot, contest, version)
        if found and essence_of(found[1]) == essence:
            inputs, results, _ = found
            robot.store.kept_runs.change(contest, version, outcome=outcome_of(results))
            if version != PRELIMINARY:
                final = finals[version]
                as_json = "".join(results_json(results))
                changed = {key: inputs.hashes[key] for key in ("logs", "decisions")}
                hashes = final.hashes | changed | {"result": sha256([as_json])}
                robot.store.finals.change(replace(final, hashes=hashes), results_json=as_json)


def essence_of(results: Results) -> object:
    """All that erasing must leave as it is."""
    stations = [(it.call, it.group_names, it.score, it.places) for it in results.stations]
    won = [(it.key, it.station.call, it.table, it.place, it.among) for it in give_awards(results)]
    return stations, won, eligible(results)


def erase_from_results(
    robot: Robot, contest: str, calls: Collection[str], files: Mapping[str, str], traces: Traces
) -> None:
    """`files` gives the new name of each log file that had a person's in it."""
    store, names = robot.store, PublicNames(are_shown=True, hidden=calls)
    if publication := store.publications.of(contest):
        table = store.publications.results_csv(publication)
        store.publications.set(publication, as_it_may_be_shown(table, names))
    for call in calls:
        store.publications.forget_mailed(contest, call)
    for final in store.finals.of(contest):
        as_json = store.finals.results_json(final)
        for old, new in files.items():
            for is_ascii in (True, False):
                was, now = (json.dumps(name, ensure_ascii=is_ascii) for name in (old, new))
                as_json = as_json.replace(was, now)
        table = as_it_may_be_shown(store.finals.results_csv(final), names)
        store.finals.change(final, results_json=as_json, results_csv=table)
        for call in calls:
            store.finals.empty_report(final, call)
        if papers := store.kept_runs.papers(contest, final.version):
            papers["extracts"] = [it for it in papers["extracts"] if not _is_about(it, calls)]
            bare = _without_traces(
                papers, calls, traces, robot.resources.atlas.oblast_names.values()
            )
            store.kept_runs.change(contest, final.version, papers=json.dumps(bare))


def _judged(robot: Robot, contest: str, version: int) -> tuple[Inputs, Results, bool] | None:
    """With whether those are still the results that were recorded."""
    kept = robot.store.kept_runs.get(contest, version)
    if not (kept and (inputs := inputs_of_version(robot, contest, version))):
        return None
    results = inputs.judged()
    return inputs, results, outcome_of(results) == kept.outcome


def _is_about(part: object, calls: Collection[str]) -> bool:
    return names_a_call(json.dumps(part, ensure_ascii=False), calls)


def _without_traces(
    part: Any, calls: Collection[str], traces: Traces, regions: Collection[str]
) -> Any:
    """A row or a diploma is a station's own if one of its cells names the call."""
    if not isinstance(part, dict | list):
        return part
    cells = list(part.values()) if isinstance(part, dict) else part
    is_own = _is_about([cell for cell in cells if isinstance(cell, str)], calls)
    scrub = traces.out_of_own if is_own else traces.out_of_others
    bare = [
        scrub(cell)
        if isinstance(cell, str) and cell not in regions
        else _without_traces(cell, calls, traces, regions)
        for cell in cells
    ]
    return dict(zip(part, bare, strict=True)) if isinstance(part, dict) else bare
