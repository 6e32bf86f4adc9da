"""The one mistake that runs through a log, told by what its partners agree on."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from statistics import median_low

from robot.errors import note
from robot.judging.disputes import CLOCK, Difference, Disputes
from robot.judging.model import Station
from robot.logs.model import Log, Qso
from robot.rules.contest import Contest

_LEAST_QSOS, _LEAST_PARTNERS = 3, 2
_LEAST_SHARE = 3  # a fault is in more than a third of the lines that it could touch


@dataclass(frozen=True)
class Fault:
    station: Station
    difference: Difference
    pairs: dict[Qso, Qso]  # the lines that show it, each with the partner's
    file: Log | None  # if it is in one of several files only
    throughout: bool  # no line that it could touch is confirmed as it stands
    stations: Mapping[str, Station]  # all, by call

    @property
    def minutes_fast(self) -> int:
        return median_low(qso.minute - other.minute for qso, other in self.pairs.items())

    @property
    def partners(self) -> set[str]:
        return {other.log.call for other in self.pairs.values()}


def faults_of(stations: Sequence[Station], disputes: Disputes, contest: Contest) -> list[Fault]:
    """Find each log's faults. Of two sides, the one that more partners contradict is to blame."""
    shown: defaultdict[tuple[str, Difference], list[Qso]] = defaultdict(list)
    for qso in disputes.other:
        for difference in disputes.differences(qso):
            if difference.field:
                shown[qso.log.call, difference].append(qso)
    by_call, search = (
        {station.call: station for station in stations},
        _Search(stations, disputes, contest),
    )
    often = [(key, lines) for key, lines in shown.items() if len(lines) >= _LEAST_QSOS]
    suspected = [
        fault
        for (call, difference), lines in sorted(often)
        for fault in search.faults(by_call[call], difference, lines)
    ]
    faults: list[Fault] = []
    explained: set[Qso] = set()
    for fault in sorted(suspected, key=lambda fault: -len(fault.partners)):
        if len(fault.pairs.keys() - explained) >= _LEAST_QSOS:
            faults.append(fault)
            explained.update(fault.pairs.values())
    # A correction names its lines, and misses those that a partner's own fault hid at the time.
    unfound = shown.keys() - {(fault.station.call, fault.difference) for fault in faults}
    corrected = [
        (call, shown_as) for call, shown_as in unfound if _was_corrected(by_call[call], shown_as)
    ]
    for call, difference in sorted(corrected):
        lines = shown[call, difference]
        pairs = {qso: disputes.other[qso] for qso in lines if qso not in explained}
        if pairs and len({qso.log for qso in pairs}) == 1:
            faults.append(Fault(by_call[call], difference, pairs, None, False, by_call))
    return faults


def _was_corrected(station: Station, difference: Difference) -> bool:
    correction = f"{difference.field} {difference.copied}"
    return difference.field in ("band", "mode") and any(
        decision.value == correction for decision in station.entry.decided("correct")
    )


def spare_partners(
    faults: Sequence[Fault], stations: Sequence[Station], disputes: Disputes, contest: Contest
) -> None:
    """Confirm each partner's line that has nothing against it but the other log's faults."""
    by_call, known = (
        {station.call: station for station in stations},
        {(f.station, f.difference) for f in faults},
    )
    both_lose = contest.cross_check.loser == "both"
    for fault in faults:
        spared = [
            other
            for qso, other in fault.pairs.items()
            if all((fault.station, difference) in known for difference in disputes.differences(qso))
            and not (both_lose and disputes.has_miscopied(qso))
        ]
        if fault.difference == CLOCK:
            spared += _met_once_shifted(fault, by_call, contest)
        for other in spared:
            if other.cross_check != "ok":
                other.cross_check = "ok"
                by_call[other.log.call].note(other, note("spared", call=fault.station.call))


