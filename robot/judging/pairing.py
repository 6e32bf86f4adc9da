"""The cross-check: pairing each line with at most one line of the other station's log.

Three passes, each over the lines still unpaired: both calls right; one call busted; both calls
and exchanges right but the band, the mode or the time different. `docs/judging.md` has the rules.
"""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from operator import attrgetter

from rapidfuzz.distance import Levenshtein

from robot.judging.pool import AnyPool, Offer, pool_of
from robot.logs.model import Qso, Verdict
from robot.memo import Memo
from robot.radio.calls import base_call
from robot.rules.counting import CrossCheck

Pair = tuple[Qso, Qso]
_OWN_CALL = attrgetter("log.call")
_AS_PARTNER: dict[Verdict, Verdict] = {
    "busted-call": "partner-busted-call",
    "busted-exchange": "partner-busted-exchange",
}


def cross_check(logs: Mapping[str, Sequence[Qso]], rules: CrossCheck) -> None:
    """Set `partner` and `cross_check` on readable lines. The logs are in the order of calls."""
    pairing = _Pairing(rules)
    pairing.pair_by_calls(logs)
    unpaired = [qso for lines in logs.values() for qso in lines if not qso.partner and qso.call]
    naming_a_sender = [q for q in unpaired if q.call in logs and q.call != q.log.call]
    pairing.pair_busted_calls(naming_a_sender, unpaired)
    pairing.pair_mismatches([qso for qso in naming_a_sender if not qso.partner])
    unpaired = [qso for qso in unpaired if not qso.partner]
    enough = (rules.credited_in_logs or 0) if rules.no_log == "credited" else math.inf
    naming: Counter[str] = Counter()  # how many logs have each call
    for _, lines in groupby(unpaired, _OWN_CALL):
        naming.update({qso.call for qso in lines})
    for qso in unpaired:
        without_log: Verdict = "unchecked" if naming[qso.call] >= enough else "no-log"
        qso.cross_check = "not-in-log" if qso.call in logs else without_log


def is_near(one: str, other: str) -> bool:
    """Whether one call is likely a miscopy of the other."""
    return Levenshtein.distance(one, other, score_cutoff=2) <= 2 or (
        ("/" in one or "/" in other) and base_call(one) == base_call(other)
    )


class _Pairing:
    def __init__(self, rules: CrossCheck) -> None:
        self._tolerance = rules.minutes
        self._by_mode = rules.compare_modes
        self._both_lose = rules.loser == "both"

    def pair_by_calls(self, logs: Mapping[str, Sequence[Qso]]) -> None:
        """Pair the lines in which both calls are right.

        A station at a time: one table of all QSOs would be slow and a third of the memory.
        """
        waiting: dict[str, list[Qso]] = {call: [] for call in logs}
        by_mode = self._by_mode
        for station, own_lines in logs.items():
            meetings: defaultdict[Hashable, list[Qso]] = defaultdict(list)
            for qso in waiting.pop(station):  # the earlier logs' lines that name it
                meetings[qso.log.call, qso.band, by_mode and qso.mode].append(qso)
            for qso in own_lines:
                if (later := waiting.get(qso.call)) is not None:
                    later.append(qso)
                elif lines := meetings.get((qso.call, qso.band, by_mode and qso.mode)):
                    lines.append(qso)
            self._pair_within(meetings.values())

    def _pair_within(self, meetings: Iterable[list[Qso]]) -> None:
        tolerance = self._tolerance
        for lines in meetings:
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
        theirs = pool_of([qso for qso in lines if qso.call != lines[0].call])
        return _pair_best_first(
            [qso for qso in lines if qso.call == lines[0].call],
            lambda qso: theirs.best(qso.minute, qso.received, qso.sent, self._tolerance, 2),
        )

    def pair_busted_calls(self, seekers: Sequence[Qso], unpaired: Iterable[Qso]) -> None:
        naming: defaultdict[str, list[Qso]] = defaultdict(list)
        for qso in seekers:
            naming[qso.call].append(qso)
        pools: dict[Qso, list[AnyPool]] = {}
        for station, lines in groupby(unpaired, _OWN_CALL):
            pools.update(self._likely_miscopies(naming[station], lines))

        def best(qso: Qso) -> Offer | None:
            offers = [
                pool.best(qso.minute, qso.received, qso.sent, self._tolerance, 1)
                for pool in pools[qso]
            ]
            return min(filter(None, offers), key=attrgetter("rank"), default=None)

        for pair in _pair_best_first([qso for qso in seekers if qso in pools], best):
            self._settle(*pair)

    def _likely_miscopies(
        self, seekers: Iterable[Qso], lines: Iterable[Qso]
    ) -> Iterator[tuple[Qso, list[AnyPool]]]:
        """For each seeker, those of one log's lines that have nearly its call, by the minute."""
        on_air: defaultdict[Hashable, dict[int, list[Qso]]] = defaultdict(dict)
        for qso in lines:
            on_air[qso.band, self._mode(qso)].setdefault(qso.minute, []).append(qso)

        def near_lines(key: tuple[str, Hashable, int]) -> AnyPool | None:
            right_call, where, minute = key
            near = [qso for qso in on_air[where][minute] if is_near(qso.call, right_call)]
            return pool_of(near) if near else None

        pools = Memo(near_lines)
        for qso in seekers:
            where = qso.band, self._mode(qso)
            minutes = range(qso.minute - self._tolerance, qso.minute + self._tolerance + 1)
            busy = filter(on_air[where].__contains__, minutes)
            if found := [pool for minute in busy if (pool := pools[qso.log.call, where, minute])]:
                yield qso, found

    def pair_mismatches(self, seekers: Sequence[Qso]) -> None:
        # Only lines whose mirror image exists can pair, and those are few.
        seen = {(qso.log.call, qso.call, qso.sent, qso.received) for qso in seekers}
        mutual = [q for q in seekers if (q.call, q.log.call, q.received, q.sent) in seen]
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
        pools: Memo[Hashable, AnyPool] = Memo(lambda key: pool_of(theirs[key]))

        def best(qso: Qso) -> Offer | None:
            key = qso.log.call, qso.call, same(qso)
            if key not in theirs:
                return None
            return pools[key].best(qso.minute, qso.received, qso.sent, tolerance, 0)

        for one, other in _pair_best_first(ours, best):
            one.cross_check = other.cross_check = verdict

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
