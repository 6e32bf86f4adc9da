"""What a QSO is worth by itself."""

from collections.abc import Sequence
from fractions import Fraction

from robot.judging.conditions import applies
from robot.judging.model import Station, rounded
from robot.judging.qso_facts import Things
from robot.judging.selecting import Selector, without
from robot.logs.model import Qso
from robot.memo import shared
from robot.rules.contest import Contest
from robot.rules.prices import PointsTable, Price

_CIRCLE = 360


class Pricer:
    def __init__(self, contest: Contest, things: Things, selector: Selector) -> None:
        self._contest, self._things, self._select = contest, things, selector.select

    def price(self, station: Station, qsos: Sequence[Qso]) -> None:
        """Set `points`: the first rule that fits, times the factors, plus each QSO's bonuses."""
        contest, unpriced = self._contest, qsos
        for rule in contest.points:
            if unpriced and applies(rule, station, contest):
                priced = self._select(rule.qsos, unpriced)
                self._add(rule, priced)
                unpriced = without(unpriced, priced) if len(priced) < len(unpriced) else ()
        factors: dict[Qso, Fraction] = {}
        for factor in contest.factors:
            if applies(factor, station, contest):
                times = Fraction(str(factor.times))
                for qso in self._select(factor.qsos, qsos):
                    factors[qso] = factors[qso] * times if qso in factors else times
        for qso, times in factors.items():
            qso.points = shared(rounded(qso.points, times))
        for bonus in contest.bonuses:
            if not (bonus.each or bonus.after_multipliers) and applies(bonus, station, contest):
                self._add(bonus, self._select(bonus.qsos, qsos))

    def prices(self, rule: Price, qsos: Sequence[Qso]) -> list[int]:
        if not rule.measures:
            return [rule.value] * len(qsos)
        return [rule.value * measure for measure in self._measures(rule, qsos)]

    def _add(self, rule: Price, qsos: Sequence[Qso]) -> None:
        for qso, price in zip(qsos, self.prices(rule, qsos), strict=True):
            qso.points = shared(qso.points + price)

    def _measures(self, rule: Price, qsos: Sequence[Qso]) -> list[int]:
        """What each QSO's `value` is multiplied by: 0 where that is missing or impossible."""
        things = self._things
        if rule.per_km:
            added = self._contest.distance.add_km
            return [0 if km is None else km + added for km in things.kilometres(qsos)]
        if rule.per_ring:
            return [ring or 0 for ring in things.rings(qsos)]
        if rule.table:
            return self._look_up(rule.table, qsos)
        name = rule.times_received or rule.times_difference or ""
        kind = things.kind(name)
        theirs = map(kind.number, things.theirs(name, qsos))
        if rule.times_received:
            return [abs(number or 0) for number in theirs]
        ours = map(kind.number, things.ours(name, qsos))
        gaps = [
            0 if a is None or b is None else abs(a - b) for a, b in zip(ours, theirs, strict=True)
        ]
        return [min(gap, _CIRCLE - gap) for gap in gaps] if kind.base == "longitude" else gaps

    def _look_up(self, table: PointsTable, qsos: Sequence[Qso]) -> list[int]:
        cells = {
            (ours, theirs): points
            for ours, row in zip(table.headings, table.rows, strict=True)
            for theirs, points in zip(table.headings, row, strict=True)
        }
        pairs = zip(
            self._things.ours(table.by, qsos), self._things.theirs(table.by, qsos), strict=True
        )
        return [cells.get((ours.upper(), theirs.upper()), 0) for ours, theirs in pairs]
