"""The cross-check: pairing each line with at most one line of the other station's log.

Three passes, each over the lines still unpaired: both calls right; one call busted; both calls
and exchanges right but the band, the mode or the time different. `docs/judging.md` has the rules.
"""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence

from rapidfuzz.distance import Levenshtein

from robot.judging.pool import Offer, Pool
from robot.logs.model import Qso, Verdict
from robot.memo import Memo
from robot.radio.calls import base_call
from robot.rules.counting import CrossCheck

Pair = tuple[Qso, Qso]
_NO_LINES = Pool(())
_AS_PARTNER: dict[Verdict, Verdict] = {
    "busted-call": "partner-busted-call",
    "busted-exchange": "partner-busted-exchange",
}


def cross_check(qsos: Sequence[Qso], senders: Collection[str], rules: CrossCheck) -> None:
    """Set `partner` and `cross_check` on readable lines, given in an order fixed by their calls."""
    pairing = _Pairing(rules, senders)
    pairing.pair_by_calls(qsos)
    unpaired = [qso for qso in qsos if not qso.partner]
    pairing.pair_busted_calls(unpaired)
    pairing.pair_mismatches(unpaired)
    unpaired = [qso for qso in unpaired if not qso.partner]
    enough = (rules.credited_in_logs or 0) if rules.no_log == "credited" else math.inf
    logs = Counter(call for call, _ in {(qso.call, qso.log.call) for qso in unpaired if enough})
    for qso in unpaired:
        without_log: Verdict = "unchecked" if logs[qso.call] >= enough else "no-log"
        qso.cross_check = "not-in-log" if qso.call in senders else without_log


def is_near(one: str, other: str) -> bool:
    """Whether one call is likely a miscopy of the other."""
    return Levenshtein.distance(one, other, score_cutoff=2) <= 2 or (
        ("/" in one or "/" in other) and base_call(one) == base_call(other)
    )


