"""The limits on operating: time on the air, and band changes."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence

from robot.errors import Problem, warning
from robot.judging.conditions import applies
from robot.judging.model import Station
from robot.logs.model import Qso, Verdict
from robot.rules.contest import Contest
from robot.rules.counting import BandChanges, TimeLimit

Breach = tuple[Qso, Problem]


def breaches_of(station: Station, lines: Sequence[Qso], contest: Contest) -> dict[Qso, Verdict]:
    """The lines that are lost. They and those that are only flagged get a note of why.

    `lines` are those in the contest's period, in time order.
    """
    lost: dict[Qso, Verdict] = {}
    rules: list[TimeLimit | BandChanges] = [*contest.time_limits, *contest.band_changes]
    for rule in (limit for limit in rules if applies(limit, station, contest)):
        verdict: Verdict = "time-limit" if isinstance(rule, TimeLimit) else "band-change-limit"
        if isinstance(rule, TimeLimit):
            found = list(_overtime(lines, rule))
        else:
            on_bands = [qso for qso in lines if qso.band in contest.schedule[qso.minute].bands]
            found = list(_changes(on_bands, rule))
        for qso, why in found:
            station.note(qso, why)
            if rule.beyond == "lost":
                lost.setdefault(qso, verdict)
        if found:
            station.flags.append(_summary(found, rule))
    return lost


def _summary(found: Sequence[Breach], rule: TimeLimit | BandChanges) -> Problem:
    last, lost = found[-1][1], rule.beyond == "lost"
    if isinstance(rule, BandChanges) and rule.per == "contest" and "change" in last.facts:
        return warning("band-changes", changes=last.facts["change"], limit=rule.at_most, lost=lost)
    lines = sorted({qso.line for qso, _ in found})
    code = "overtime" if isinstance(rule, TimeLimit) else "band-rule-broken"
    return warning(code, count=len(lines), first=lines[0], lost=lost)


def _overtime(lines: Sequence[Qso], rule: TimeLimit) -> Iterator[Breach]:
    """The lines past the operating time.

    Time runs from one QSO to the next, unless they are a whole break apart.
    """
    used = 0
    for earlier, qso in zip([*lines[:1], *lines], lines, strict=False):
        gap = qso.minute - earlier.minute
        used += gap if gap < rule.break_minutes else 0
        if used >= rule.hours * 60:
            yield (
                qso,
                warning("past-the-time", used=used, hours=rule.hours, rest=rule.break_minutes),
            )


def _changes(lines: Iterable[Qso], rule: BandChanges) -> Iterator[Breach]:
    by_transmitter: dict[str, list[Qso]] = {}
    for qso in lines:
        by_transmitter.setdefault(qso.transmitter if rule.each_transmitter else "", []).append(qso)
    for own in by_transmitter.values():
        if rule.stay_minutes:
            yield from _too_soon(own, rule.stay_minutes)
        if rule.at_most is not None:
            yield from _too_many(own, rule)


def _too_soon(lines: Sequence[Qso], minutes: int) -> Iterator[Breach]:
    """The lines that leave a band too early.

    The stay starts with the first QSO on a band. A QSO that breaks it starts none.
    """
    arrival = lines[0]
    for qso in lines:
        if qso.band == arrival.band:
            continue
        if qso.minute - arrival.minute >= minutes:
            arrival = qso
        else:
            stayed = qso.minute - arrival.minute
            yield qso, warning("left-too-soon", band=arrival.band, stayed=stayed, minutes=minutes)


def _too_many(lines: Sequence[Qso], rule: BandChanges) -> Iterator[Breach]:
    """Every line from the change that is one too many, to the end of its hour, tour or contest."""
    changes: Counter[Hashable] = Counter()
    band = lines[0].band
    for qso in lines:
        scope = {"hour": qso.minute // 60, "tour": qso.tour, "contest": 0}[rule.per]
        if qso.band != band:
            changes[scope] += 1
        band = qso.band
        if changes[scope] > (rule.at_most or 0):
            yield (
                qso,
                warning(
                    "past-the-changes", change=changes[scope], limit=rule.at_most, per=rule.per
                ),
            )
