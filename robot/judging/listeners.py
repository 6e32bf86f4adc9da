"""Listeners' logs: each line is looked up in the logs of the two stations heard."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import compress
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
    right: tuple[bool, bool]  # whether each station's exchange was copied right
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
        right = line.sent == offer.qso.sent, line.received == offer.qso.received
        identity = frozenset((original, original.partner or original))
        return Heard(identity, right, offer.qso)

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
    return Heard(line, (True, bool(line.received)), None)


def judge_listener(station: Station, contest: Contest, look_up: LookUp) -> None:
    """Fill in a listener's verdicts, its `counted`, and the sides of each line that earn."""
    repeats = _Repeats(contest.listeners or Listeners())
    counted: set[Hashable] = set()
    for line in in_contest(station, contest):
        if line.verdict == "ok":  # by a judge's decision
            station.heard[line] = repeats.priced(line, as_claimed(line))
        elif line.verdict:
            continue
        elif isinstance(heard := look_up(line), str):
            line.verdict = heard
        else:
            line.partner = heard.evidence
            line.verdict, sides = (
                ("dupe", []) if heard.identity in counted else repeats.earn(line, heard)
            )
            if line.verdict == "ok":
                counted.add(heard.identity)
                station.heard[line] = sides
        if line.verdict == "ok":
            station.counted.append(line)


class _Repeats:
    """The contest's rule on a listener's repeats, with what the counted lines have used up."""

    def __init__(self, rules: Listeners) -> None:
        self._rules = rules
        self._scope, self._gap_scope = within(rules.per), within(rules.gap_per)
        self._times: Counter[Hashable] = Counter()
        self._last_minute: dict[Hashable, int] = {}

    def priced(self, line: Qso, heard: Heard) -> list[Qso]:
        """The sides that may earn, each as a QSO with the station whose exchange is right."""
        sides = [line.turned(), replace(line)]
        if self._rules.priced_as == "first-station":
            del sides[1]
        return list(compress(sides, heard.right))

    def earn(self, line: Qso, heard: Heard) -> tuple[Verdict, list[Qso]]:
        """A line's verdict, and the sides that earn. What a counted line uses up is noted."""
        rules = self._rules
        if not (sides := self.priced(line, heard)):
            return "busted-exchange", []
        used: list[Hashable]
        if rules.repeats == "call-earns-once":
            objections = {side: self._objection(side.call, line) for side in sides}
            sides = [side for side, objection in objections.items() if not objection]
            if not sides:
                return ("too-soon" if "too-soon" in objections.values() else "dupe"), []
            used = [side.call for side in sides]
        else:
            calls = [line.own] if rules.priced_as == "first-station" else [line.own, line.call]
            used = [frozenset((line.own, line.call))] if rules.repeats == "pair-once" else [*calls]
            for verdict in ("dupe", "too-soon"):
                if any(self._objection(use, line) == verdict for use in used):
                    return verdict, []
        if rules.priced_as == "listed" and not (
            rules.two_way if len(sides) == 2 else rules.one_way
        ):
            return "busted-exchange", []
        for use in used:
            self._times[use, self._scope(line)] += 1
            self._last_minute[use, self._gap_scope(line)] = line.minute
        return "ok", sides

    def _objection(self, use: Hashable, line: Qso) -> Verdict | None:
        """Why a call, or a pair of calls, may not count in this line."""
        rules = self._rules
        if rules.repeats != "free" and self._times[use, self._scope(line)] >= rules.limit:
            return "dupe"
        last = self._last_minute.get((use, self._gap_scope(line)))
        return "too-soon" if last is not None and line.minute - last < rules.gap_minutes else None
