"""Mailing the entrants their reports, preliminary and final."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from functools import cached_property

from robot.errors import Problem, RobotError, note, warning
from robot.home.robot import Robot
from robot.mail.compose import Draft
from robot.mail.letter import File
from robot.memo import Memo
from robot.notices.links import with_private_links
from robot.radio.calls import file_stem
from robot.reports.check_reports import corrected
from robot.reports.standings import results_csv, without_names
from robot.rules.contest import Contest
from robot.runs.runs import check_report, last_final, preliminary_run, still_holds
from robot.store.finals import CheckReport, Final
from robot.store.notes import protests_until
from robot.store.publications import Publication

Verdicts = dict[str, list[tuple[str, float]]]  # by call: each line's, with its points


@dataclass(frozen=True)
class _Edition:
    """An entrant's report as one final run gave it."""

    final: Final
    report: CheckReport
    results: File

    @property
    def checked_log(self) -> File:
        return _checked_log(self.report)

    @cached_property
    def key(self) -> str:
        content = self.report.text.encode() + self.checked_log.data + self.results.data
        digest = hashlib.sha256(content).hexdigest()
        return f"report {self.final.contest} {self.report.recipient} {digest}"


def publish_preliminary(robot: Robot, contest: Contest) -> list[Problem]:
    """Queue each report as things stand, unless it has gone so before with whatever last day."""
    results = preliminary_run(robot, contest).results
    day = robot.now().astimezone(contest.zone).date() + timedelta(days=contest.protest_days)
    until = datetime.combine(day, time(23, 59, 59), contest.zone)
    table = File("results.csv", results_csv(results, robot.resources.public_names))
    reports = [check_report(robot, results, it, last_day=until) for it in results.stations]
    undated = [check_report(robot, results, it, last_day=contest.end) for it in results.stations]
    languages = {it.call: it.entry.language for it in results.stations}
    queued = []
    with robot.store.transaction():
        for report, same in zip(reports, undated, strict=True):
            if report.recipient:
                content = hashlib.sha256((same.text + same.checked_log).encode()).hexdigest()
                once = f"preliminary {contest.name} {report.recipient} {content}"
                draft = Draft(report.subject, report.text, files=[table, _checked_log(report)])
                language = languages[report.call]
                queued.append(_queue(robot, contest.name, report, draft, language, once))
        robot.store.publications.set(Publication(contest.name, 0, robot.now()), table.data)
        if any(queued):
            robot.store.notes.set(protests_until(contest.name), until)
    counts = {"queued": sum(queued), "before": queued.count(False)}
    said = [note("published-preliminary", until=until, **counts)]
    if unreachable := [report.call for report in reports if not report.recipient]:
        said.append(warning("no-address", calls=unreachable, contest=contest.name))
    return said


def publish(robot: Robot, contest: Contest, *, anyway: bool = False) -> list[Problem]:
    """Queue each entrant's check report. A later version goes out only if it reads differently."""
    final, warnings = last_final(robot, contest)
    if not (anyway or still_holds(robot, contest, final)):
        raise RobotError("publish-refused", contest=contest.name, version=final.version)
    finals = robot.store.finals
    versions = [(it, File("results.csv", finals.results_csv(it))) for it in finals.of(contest.name)]
    languages = {entry.call: entry.language for entry in robot.store.entries(contest)}
    verdicts: Memo[int, Verdicts] = Memo(lambda it: _verdicts(robot, versions[it - 1][0]))
    queued, unreachable = [], []
    with robot.store.transaction():
        for call in final.standings:
            editions = [
                _Edition(version, finals.report(version, call), results)
                for version, results in versions[: final.version]
                if call in version.standings
            ]
            if editions[-1].report.recipient:
                language = languages.get(call, "ru")
                queued.append(_queue_the_last(robot, editions, verdicts, language))
            else:
                unreachable.append(call)
        publication = Publication(contest.name, final.version, robot.now())
        robot.store.publications.set(publication, versions[final.version - 1][1].data)
    if unreachable:
        warnings.append(warning("no-address", calls=unreachable, contest=contest.name))
    counts = {"queued": sum(queued), "before": queued.count(False)}
    return [note("published", version=final.version, **counts), *warnings]


def _verdicts(robot: Robot, final: Final) -> Verdicts:
    """From the JSON, since a later release may word the same verdicts otherwise."""
    return {
        entry["call"]: [(line["verdict"], line["points"]) for line in entry["lines"]]
        for entry in json.loads(robot.store.finals.results_json(final))["entries"]
    }


def _queue_the_last(
    robot: Robot, editions: Sequence[_Edition], verdicts: Mapping[int, Verdicts], language: str
) -> bool:
    """It is a correction if the entrant was last sent another, even if it went once before."""
    new, outbox = editions[-1], robot.store.outbox
    report = new.report
    theirs = (it for it in editions if it.report.recipient == report.recipient)
    sent = {outbox.last_keyed(edition.key): edition for edition in theirs}
    last = max(sent)
    if last and sent[last].key == new.key:
        return False
    table = new.results.data if robot.resources.public_names else without_names(new.results.data)
    files = [File(new.results.name, table), new.checked_log, *_diplomas(robot, report)]
    draft = Draft(report.subject, report.text, files=files)
    if not last:
        return _queue(robot, new.final.contest, report, draft, language, new.key)
    before, after = (it.final.standings[report.call] for it in (sent[last], new))
    old_lines, lines = (verdicts[it.final.version][report.call] for it in (sent[last], new))
    draft = corrected(draft, before, after, old_lines != lines, robot.resources.words(language))
    return _queue(robot, new.final.contest, report, draft, language, f"{new.key} after {last}")


def _queue(
    robot: Robot, contest: str, report: CheckReport, draft: Draft, language: str, once: str
) -> bool:
    words = robot.resources.words(language)
    draft = with_private_links(robot, draft, report.recipient, [(contest, report.call)], words)
    return robot.queue("report", report.recipient, draft, once=once)


def _checked_log(report: CheckReport) -> File:
    return File(f"{file_stem(report.call)}.txt", report.checked_log.encode("utf-8-sig"))


def _diplomas(robot: Robot, report: CheckReport) -> list[File]:
    if not (pages := json.loads(report.diplomas)):
        return []
    from robot.reports.judges_files import diplomas_pdf  # heavy, and a poll seldom needs it

    name = f"{file_stem(report.call)}-diploma.pdf"
    return [File(name, diplomas_pdf(pages, robot.resources.words("ru")))]
