"""An entrant's check report: what was claimed, what counted, and why each lost QSO was lost."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from robot.judging.model import BY_JUDGE, Station
from robot.judging.results import Results
from robot.logs.model import Qso
from robot.mail.compose import Draft
from robot.reports.words import Words
from robot.store.finals import Standing

_LEADERS = 20


@dataclass(frozen=True)
class Loss:
    qso: Qso
    reason: str


@dataclass(frozen=True)
class Report:
    station: Station
    claimed: Station
    losses: list[Loss]
    causes: Sequence[tuple[str, int]]  # each verdict that lost QSOs, the commonest first
    remarks: list[Loss]  # on QSOs that counted: part credit, or a breach that is only flagged


def report_on(station: Station, results: Results, words: Words, exchanges: bool = True) -> Report:
    """Without `exchanges`, no reason tells what was sent or copied."""

    def told(qso: Qso) -> Loss:
        why = [] if qso.verdict == "ok" else [_reason(qso, station, results, words)]
        if not exchanges and qso.verdict.endswith("busted-exchange"):
            why = [words.say(f"verdict-{qso.verdict}").capitalize() + "."]
        return Loss(qso, " ".join([*why, *map(words.explain, station.notes.get(qso, ()))]))

    counted = set(station.counted)
    lost = [qso for qso in station.qsos if qso not in counted]
    remarks = [told(qso) for qso in station.qsos if qso in counted and qso in station.notes]
    causes = Counter(qso.verdict for qso in lost).most_common()
    return Report(station, results.claimed(station), list(map(told, lost)), causes, remarks)


def report_letter(station: Station, results: Results, words: Words) -> tuple[Draft, str]:
    """The letter, and the whole log with its verdicts to attach to it."""
    tables = {
        name: [s for s in results.tables[name] if s.places[name] <= _LEADERS or s is station]
        for name in station.places
    }
    report = report_on(station, results, words)
    text = words.render("report.txt", report=report, results=results, tables=tables)
    subject = words.say("subject-report", call=station.call, contest=results.contest)
    return Draft(subject, text), words.render(
        "checked-log.txt", station=station, multipliers=results.scorer.new_multipliers(station)
    )


def corrected(
    draft: Draft, before: Standing, after: Standing, lines_differ: bool, words: Words
) -> Draft:
    """A report that takes the place of one already sent. It opens with what changed."""
    changes = words.render("correction.txt", before=before, after=after, lines_differ=lines_differ)
    subject = words.say("subject-corrected", subject=draft.subject)
    return replace(draft, subject=subject, text=f"{changes}\n{draft.text}")


def _reason(qso: Qso, station: Station, results: Results, words: Words) -> str:
    if qso.cause in (BY_JUDGE, "impossible"):
        return words.say(f"why-{qso.cause}")
    listener_code = f"why-listener-{qso.verdict}"
    has_own_words = qso.verdict in ("dupe", "busted-exchange", "not-in-log", "no-log")
    code = listener_code if station.category.listener and has_own_words else f"why-{qso.verdict}"
    return words.say(code, qso=qso, other=qso.partner, contest=results.contest)
