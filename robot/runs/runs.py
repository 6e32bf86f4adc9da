"""Judging the stored entries: preliminary runs, and final runs that go on record."""

import json
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from functools import cached_property

import tomlkit

from robot.entries.dossier import Dossier, owner_of
from robot.errors import Problem, RobotError, warning
from robot.home.robot import Robot
from robot.judging.awards import Awarded, give_awards
from robot.judging.lottery import eligible
from robot.judging.model import Decision, Entry, Station
from robot.judging.results import Results, judge
from robot.mail.addresses import is_address
from robot.progress import Progress, unwatched
from robot.radio.atlas import Atlas
from robot.reports.award_papers import diplomas
from robot.reports.check_reports import report_letter
from robot.reports.json_output import results_json, teams_json
from robot.reports.papers import papers_of
from robot.reports.public_names import PublicNames
from robot.reports.standings import results_csv
from robot.rules.contest import Contest
from robot.rules.files import Written
from robot.runs.hashes import (
    hash_of_decisions,
    hash_of_logs,
    hash_of_outcome,
    hash_of_rules,
    is_hash_of_rules,
    sha256,
)
from robot.runs.open_items import (
    logs_still_to_come,
    reasons_for_care,
    undecided_entries,
    undecided_letters,
)
from robot.store.draws import Drawn, weighed
from robot.store.finals import CheckReport, Final, Standing, as_compared, with_translation
from robot.store.kept_runs import KeptRun


@dataclass(frozen=True)
class Inputs:
    """All that a contest is judged from."""

    contest: Contest
    written: Written  # the same rules, as a file has them
    atlas: Atlas
    dossiers: Sequence[Dossier]
    decisions: Sequence[Decision]

    @cached_property
    def entries(self) -> list[Entry]:
        return [dossier.entry for dossier in self.dossiers if dossier.entry]

    @cached_property
    def hashes(self) -> dict[str, str]:
        return {
            "logs": hash_of_logs(self.entries),
            "rules": hash_of_rules(self.contest, self.atlas),
            "decisions": hash_of_decisions(self.decisions),
        }

    def are_those_of(self, final: Final) -> bool:
        if final.is_imported:
            return False
        return is_hash_of_rules(final.hashes["rules"], self.contest, self.atlas) and all(
            self.hashes[of] == final.hashes[of] for of in ("logs", "decisions")
        )

    def judged(self, progress: Progress = unwatched) -> Results:
        return judge(self.entries, self.contest, self.atlas, progress)


@dataclass(frozen=True)
class Run:
    results: Results
    decisions: Sequence[Decision] = ()
    final: Final | None = None  # set if the results are those of this final run
    previous: Final | None = None  # the version before one that was just recorded
    warnings: Sequence[Problem] = ()
    draws: Sequence[Drawn] = ()
    hidden_names: Collection[str] = ()  # by call


def inputs_of(robot: Robot, contest: Contest) -> Inputs:
    """As they now stand."""
    store, resources = robot.store, robot.resources
    resources.one_contest(contest.name)
    with store.snapshot():
        dossiers, decisions = store.dossiers(contest), store.decisions.in_force(contest.name)
    return Inputs(contest, resources.written[contest.name], resources.atlas, dossiers, decisions)


def preliminary_run(robot: Robot, contest: Contest, progress: Progress = unwatched) -> Run:
    return run_of(robot, inputs_of(robot, contest), progress)


def run_of(robot: Robot, inputs: Inputs, progress: Progress = unwatched) -> Run:
    """It is marked as the last final run while it has that one's inputs and results."""
    results, name = inputs.judged(progress), inputs.contest.name
    last, draws = robot.store.finals.last(name), robot.store.draws.of(name)
    draws = weighed(draws, eligible(results)) if draws else []
    run = Run(
        results, inputs.decisions, draws=draws, hidden_names=robot.store.wishes.hidden_names(name)
    )
    if (
        last
        and inputs.are_those_of(last)
        and last.hashes["result"] == sha256(results_json(results))
    ):
        return replace(run, final=last)
    return replace(run, warnings=staleness(last))


