"""Final versions that releases 1.0 and 1.1 stored, with only hashes of what they were judged from.

Logs and decisions are never deleted, so those hashes are enough to find them again. The rules can
be found only as long as they have not been edited.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice

from robot.entries.dossier import dossiers_of
from robot.home.robot import Robot
from robot.judging.model import Decision
from robot.judging.results import Results
from robot.reports.public_names import PublicNames
from robot.reports.standings import as_it_may_be_shown, results_csv
from robot.rules.contest import Contest
from robot.rules.files import Written, contest_in, load_tables
from robot.runs.hashes import hash_of_decisions, is_hash_of_rules
from robot.runs.runs import Inputs, keep, still_holds
from robot.shipped_files import DATA
from robot.store.finals import Final
from robot.store.notes import EARLIER_VERSIONS_KEPT
from robot.toml_files import read_toml

_MOST_TRIES = 5000
_MOST_LETTERS_READ_LATE = 30


def keep_earlier_versions(robot: Robot) -> None:
    """Once after an upgrade, before anybody has edited their rules."""
    store = robot.store
    if store.notes.get(EARLIER_VERSIONS_KEPT):
        return
    for contest in robot.contests:
        for final in store.finals.of(contest.name):
            if not store.kept_runs.get(final.contest, final.version):
                keep_if_it_can_be_worked_out(robot, final)
    store.notes.set(EARLIER_VERSIONS_KEPT, robot.now())


def keep_if_it_can_be_worked_out(robot: Robot, final: Final) -> None:
    if final.is_imported or not (inputs := _inputs_then(robot, final)):
        return
    results = inputs.judged()
    if still_holds(robot, results, final) and _has_its_table(robot, results, final):
        with robot.store.transaction():
            keep(robot, inputs, results, final)


def _inputs_then(robot: Robot, final: Final) -> Inputs | None:
    store, atlas = robot.store, robot.resources.atlas
    rules = _rules_then(robot, final)
    decisions = _decisions_then(store.decisions.of_contest(final.contest), final)
    if not rules or decisions is None:
        return None
    contest, written = rules
    on_file = store.submissions.of_contest(final.contest)
    in_time = [each for each in on_file if each.received <= final.time]

    def without_the_last(count: int) -> Inputs:
        dossiers = dossiers_of(contest, atlas, in_time[: len(in_time) - count], decisions)
        return Inputs(contest, written, atlas, dossiers, decisions)

    # A letter may have been received before the run, and read only after it. And a release may
    # read a log's details otherwise, so that no hash fits: then the same calls must do.
    same_calls = None
    for count in range(min(len(in_time), _MOST_LETTERS_READ_LATE) + 1):
        inputs = without_the_last(count)
        if inputs.hashes["logs"] == final.hashes["logs"]:
            return inputs
        calls = {entry.call for entry in inputs.entries}
        if not calls >= final.standings.keys():
            break
        if not same_calls and calls == final.standings.keys():
            same_calls = inputs
    return same_calls


def _rules_then(robot: Robot, final: Final) -> tuple[Contest, Written] | None:
    """The rules of today, or else the shipped ones as they were before anybody changed them."""
    _, shipped = load_tables(None).get(final.contest, (None, None))
    released = read_toml(DATA / "earlier-contests.toml").get(final.contest)
    for written in filter(None, (robot.resources.written.get(final.contest), shipped, released)):
        contest = contest_in(final.contest, written)
        if is_hash_of_rules(final.hashes["rules"], contest, robot.resources.atlas):
            return contest, written
    return None


def _decisions_then(every: Sequence[Decision], final: Final) -> list[Decision] | None:
    for guess in islice(_guesses(every, final), _MOST_TRIES):
        in_force = [replace(decision, undone="") for decision in guess]
        if hash_of_decisions(in_force) == final.hashes["decisions"]:
            return in_force
    return None


def _guesses(every: Sequence[Decision], final: Final) -> Iterator[list[Decision]]:
    """The times tell nearly all. Only within the run's own second or minute is the order open."""
    minute = f"{final.time:%Y-%m-%d %H:%M}"
    made = [each for each in every if each.time <= final.time]
    made = [each for each in made if not each.undone or each.undone >= minute]
    surely_before = sum(each.time < final.time for each in made)
    undone_about_then = [each for each in made if each.undone.startswith(minute)]
    for gone_count in range(len(undone_about_then) + 1):
        for gone in combinations(undone_about_then, gone_count):
            for count in range(len(made), surely_before - 1, -1):
                yield [each for each in made[:count] if each not in gone]


def _has_its_table(robot: Robot, results: Results, final: Final) -> bool:
    """The results' hash leaves out the names and regions."""
    stored = robot.store.finals.results_csv(final)
    choices = (PublicNames(are_shown=True), PublicNames(are_shown=False))
    return any(
        as_it_may_be_shown(stored, choices[0]) == results_csv(results, names) for names in choices
    )