def _met_once_shifted(
    fault: Fault, by_call: Mapping[str, Station], contest: Contest
) -> Iterator[Qso]:
    """The partners' lines that a right clock would confirm, even if now paired otherwise."""
    fast, tolerance = fault.minutes_fast, contest.cross_check.minutes
    for qso in fault.station.qsos:
        if fault.file in (None, qso.log) and qso.call in by_call:
            yield from (
                other
                for other in by_call[qso.call].qsos
                if other.call == fault.station.call
                and (other.band, other.mode) == (qso.band, qso.mode)
                and (other.sent, other.received) == (qso.received, qso.sent)
                and abs(qso.minute - fast - other.minute) <= tolerance
            )


class _Search:
    def __init__(self, stations: Sequence[Station], disputes: Disputes, contest: Contest) -> None:
        self._stations = {station.call: station for station in stations}
        self._disputes, self._contest = disputes, contest

    def faults(self, station: Station, difference: Difference, lines: list[Qso]) -> Iterator[Fault]:
        """The fault of a whole entry, or else one for each of its files that has it."""
        other = self._disputes.other
        if difference == CLOCK and len(lines := self._steadily_off(lines)) < _LEAST_QSOS:
            return
        pairs = {qso: other[qso] for qso in lines}
        at_stake = (q for q in self._at_stake(station, difference) if q.partner or q in other)
        # In a lone file, so many checked lines already show that these few are not the rule.
        enough = _LEAST_SHARE * len(lines) if len(station.entry.logs) == 1 else None
        checked = list(islice(at_stake, enough))
        if len(checked) == enough:
            return
        wrong_in = Counter(qso.log for qso in lines)
        checked_in = Counter(qso.log for qso in checked)
        has_a_sound_file = any(
            count > 1 and wrong_in[log] < count / 2 for log, count in checked_in.items()
        )
        by_file = len(checked_in) > 1 and has_a_sound_file and difference.field != "call"
        files: Sequence[Log | None] = list(wrong_in) if by_file else [None]
        for file in files:
            shown = {qso: theirs for qso, theirs in pairs.items() if file in (None, qso.log)}
            among = [qso for qso in checked if file in (None, qso.log)]
            confirmed = any(qso not in other for qso in among)
            fault = Fault(station, difference, shown, file, not confirmed, self._stations)
            if _is_the_rule(fault, among):
                yield fault

    def _steadily_off(self, lines: list[Qso]) -> list[Qso]:
        """The lines that one shift would bring within the tolerance."""
        gaps = [qso.minute - self._disputes.other[qso].minute for qso in lines]
        usual, tolerance = median_low(gaps), self._contest.cross_check.minutes
        return [qso for qso, gap in zip(lines, gaps, strict=True) if abs(gap - usual) <= tolerance]

    def _at_stake(self, station: Station, difference: Difference) -> Iterable[Qso]:
        """The lines that say what is disputed."""
        field, logged, _ = difference
        if field in ("clock", "call"):
            return station.qsos
        if field == "band":
            return (qso for qso in station.qsos if qso.band == logged)
        if field == "mode":
            return (qso for qso in station.qsos if qso.mode == logged)
        at, _ = self._contest.layout.places_of(field)[0]
        if logged:
            return (qso for qso in station.qsos if qso.call and qso.sent[at] == logged)
        return (q for q in station.qsos if q.call and not self._disputes.steady(at, q.sent[at]))


def _is_the_rule(fault: Fault, checked: Sequence[Qso]) -> bool:
    """Whether a fault runs through a log.

    Less is asked of a band or mode: a logger that stayed on one is right in part.
    """
    share = _LEAST_SHARE if fault.difference.field in ("band", "mode") else 2
    return (
        len(fault.pairs) >= _LEAST_QSOS
        and share * len(fault.pairs) > len(checked)
        and len(fault.partners) >= _LEAST_PARTNERS
        and 2 * len(fault.partners) > len({qso.call for qso in checked})
    )