def final_run(
    robot: Robot, contest: Contest, by: str, *, anyway: bool = False, progress: Progress = unwatched
) -> Run:
    """Record the results as the next version, with all that its papers need."""
    store = robot.store
    with store.snapshot():
        inputs = inputs_of(robot, contest)
        reasons = [*logs_still_to_come(robot, contest), *undecided_letters(robot, contest)]
    results = inputs.judged(progress)
    reasons += undecided_entries(inputs.dossiers, results)
    if reasons and not anyway:
        raise RobotError("final-refused", reasons=reasons)
    awards, as_json = give_awards(results), list(results_json(results))
    won = awards_by_call(awards)
    reports = [
        check_report(robot, results, station, won.get(station.call, []))
        for station in progress(results.stations, "writing")
    ]
    final = Final(
        contest=contest.name,
        version=0,
        time=robot.now(),
        judge=by,
        hashes=inputs.hashes | {"result": sha256(as_json)},
        standings={each.call: Standing(each.score, each.places) for each in results.stations},
        eligible=eligible(results),
    )
    with store.transaction():
        previous = store.finals.last(contest.name)
        final = replace(final, version=previous.version + 1 if previous else 1)
        table = table_to_store(robot, results)
        clubs = {station.call: station.entry.club for station in results.stations}
        store.finals.add(final, "".join(as_json), table, reports, clubs)
        keep(robot, inputs, results, final)
    draws = weighed(store.draws.of(contest.name), final.eligible)
    warnings, hidden = reasons_for_care(robot, contest), store.wishes.hidden_names(contest.name)
    return Run(results, inputs.decisions, final, previous, warnings, draws, hidden)


def keep(robot: Robot, inputs: Inputs, results: Results, final: Final | None) -> None:
    """Store what a final run, or else the published preliminary one, was judged from."""
    name, papers = inputs.contest.name, {"standings": teams_json(results)}  # of a preliminary run
    taken = (each for dossier in inputs.dossiers if dossier.filed for each in dossier.filed.taken)
    kept = KeptRun(
        rules=tomlkit.dumps({name: inputs.written}),
        submissions=[submission.id for submission in taken],
        decisions=[decision.id for decision in inputs.decisions],
        outcome=outcome_of(results, final.hashes["result"] if final else ""),
    )
    if final:
        papers = asdict(
            papers_of(results, inputs.decisions, (), final, robot.resources.words("ru"))
        )
    robot.store.kept_runs.add(name, final.version if final else 0, kept, inputs.atlas.files, papers)


def table_to_store(robot: Robot, results: Results) -> bytes:
    """A name that its owner hides is stored too. It is left out whenever the table is shown."""
    return results_csv(results, PublicNames(robot.resources.public_names))


def outcome_of(results: Results, result_hash: str = "") -> str:
    """A hash of the scores, places, awards and tickets. That of the first two may be known."""
    result_hash = result_hash or sha256(results_json(results))
    return hash_of_outcome(result_hash, give_awards(results), eligible(results))


def last_final(robot: Robot, contest: Contest) -> Final:
    if not (final := robot.store.finals.last(contest.name)):
        raise RobotError("no-final", contest=contest.name)
    return final


def staleness(final: Final | None) -> list[Problem]:
    return [warning("changed-since-final", version=final.version)] if final else []


def changes_since(final: Final, inputs: Inputs) -> list[Problem]:
    """A warning, if anything that a final run rests on has changed."""
    return [] if inputs.are_those_of(final) else staleness(final)


def still_holds(robot: Robot, results: Results, final: Final) -> bool:
    """Whether these results have the scores, awards and diplomas of a final run."""
    if (
        sha256(results_json(results)) != final.hashes.get("result")
        or eligible(results) != final.eligible
    ):
        return False
    kept = robot.store.kept_runs.get(final.contest, final.version)
    if kept and kept.outcome != outcome_of(results, final.hashes["result"]):
        return False
    for call, won in awards_by_call(give_awards(results)).items():
        stored = robot.store.finals.report(final, call).russian_diplomas
        now = _diplomas_of(robot, results, won, "ru")
        if stored and as_compared(stored) != as_compared(now):  # format 1 stored none
            return False
    return True


def awards_by_call(awards: Sequence[Awarded]) -> dict[str, list[Awarded]]:
    by_call: dict[str, list[Awarded]] = {}
    for awarded in awards:
        by_call.setdefault(awarded.station.call, []).append(awarded)
    return by_call


def check_report(
    robot: Robot,
    results: Results,
    station: Station,
    won: Sequence[Awarded] = (),
    last_day: datetime | None = None,
) -> CheckReport:
    """An entrant's results letter. With a last day for protests it is preliminary."""
    entry, words = station.entry, robot.resources.words(station.entry.language)
    ours = robot.settings.address
    draft, checked_log = report_letter(station, results, words, ours, won, last_day)
    recipient = owner_of(entry) if is_address(owner_of(entry)) else ""
    pages = _diplomas_of(robot, results, won, "ru")
    if entry.language != "ru":
        translations = _diplomas_of(robot, results, won, entry.language)
        pages = list(map(with_translation, pages, translations))
    return CheckReport(
        station.call, recipient, draft.subject, draft.text, checked_log, json.dumps(pages)
    )


def _diplomas_of(
    robot: Robot, results: Results, won: Sequence[Awarded], language: str
) -> list[dict[str, str]]:
    return diplomas(won, results, robot.resources.words(language), final=True)
