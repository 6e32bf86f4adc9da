"""Mailing the entrants their results, preliminary and final.

The store knows the last such letter to each entrant. Another goes only if it would read otherwise.
"""

import json
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta
from functools import cached_property

from robot.entries.dossier import Dossier
from robot.errors import Problem, RobotError, note, warning
from robot.home.robot import Robot
from robot.mail.addresses import is_address
from robot.mail.compose import Draft
from robot.mail.letter import File
from robot.memo import Memo
from robot.notices.owners import Addressee
from robot.radio.calls import file_stem
from robot.reports.award_papers import certificate
from robot.reports.check_reports import corrected
from robot.reports.diploma_look import Page, signed_and_numbered
from robot.reports.documents import name_of
from robot.reports.standings import as_it_may_be_shown
from robot.reports.words import Words
from robot.rules.contest import Contest
from robot.runs.hashes import sha256
from robot.runs.runs import (
    changes_since,
    check_report,
    inputs_of,
    keep,
    last_final,
    still_holds,
    table_to_store,
)
from robot.seasons.adding_up import Standings
from robot.seasons.telling import mail_the_diplomas, seasons_with, standing_in_words
from robot.store.finals import CheckReport, Final, as_compared
from robot.store.publications import PRELIMINARY, Mailed, Publication

Verdicts = dict[str, list[str]]  # by call: each line's


def publish_preliminary(robot: Robot, contest: Contest, *, anyway: bool = False) -> list[Problem]:
    """Queue each report as things stand. One that differs only in its last day does not go."""
    inputs = inputs_of(robot, contest)
    results, until = inputs.judged(), _last_moment_for_protests(robot, contest)
    stored = table_to_store(robot, results)
    table = File("results.csv", as_it_may_be_shown(stored, robot.public_names(contest.name)))
    reports = [check_report(robot, results, each, last_day=until) for each in results.stations]
    undated = [
        check_report(robot, results, each, last_day=contest.end) for each in results.stations
    ]
    with robot.store.transaction():
        if not anyway and (version := published_version(robot, contest)):
            raise RobotError("already-final", contest=contest.name, version=version)
        mailing = _Mailing(robot, contest, PRELIMINARY)
        for report, same in zip(reports, undated, strict=True):
            mailing.preliminary(report, sha256([same.text, same.checked_log]), table)
        mailing.tell_those_left_out({station.call for station in results.stations})
        announced = robot.store.publications.protests_until(contest.name)
        until = until if mailing.queued or not announced else announced
        publication = Publication(contest.name, PRELIMINARY, robot.now(), until)
        robot.store.publications.set(publication, stored)
        keep(robot, inputs, results, None)
    local = until.astimezone(contest.zone)
    return [note("published-preliminary", until=local, **mailing.counts), *mailing.warnings]


def publish(robot: Robot, contest: Contest, *, anyway: bool = False) -> list[Problem]:
    """Queue each entrant's check report of the last final run."""
    store, final, inputs = robot.store, last_final(robot, contest), inputs_of(robot, contest)
    if final.is_imported:
        return [note("imported-are-public", version=final.version)]
    if not (anyway or still_holds(robot, inputs.judged(), final)):
        raise RobotError("publish-refused", contest=contest.name, version=final.version)
    if not anyway and (calls := _doubted_again(robot, final)):
        raise RobotError("publish-over-a-doubt", calls=calls)
    with store.transaction():
        _make_public(robot, final)
        seasons = seasons_with(robot, contest)
        mailing = _Mailing(robot, contest, final.version, seasons)
        dossiers = {dossier.call: dossier for dossier in inputs.dossiers}
        for call in final.standings:
            mailing.final(_to_its_owner(store.finals.report(final, call), dossiers.get(call)))
        mailing.tell_those_left_out(final.standings)
        for season in seasons:
            mail_the_diplomas(robot, season)
    said = note("published", version=final.version, **mailing.counts)
    return [said, *changes_since(final, inputs), *mailing.warnings]


def _doubted_again(robot: Robot, final: Final) -> list[str]:
    """The calls with a dismissal that the final run rested on, and that has been undone since."""
    store = robot.store
    kept = store.kept_runs.get(final.contest, final.version)
    dismissals = [
        each for each in store.decisions.of_contest(final.contest) if each.kind == "dismiss"
    ]
    in_force = {(each.call, each.subject) for each in dismissals if not each.undone}
    rested_on = (each for each in dismissals if kept and each.id in kept.decisions)
    return sorted(
        {each.call or "" for each in rested_on if (each.call, each.subject) not in in_force}
    )


def _make_public(robot: Robot, final: Final) -> None:
    publications = robot.store.publications
    last = publications.of(final.contest)
    if not last or last.version != final.version:
        until = last.protests_until if last else None
        publication = Publication(final.contest, final.version, robot.now(), until)
        publications.set(publication, robot.store.finals.results_csv(final))


