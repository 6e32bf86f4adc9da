"""A log's fault as a finding: what it costs, and the decision that mends it."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from robot.errors import note, warning
from robot.judging.clocks import hours_fast
from robot.judging.faults import Fault
from robot.judging.model import COUNTED, Finding, FindingCode, Remedy, Station
from robot.logs.model import Qso, readable
from robot.rules.contest import Contest

_CODES: dict[str, FindingCode] = {
    "clock": "clock",
    "call": "own-call",
    "band": "band",
    "mode": "mode",
}


def report_fault(fault: Fault, contest: Contest) -> None:
    """Add it to its station's findings, once every log has its verdicts."""
    station, (field, logged, copied) = fault.station, fault.difference
    code, partners_lines = _CODES.get(field, "own-exchange"), _lost(fault.pairs.values())
    cost = {
        "file": fault.file.file if fault.file else "",
        "partners": len(fault.partners),
        "lost": len(_lost(fault.pairs)),
        "lost_by_partners": len(partners_lines),
        "losers": sorted({qso.log.call for qso in partners_lines}),
    }
    facts = {"logged": logged, "copied": copied, "minutes": fault.minutes_fast, "cost": cost}
    problem = warning(f"finding-{code}", field=field, **facts)
    if not station.entry.is_dismissed(code):
        for qso in partners_lines:
            fault.stations[qso.log.call].note(qso, note("others-fault", call=station.call))
    # What follows from a wrong own age or locator is no second finding.
    others = [
        finding for finding in station.findings if finding.problem.facts.get("sent") != logged
    ]
    station.findings = [*others, Finding(code, problem, _remedy(fault, contest))]


def findings_for_judges(station: Station, contest: Contest) -> list[Finding]:
    """A station's findings, and a wrong clock that only its own log shows."""
    findings = list(station.findings)
    hours = hours_fast(readable(station.qsos), contest)
    if hours and not any(finding.code == "clock" for finding in findings):
        entry = {"contest": contest.name, "call": station.call}
        shift = Remedy("shift", entry, {"hours": str(-hours)})
        findings.insert(0, Finding("clock", warning("clock", hours=hours), shift))
    return findings


def _lost(lines: Iterable[Qso]) -> list[Qso]:
    return [
        qso
        for qso in lines
        if qso.verdict not in COUNTED and qso.verdict not in ("dupe", "tour-dropped")
    ]


def _remedy(fault: Fault, contest: Contest) -> Remedy | None:
    station, (field, logged, copied) = fault.station, fault.difference
    files = {qso.log for qso in fault.pairs}
    band = fault.file.band if fault.file else ""
    if fault.file and not band:
        return None
    entry = {"contest": contest.name, "call": station.call}
    if field == "clock":  # a later shift replaces an earlier one
        minutes = station.shifts.get(next(iter(fault.pairs)).log, 0) - fault.minutes_fast
        return Remedy("shift", entry, {"minutes": str(minutes), "band": band}) if minutes else None
    correction = entry | {"field": field, "value": copied}
    if field == "call":
        return Remedy("correct", correction)
    if fault.throughout or len(files) > 1:
        return Remedy("correct", correction, {"was": logged, "band": band})
    if len(station.entry.logs) > 1:
        band = files.pop().band or band
    lines = ",".join(_spans(qso.line for qso in fault.pairs))
    return Remedy("correct", correction, {"was": logged, "band": band, "lines": lines})


def _spans(numbers: Iterable[int]) -> Iterator[str]:
    for _, run in groupby(enumerate(sorted(set(numbers))), lambda pair: pair[1] - pair[0]):
        first, *rest = (number for _, number in run)
        yield f"{first}-{rest[-1]}" if rest else str(first)
