"""An entrant's check report: what was claimed, what counted, and why each lost QSO was lost."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from robot.judging.awards import Awarded, womens_places
from robot.judging.lottery import has_ticket
from robot.judging.model import BY_JUDGE, Finding, Station
from robot.judging.precedence import standing
from robot.judging.results import Results
from robot.logs.model import Qso, readable
from robot.mail.compose import Draft
from robot.radio.bands import band_order
from robot.reports.words import Words
from robot.store.finals import Standing

_LEADERS = 20  # places
_MOST_LEADERS = 30  # rows, however many share those places


@dataclass(frozen=True)
class Loss:
    qso: Qso
    reason: str


@dataclass(frozen=True)
class Place:
    table: str
    place: int
    entries: int
    own_score: int | None  # in a table that counts only some of the entry's QSOs


@dataclass(frozen=True)
class Report:
    station: Station
    claimed: Station
    losses: list[Loss]
    causes: Sequence[tuple[str, int]]  # each verdict that lost QSOs, the commonest first
    remarks: list[Loss]  # on QSOs that counted: part credit, or a breach that is only flagged
    places: list[Place]


def report_on(station: Station, results: Results, words: Words, exchanges: bool = True) -> Report:
    """An entry's check report. Without `exchanges`, no reason tells what was sent or copied."""

    is_checked = results.contest.cross_check.enabled

    def told(qso: Qso) -> Loss:
        is_beyond_question = qso.verdict == "ok" or (qso.verdict == "unchecked" and not is_checked)
        why = [] if is_beyond_question else [_reason(qso, station, results, words)]
        if not exchanges and qso.verdict.endswith("busted-exchange"):
            why = [words.say(f"verdict-{qso.verdict}").capitalize() + "."]
        return Loss(qso, " ".join([*why, *map(words.explain, station.notes.get(qso, ()))]))

    counted = set(station.counted)
    lost = [qso for qso in station.qsos if qso not in counted]
    remarks = [told(qso) for qso in station.qsos if qso in counted and qso in station.notes]
    causes = Counter(qso.verdict for qso in lost).most_common()
    places = list(_places(station, results, words))
    return Report(station, results.as_sent(station), list(map(told, lost)), causes, remarks, places)


def _places(station: Station, results: Results, words: Words) -> Iterator[Place]:
    """An entry's place in each table, and a woman's among the women where they are placed apart."""
    for name, place in station.places.items():
        own_score = station.in_tables[name].score if name in station.in_tables else None
        yield Place(name, place, len(results.tables[name]), own_score)
        women = womens_places(name, results) if station.entry.sex == "female" else {}
        if station.call in women:
            table = words.say("womens-table", table=name)
            yield Place(table, women[station.call], len(women), own_score)


def _leaders_and(station: Station, table: str, results: Results) -> list[Station]:
    leaders = results.tables[table][: min(_count_leaders(table, results), _MOST_LEADERS)]
    return list(dict.fromkeys([*leaders, *results.results_of(station, table)]))


def _count_leaders(table: str, results: Results) -> int:
    return bisect_right(results.tables[table], _LEADERS, key=lambda result: result.places[table])


def _leaders_left_out(table: str, listed: Sequence[Station], results: Results) -> int:
    return _count_leaders(table, results) - sum(each.places[table] <= _LEADERS for each in listed)


def finding_in_words(finding: Finding, station: Station, words: Words) -> str:
    said = words.gist(finding.problem)  # its advice is for a receipt
    is_dismissed = station.entry.is_dismissed(finding.code)
    return f"{said} {words.say('finding-dismissed')}" if is_dismissed else said


def report_letter(
    station: Station,
    results: Results,
    words: Words,
    address: str,
    awards: Sequence[Awarded],
    last_day: datetime | None,
) -> tuple[Draft, str]:
    """The letter, and the whole log with its verdicts. With a `last_day` it is preliminary."""
    tables = {name: _leaders_and(station, name, results) for name in station.places}
    report = report_on(station, results, words)
    lines = [] if station.category.listener else readable(station.qsos)
    text = words.render(
        "report.txt",
        report=report,
        results=results,
        tables=tables,
        left_out={
            name: _leaders_left_out(name, listed, results) for name, listed in tables.items()
        },
        bands=_by_band(report),
        miscopies=[qso.partner for qso in lines if qso.partner and _is_miscopied(qso.partner)],
        uniques=sorted({qso.call for qso in lines if results.logs_naming[qso.call] == 1}),
        awards=awards,
        has_lost_a_ticket=_has_lost_a_ticket(report, results),
        findings=[finding_in_words(finding, station, words) for finding in station.findings],
        mendable=any(
            finding.code != "eligibility" and not station.entry.is_dismissed(finding.code)
            for finding in station.findings
        ),
        decisions=standing(
            station.entry.decided("set", "shift", "correct", "count", "strike", "exclude")
        ),
        address=address,
        last_day=last_day,
    )
    subject = words.say(
        "subject-preliminary" if last_day else "subject-report",
        call=station.call,
        contest=results.contest,
    )
    multipliers = results.scorer.new_multipliers(station)
    checked_log = words.render("checked-log.txt", station=station, multipliers=multipliers)
    return Draft(subject, text), checked_log


def corrected(
    draft: Draft, before: Standing, after: Standing, lines_differ: bool, words: Words
) -> Draft:
    """A report that takes the place of one already sent. It opens with what changed."""
    changes = words.render("correction.txt", before=before, after=after, lines_differ=lines_differ)
    subject = words.say("subject-corrected", subject=draft.subject)
    return replace(draft, subject=subject, text=f"{changes}\n{draft.text}")


def _has_lost_a_ticket(report: Report, results: Results) -> bool:
    contest = results.contest
    if not contest.lottery or contest.lottery.count == "claimed":
        return False
    had, has = (
        has_ticket(each, contest, results.scorer) for each in (report.claimed, report.station)
    )
    return had and not has


def _by_band(report: Report) -> list[tuple[str, list[int]]]:
    """For each band: QSOs claimed and counted, then points claimed and given."""
    sides = report.claimed.counted, report.station.counted
    rows = []
    for band in sorted({qso.band for side in sides for qso in side}, key=band_order):
        claimed, counted = ([qso.points for qso in side if qso.band == band] for side in sides)
        rows.append((str(band), [len(claimed), len(counted), sum(claimed), sum(counted)]))
    return rows


def _is_miscopied(qso: Qso) -> bool:
    return qso.cross_check in ("busted-call", "busted-exchange")


def _reason(qso: Qso, station: Station, results: Results, words: Words) -> str:
    if qso.cause in (BY_JUDGE, "impossible"):
        return words.say(f"why-{qso.cause}")
    if station.category.listener and qso.verdict == "busted-exchange" and not qso.partner:
        return words.say("why-listener-one-way")  # no log was asked, so one side is just missing
    listener_code = f"why-listener-{qso.verdict}"
    has_own_words = station.category.listener and words.knows(listener_code)
    code = listener_code if has_own_words else f"why-{qso.verdict}"
    return words.say(code, qso=qso, other=qso.partner, contest=results.contest)