def published_version(robot: Robot, contest: Contest) -> int:
    """The final version that the entrants have; 0 if none. Release 1.0 only mailed it."""
    publications = robot.store.publications
    if publication := publications.of(contest.name):
        return publication.version
    return max((last.version for last in publications.mailed(contest.name).values()), default=0)


def published_report(robot: Robot, dossier: Dossier) -> CheckReport | None:
    """The entry's report in the published final version, if it is for today's owner."""
    version, finals = published_version(robot, dossier.contest), robot.store.finals
    for final in finals.of(dossier.contest.name):
        if final.version == version and dossier.call in final.standings:
            report = _to_its_owner(finals.report(final, dossier.call), dossier)
            return report if report.recipient else None
    return None


def _to_its_owner(report: CheckReport, dossier: Dossier | None) -> CheckReport:
    """It follows an address that has been put right, and never goes to a former owner."""
    if not dossier or dossier.owner == report.recipient:
        return report
    follows = dossier.was_readdressed and is_address(dossier.owner)
    return replace(report, recipient=dossier.owner if follows else "")


def _last_moment_for_protests(robot: Robot, contest: Contest) -> datetime:
    """A day that has been announced is never brought forward."""
    day = robot.now().astimezone(contest.zone).date() + timedelta(days=contest.protest_days)
    until = datetime.combine(day, time(23, 59, 59), contest.zone)
    announced = robot.store.publications.protests_until(contest.name)
    return max(until, announced or until).astimezone(contest.zone)


