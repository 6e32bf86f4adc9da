"""Listeners' logs: each line is looked up in the logs of the two stations heard."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from robot.judging.model import Station, within
from robot.judging.pool import Pool
from robot.judging.verdicts import in_contest
from robot.logs.model import Qso, Verdict
from robot.memo import Memo
from robot.rules.contest import Contest
from robot.rules.prices import Listeners


class Heard(NamedTuple):
    """The QSO that a listener's line stands for."""

    identity: Hashable  # the same for both stations' lines of one QSO
    right: list[str]  # the calls whose exchange the listener copied right
    evidence: Qso | None


LookUp = Callable[[Qso], Heard | Verdict]  # gives a verdict if there is no such QSO


class Airwaves:
    """What the transmitting stations logged, as a listener would have heard it."""

    def __init__(self, logs: Mapping[str, Sequence[Qso]], contest: Contest) -> None:
        self._logs = logs
        self._rules = contest.cross_check
        self._by_call = Memo(self._index)
        self._pools = Memo(self._pool)
        self._originals: dict[Qso, Qso] = {}

    def look_up(self, line: Qso) -> Heard | Verdict:
        mode = line.mode if self._rules.compare_modes else ""
        offer = self._pools[line.own, line.call, line.band, mode].best(
            line.minute, line.sent, line.received, self._rules.minutes, 2
        )
        if not offer:
            sent_a_log = line.own in self._logs or line.call in self._logs
            return "not-in-log" if sent_a_log else "no-log"
        original = self._originals[offer.qso]
        copied = (
            (line.own, line.sent == offer.qso.sent),
            (line.call, line.received == offer.qso.received),
        )
        identity = frozenset((original, original.partner or original))
        return Heard(identity, [call for call, right in copied if right], offer.qso)

    def _index(self, station: str) -> dict[str, list[Qso]]:
        lines: dict[str, list[Qso]] = {}
        for qso in self._logs.get(station, ()):
            if qso.call:
                lines.setdefault(qso.call, []).append(qso)
        return lines

    def _pool(self, key: tuple[str, str, str, str]) -> Pool:
        first, second, band, mode = key
        on_air = []
        for station, other in ((first, second), (second, first)):
            for qso in self._by_call[station].get(other, ()):
                if qso.band == band and mode in ("", qso.mode):
                    answer = qso.partner.sent if qso.partner else qso.received
                    heard = replace(qso, own=station, received=answer, partner=None)
                    on_air.append(heard if station == first else heard.turned())
                    self._originals[on_air[-1]] = qso
        return Pool(on_air)


def as_claimed(line: Qso) -> Heard:
    """Takes a listener's word for it, for the score before the cross-check."""
    return Heard(line, [line.own, line.call] if line.received else [line.own], None)


def judge_listener(station: Station, contest: Contest, look_up: LookUp) -> None:
    rules = contest.listeners or Listeners()
    scope = within(rules.per)
    counted: set[Hashable] = set()
    tally: Counter[Hashable] = Counter()
    for line in in_contest(station, contest):
        if line.verdict == "ok":  # by a judge's decision
            line.points = rules.two_way if line.received else rules.one_way
        elif line.verdict:
            continue
        elif isinstance(heard := look_up(line), str):
            line.verdict = heard
        else:
            line.partner = heard.evidence
            if heard.identity in counted:
                line.verdict = "dupe"
            elif not heard.right:
                line.verdict = "busted-exchange"
            else:
                line.verdict, line.points = _earn(line, heard.right, rules, tally, scope(line))
            if line.verdict == "ok":
                counted.add(heard.identity)
        if line.verdict == "ok":
            station.counted.append(line)
    station.points = sum(line.points for line in station.counted)


def _earn(
    line: Qso, right: list[str], rules: Listeners, tally: Counter[Hashable], scope: Hashable
) -> tuple[Verdict, int]:
    """Apply the contest's rule on repeats, and note in `tally` what a counted line uses up."""
    uses: list[Hashable] = []
    match rules.repeats:
        case "pair-once":
            uses = [(frozenset((line.own, line.call)), scope)]
        case "call-limited":
            uses = [(line.own, scope), (line.call, scope)]
        case "call-earns-once":
            right = [call for call in right if tally[call, scope] < rules.limit]
            uses = [(call, scope) for call in right]
    if not right or any(tally[use] >= rules.limit for use in uses):
        return "dupe", 0
    points = rules.two_way if len(right) == 2 else rules.one_way
    if not points:
        return "busted-exchange", 0
    tally.update(uses)
    return "ok", points
