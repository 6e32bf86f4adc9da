"""Judging the stored entries: preliminary runs, and final runs that go on record."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import datetime

from robot.errors import Problem, RobotError, error, warning
from robot.home.robot import Robot
from robot.home.troubles import about_missed
from robot.judging.awards import Awarded, give_awards
from robot.judging.clocks import hours_fast
from robot.judging.lottery import eligible
from robot.judging.model import Decision, Entry, Station
from robot.judging.results import Results, judge
from robot.logs.model import readable
from robot.progress import Progress, unwatched
from robot.reports.award_papers import diplomas
from robot.reports.check_reports import report_letter
from robot.reports.json_output import results_json
from robot.reports.standings import results_csv
from robot.rules.contest import Contest
from robot.store.draws import Drawn
from robot.store.finals import CheckReport, Final, Standing
from robot.store.notes import LAST_WHOLE_FETCH, protests_until


@dataclass(frozen=True)
class Run:
    results: Results
    decisions: Sequence[Decision] = ()
    final: Final | None = None  # set if the results are those of this final run
    previous: Final | None = None  # the version before one that was just recorded
    warnings: Sequence[Problem] = ()
    draws: Sequence[Drawn] = ()


def preliminary_run(robot: Robot, contest: Contest, progress: Progress = unwatched) -> Run:
    entries, decisions = _inputs(robot, contest)
    results = judge(entries, contest, robot.resources.atlas, progress)
    last, draws = robot.store.finals.last(contest.name), robot.store.draws.of(contest.name)
    if last and last.hashes == _hashes(robot, contest, entries, decisions, results_json(results)):
        return Run(results, decisions, last, draws=draws)
    return Run(results, decisions, warnings=_staleness(last), draws=draws)


def final_run(
    robot: Robot, contest: Contest, by: str, *, anyway: bool = False, progress: Progress = unwatched
) -> Run:
    store = robot.store
    with store.snapshot():
        still_open = list(_still_open(robot, contest))
        entries, decisions = _inputs(robot, contest)
    results = judge(entries, contest, robot.resources.atlas, progress)
    if not anyway and (reasons := [*still_open, *_wrong_clocks(results)]):
        raise RobotError("final-refused", reasons=reasons)
    awards = give_awards(results)
    reports = [
        check_report(robot, results, s, awards) for s in progress(results.stations, "writing")
    ]
    as_json = list(results_json(results))
    final = Final(
        contest=contest.name,
        version=0,
        time=robot.now(),
        judge=by,
        hashes=_hashes(robot, contest, entries, decisions, as_json),
        standings={s.call: Standing(s.score, s.places) for s in results.stations},
        eligible=eligible(results),
    )
    with store.transaction():
        previous = store.finals.last(contest.name)
        final = replace(final, version=previous.version + 1 if previous else 1)
        table = results_csv(results, robot.resources.public_names)
        store.finals.add(final, "".join(as_json), table, reports)
    warnings = list(_reasons_for_care(robot, contest))
    return Run(results, decisions, final, previous, warnings, store.draws.of(contest.name))


def _reasons_for_care(robot: Robot, contest: Contest) -> Iterator[Problem]:
    notes = robot.store.notes
    if not ((fetched := notes.get(LAST_WHOLE_FETCH)) and fetched > contest.deadline):
        yield warning("not-polled-since-deadline")
    if (until := notes.get(protests_until(contest.name))) and robot.now() <= until:
        yield warning("protests-still-due", until=until.astimezone(contest.zone))


def last_final(robot: Robot, contest: Contest) -> tuple[Final, list[Problem]]:
    """With a warning if anything that it rests on has changed since."""
    if not (final := robot.store.finals.last(contest.name)):
        raise RobotError("no-final", contest=contest.name)
    inputs = _input_hashes(robot, contest, *_inputs(robot, contest))
    return final, [] if inputs.items() <= final.hashes.items() else _staleness(final)


def still_holds(robot: Robot, contest: Contest, final: Final) -> bool:
    """Whether judging now gives the results and the diplomas of this final run."""
    results = judge(robot.store.entries(contest), contest, robot.resources.atlas)
    is_same = _sha256(results_json(results)) == final.hashes["result"]
    if not (is_same and eligible(results) == final.eligible):
        return False
    awards, finals = give_awards(results), robot.store.finals
    for station in {awarded.station for awarded in awards}:
        stored = finals.report(final, station.call).diplomas  # a final run of format 1 has none
        if stored not in ("[]", _diplomas_of(robot, results, station, awards)):
            return False
    return True


def _staleness(final: Final | None) -> list[Problem]:
    return [warning("changed-since-final", version=final.version)] if final else []


def _inputs(robot: Robot, contest: Contest) -> tuple[list[Entry], list[Decision]]:
    with robot.store.snapshot():
        return robot.store.entries(contest), robot.store.decisions.in_force(contest.name)


def _still_open(robot: Robot, contest: Contest) -> Iterator[Problem]:
    store = robot.store
    deadline = max(contest.deadline, contest.paper_deadline or contest.deadline)
    if robot.now() <= deadline:
        yield error("open-deadline", deadline=deadline)
    for number in store.letters.pending(received_by=contest.deadline):
        yield error("open-pending", letter=number)
    for server in robot.settings.imap:
        for folder, missed in store.letters.missed(server.account):
            if not missed.received or contest.start <= missed.received <= contest.deadline:
                yield about_missed(folder, missed)
    for submission in store.unsettled():
        if submission.outcome == "held" and submission.contest == contest.name:
            yield error("open-held", letter=submission.letter, call=submission.call)
        elif submission.outcome == "protest" and submission.contest == contest.name:
            yield error("open-protest", letter=submission.letter)
        elif submission.outcome == "quarantined" and submission.received >= contest.start:
            yield error("open-quarantined", letter=submission.letter)
    for dossier in store.dossiers(contest):
        if dossier.is_incomplete:
            yield error("open-incomplete", letter=dossier.last_letter, call=dossier.call)
        for late in dossier.no_longer_late:
            yield error("open-no-longer-late", letter=late.letter, call=late.call)


def _wrong_clocks(results: Results) -> Iterator[Problem]:
    for station in results.stations:
        hours = hours_fast(readable(station.qsos), results.contest)
        if hours and not station.entry.is_dismissed("clock"):
            yield error("open-clock", call=station.call, hours=hours)


def check_report(
    robot: Robot,
    results: Results,
    station: Station,
    awards: Sequence[Awarded] = (),
    last_day: datetime | None = None,
) -> CheckReport:
    """With a last day for protests it is preliminary."""
    entry, words = station.entry, robot.resources.words(station.entry.language)
    won = [awarded for awarded in awards if awarded.station is station]
    draft, checked_log = report_letter(
        station, results, words, robot.settings.address, won, last_day
    )
    pages = _diplomas_of(robot, results, station, won)
    return CheckReport(station.call, entry.sender, draft.subject, draft.text, checked_log, pages)


def _diplomas_of(
    robot: Robot, results: Results, station: Station, awards: Sequence[Awarded]
) -> str:
    won = [awarded for awarded in awards if awarded.station is station]
    return json.dumps(diplomas(won, results, robot.resources.words("ru"), final=True))


def _hashes(
    robot: Robot,
    contest: Contest,
    entries: Sequence[Entry],
    decisions: Sequence[Decision],
    as_json: Iterable[str],
) -> dict[str, str]:
    return _input_hashes(robot, contest, entries, decisions) | {"result": _sha256(as_json)}


def _input_hashes(
    robot: Robot, contest: Contest, entries: Sequence[Entry], decisions: Sequence[Decision]
) -> dict[str, str]:
    def as_text(entry: Entry) -> str:
        logs = [(log.file, log.first_line, log.text) for log in entry.logs]
        facts = [entry.received, entry.late, entry.paper, entry.sender, entry.details, entry.people]
        return json.dumps([entry.call, logs, facts], default=str, sort_keys=True)

    # Without the defaults, so that a key added by a later release leaves the hash as it was.
    rules = contest.model_dump_json(exclude_unset=True)
    return {
        "logs": _sha256(map(as_text, entries)),
        "rules": _sha256([rules, robot.resources.atlas.fingerprint]),
        "decisions": _sha256(json.dumps(asdict(decision), default=str) for decision in decisions),
    }


def _sha256(pieces: Iterable[str]) -> str:
    digest = hashlib.sha256()
    for piece in pieces:
        digest.update(piece.encode())
    return digest.hexdigest()