class _Mailing:
    """The letters of one publication."""

    def __init__(
        self, robot: Robot, contest: Contest, version: int, seasons: Sequence[Standings] = ()
    ) -> None:
        self._robot, self._contest, self._version = robot, contest, version
        self._seasons = seasons
        store = robot.store
        self._mailed = store.publications.mailed(contest.name)
        self._languages = store.submissions.languages(contest.name)
        self._finals = {final.version: final for final in store.finals.of(contest.name)}
        self._tables = Memo[int, bytes](
            lambda number: store.finals.results_csv(self._finals[number])
        )
        self._verdicts = Memo[int, Verdicts](lambda number: _verdicts(robot, self._finals[number]))
        self._unreachable: list[str] = []
        self._unproved: list[str] = []
        self.queued = self._before = 0

    @property
    def counts(self) -> dict[str, int]:
        return {"queued": self.queued, "before": self._before}

    @property
    def warnings(self) -> list[Problem]:
        lacks = {"no-address": self._unreachable, "address-unproved": self._unproved}
        name = self._contest.name
        return [warning(code, calls=calls, contest=name) for code, calls in lacks.items() if calls]

    def preliminary(self, report: CheckReport, digest: str, table: File) -> None:
        last = self._last_to(report)
        if not report.recipient:
            self._unreachable.append(report.call)
        elif self._has_gone(report, digest, last):
            self._before += 1
        else:
            draft = Draft(report.subject, report.text, files=[table, _checked_log(report)])
            if last and last.version != PRELIMINARY:
                draft = _opening_with(self._words(report.call).say("final-is-withdrawn"), draft)
            self._send(report, draft, last.last_final if last else 0, digest)

    def final(self, report: CheckReport) -> None:
        """It is a correction if the entrant was last sent another, even if it went once before."""
        last = self._last_to(report)
        earlier = last.last_final if last else 0
        differs = bool(earlier) and not self._reads_the_same(earlier, report)
        if not report.recipient:
            self._unreachable.append(report.call)
        elif last and last.version != PRELIMINARY and not differs:
            self._before += 1
        else:
            files = [
                self._table,
                _checked_log(report),
                *diplomas_in(self._robot, self._contest, report),
                *self._certificate(report.call),
            ]
            draft = Draft(report.subject, report.text, files=files)
            if standing := standing_in_words(report.call, self._seasons, self._words(report.call)):
                heading, gap, rest = draft.text.partition("\n\n")
                draft = replace(draft, text=f"{heading}{gap}{standing}\n{rest}")
            draft = self._as_a_correction(draft, earlier, report) if differs else draft
            self._send(report, draft, last_final=self._version)

    def tell_those_left_out(self, calls: Collection[str]) -> None:
        """An entrant who was sent results, and whose log has been refused since."""
        for call, last in self._mailed.items():
            if call not in calls and not last.is_withdrawal:
                words = self._words(call)
                had_diplomas = (
                    last.last_final and self._report(last.last_final, call).diplomas != "[]"
                )
                facts = {"call": call, "contest": self._contest, "had_diplomas": had_diplomas}
                text = words.render("left-out.txt", address=self._robot.settings.address, **facts)
                draft = Draft(words.say("subject-left-out", **facts), text)
                outgoing = self._robot.queue("report", last.recipient, draft)
                told = replace(last, version=self._version, is_withdrawal=True, outgoing=outgoing)
                self._robot.store.publications.note_mailed(told)
                self.queued += 1

    def _certificate(self, call: str) -> list[File]:
        robot, contest, standing = (
            self._robot,
            self._contest,
            self._finals[self._version].standings[call],
        )
        entry = (
            contest.certificates and standing.places and robot.store.dossier(contest, call).entry
        )
        if not entry:
            return []
        name = "\n".join(map(name_of, entry.operators)) or entry.name
        page = certificate(contest, call, name, standing, self._words(call))
        return [_printed(robot, contest, [page], f"{file_stem(call)}-certificate.pdf")]

    def _last_to(self, report: CheckReport) -> Mailed | None:
        """The results that this recipient holds."""
        last = self._mailed.get(report.call)
        return (
            last if last and last.recipient == report.recipient and not last.is_withdrawal else None
        )

    def _has_gone(self, report: CheckReport, digest: str, last: Mailed | None) -> bool:
        if report.call in self._mailed:
            return bool(last and last.digest == digest)
        as_release_1_1_noted_it = f"preliminary {self._contest.name} {report.recipient} {digest}"
        return bool(self._robot.store.outbox.last_keyed(as_release_1_1_noted_it))

    def _reads_the_same(self, earlier: int, report: CheckReport) -> bool:
        old = self._report(earlier, report.call)
        return (
            (old.text, old.checked_log) == (report.text, report.checked_log)
            and as_compared(old.russian_diplomas)
            in ([], as_compared(report.russian_diplomas))  # format 1 stored none
            and self._tables[earlier] == self._tables[self._version]
        )

    def _as_a_correction(self, draft: Draft, earlier: int, report: CheckReport) -> Draft:
        call, words = report.call, self._words(report.call)
        before, after = (self._finals[each].standings[call] for each in (earlier, self._version))
        lines_differ = self._verdicts[earlier][call] != self._verdicts[self._version][call]
        if len({self._finals[each].hashes.get("rules") for each in (earlier, self._version)}) > 1:
            draft = _opening_with(words.say("rules-were-corrected"), draft)
        if _loses_a_diploma(self._report(earlier, call), report):
            draft = _opening_with(words.say("diploma-is-void"), draft)
        return corrected(draft, before, after, lines_differ, words)

    @cached_property
    def _table(self) -> File:
        names = self._robot.public_names(self._contest.name)
        return File("results.csv", as_it_may_be_shown(self._tables[self._version], names))

    def _send(self, report: CheckReport, draft: Draft, last_final: int, digest: str = "") -> None:
        robot, name, call, recipient = (
            self._robot,
            self._contest.name,
            report.call,
            report.recipient,
        )
        words = self._words(call)
        owner = Addressee(robot, recipient, [(name, call)], words)
        self._unproved += [call] if owner.unproved else []
        text = f"{words.say('results-are-ready', call=call, contest=self._contest)}\n"
        outgoing = owner.send("report", draft, meanwhile=Draft(draft.subject, text))
        robot.store.publications.note_mailed(
            Mailed(name, call, recipient, self._version, last_final, digest, False, outgoing)
        )
        self.queued += 1

    def _report(self, version: int, call: str) -> CheckReport:
        return self._robot.store.finals.report(self._finals[version], call)

    def _words(self, call: str) -> Words:
        return self._robot.resources.words(self._languages.get(call, "ru"))


def _opening_with(sentence: str, draft: Draft) -> Draft:
    return replace(draft, text=f"{sentence}\n\n{draft.text}")


def _loses_a_diploma(old: CheckReport, new: CheckReport) -> bool:
    now = as_compared(new.russian_diplomas)
    return any(page not in now for page in as_compared(old.russian_diplomas))


def _verdicts(robot: Robot, final: Final) -> Verdicts:
    """From the JSON, since a later release may word the same verdicts otherwise."""
    return {
        entry["call"]: [line["verdict"] for line in entry["lines"]]
        for entry in json.loads(robot.store.finals.results_json(final))["entries"]
    }


def _checked_log(report: CheckReport) -> File:
    return File(f"{file_stem(report.call)}.txt", report.checked_log.encode("utf-8-sig"))


def diplomas_in(robot: Robot, contest: Contest, report: CheckReport) -> list[File]:
    pages, name = report.entrants_diplomas, f"{file_stem(report.call)}-diploma.pdf"
    return [_printed(robot, contest, pages, name)] if pages else []


def _printed(robot: Robot, contest: Contest, pages: Sequence[Page], name: str) -> File:
    from robot.reports.judges_files import diplomas_pdf  # heavy, and a poll seldom needs it

    signed = signed_and_numbered(pages, contest.protocol, contest.first_day)
    return File(name, diplomas_pdf(signed, robot.resources.words("ru"), robot.resources.look))