class _Pairing:
    def __init__(self, rules: CrossCheck, senders: Collection[str]) -> None:
        self._senders = senders
        self._tolerance = rules.minutes
        self._by_mode = rules.compare_modes
        self._both_lose = rules.loser == "both"

    def pair_by_calls(self, qsos: Iterable[Qso]) -> None:
        """A station at a time: one table of all QSOs would be slow and a third of the memory."""
        by_later_call: dict[str, list[Qso]] = {call: [] for call in self._senders}
        for qso in qsos:
            own, call = qso.log.call, qso.call
            if call in by_later_call:
                by_later_call[call if call > own else own].append(qso)
        for station, lines in by_later_call.items():
            self._pair_with(station, lines)

    def _pair_with(self, station: str, qsos: Iterable[Qso]) -> None:
        by_mode, tolerance = self._by_mode, self._tolerance
        meetings: defaultdict[Hashable, list[Qso]] = defaultdict(list)
        for qso in qsos:
            other = qso.log.call if qso.call == station else qso.call
            meetings[other, qso.band, by_mode and qso.mode].append(qso)
        for lines in meetings.values():
            first, last = lines[0], lines[-1]
            if first.call == last.call:  # all from one log
                continue
            if len(lines) > 2:
                for pair in self._pair_repeats(lines):
                    self._settle(*pair)
            elif -tolerance <= first.minute - last.minute <= tolerance:
                first.partner, last.partner = last, first
                if first.sent == last.received and first.received == last.sent:
                    first.cross_check = last.cross_check = "ok"
                else:
                    self._settle(first, last)

    def _pair_repeats(self, lines: list[Qso]) -> list[Pair]:
        theirs = Pool(qso for qso in lines if qso.call != lines[0].call)
        return _pair_best_first(
            [qso for qso in lines if qso.call == lines[0].call],
            lambda qso: theirs.best(qso.minute, qso.received, qso.sent, self._tolerance, 2),
        )

    def pair_busted_calls(self, unpaired: Sequence[Qso]) -> None:
        seekers = self._naming_a_sender(unpaired)
        by_minute: defaultdict[Hashable, list[Qso]] = defaultdict(list)
        for qso in unpaired:
            by_minute[qso.log.call, qso.band, self._mode(qso), qso.minute].append(qso)

        def near_lines(key: tuple[str, Hashable]) -> Pool:
            right_call, moment = key
            near = [qso for qso in by_minute[moment] if is_near(qso.call, right_call)]
            return Pool(near) if near else _NO_LINES

        pools = Memo(near_lines)

        def best(qso: Qso) -> Offer | None:
            minutes = range(qso.minute - self._tolerance, qso.minute + self._tolerance + 1)
            moments = [(qso.call, qso.band, self._mode(qso), minute) for minute in minutes]
            offers = [
                pools[qso.log.call, moment].best(
                    qso.minute, qso.received, qso.sent, self._tolerance, 1
                )
                for moment in moments
                if moment in by_minute
            ]
            return min(filter(None, offers), key=lambda offer: offer.rank, default=None)

        for pair in _pair_best_first(seekers, best):
            self._settle(*pair)

    def pair_mismatches(self, unpaired: Sequence[Qso]) -> None:
        mutual = self._naming_a_sender(unpaired)
        # Only lines whose mirror image exists can pair, and those are few.
        seen = {(qso.log.call, qso.call, qso.sent, qso.received) for qso in mutual}
        mutual = [q for q in mutual if (q.call, q.log.call, q.received, q.sent) in seen]
        self._pair_agreeing_in(mutual, self._mode, self._tolerance, "band-mismatch")
        self._pair_agreeing_in(mutual, lambda qso: qso.band, self._tolerance, "mode-mismatch")
        self._pair_agreeing_in(mutual, lambda q: (q.band, self._mode(q)), math.inf, "time-mismatch")

    def _pair_agreeing_in(
        self,
        qsos: Sequence[Qso],
        same: Callable[[Qso], Hashable],
        tolerance: float,
        verdict: Verdict,
    ) -> None:
        ours = [qso for qso in qsos if not qso.partner and qso.log.call < qso.call]
        theirs: defaultdict[Hashable, list[Qso]] = defaultdict(list)
        for qso in qsos:
            if not qso.partner and qso.log.call > qso.call:
                theirs[qso.call, qso.log.call, same(qso)].append(qso)
        pools: Memo[Hashable, Pool] = Memo(lambda key: Pool(theirs[key]))

        def best(qso: Qso) -> Offer | None:
            key = qso.log.call, qso.call, same(qso)
            if key not in theirs:
                return None
            return pools[key].best(qso.minute, qso.received, qso.sent, tolerance, 0)

        for one, other in _pair_best_first(ours, best):
            one.cross_check = other.cross_check = verdict

    def _naming_a_sender(self, qsos: Iterable[Qso]) -> list[Qso]:
        return [
            q for q in qsos if not q.partner and q.call in self._senders and q.call != q.log.call
        ]

    def _mode(self, qso: Qso) -> str:
        return qso.mode if self._by_mode else ""

    def _settle(self, one: Qso, other: Qso) -> None:
        fault, others_fault = _fault(one, other), _fault(other, one)
        one.cross_check = fault or self._suffering(others_fault)
        other.cross_check = others_fault or self._suffering(fault)

    def _suffering(self, partners_fault: Verdict | None) -> Verdict:
        return _AS_PARTNER[partners_fault] if partners_fault and self._both_lose else "ok"


def _fault(qso: Qso, partner: Qso) -> Verdict | None:
    if qso.call != partner.log.call:
        return "busted-call"
    return "busted-exchange" if qso.received != partner.sent else None


def _pair_best_first(seekers: Sequence[Qso], best: Callable[[Qso], Offer | None]) -> list[Pair]:
    """Pair by fewest miscopies, then smallest time gap, earliest time, and lowest line numbers.

    Each seeker bids for its best counterpart, and bids again if that one is taken first.
    """
    bids: list[tuple[int, int, int, int, int, Qso]] = []

    def bid(index: int) -> None:
        qso = seekers[index]
        if offer := best(qso):
            miscopies, gap, other = offer
            times, lines = qso.minute + other.minute, qso.line + other.line
            heapq.heappush(bids, (miscopies, gap, times, lines, index, other))

    for index in range(len(seekers)):
        bid(index)
    pairs = []
    while bids:
        *_, index, other = heapq.heappop(bids)
        qso = seekers[index]
        if qso.partner:
            continue
        if other.partner:
            bid(index)
        else:
            qso.partner, other.partner = other, qso
            pairs.append((qso, other))
    return pairs
