"""A station's score: points, part credit, bonuses, penalties and multipliers."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import compress
from operator import attrgetter

from robot.errors import note
from robot.judging.conditions import applies
from robot.judging.model import Station, rounded, within
from robot.judging.pricing import Pricer
from robot.judging.qso_facts import Things
from robot.judging.selecting import Selector, without
from robot.logs.model import Qso
from robot.radio.atlas import Atlas, Qth
from robot.rules.contest import Contest
from robot.rules.prices import Bonus, Multiplier, PartCredit
from robot.rules.vocabulary import Qsos


class Scorer:
    def __init__(self, contest: Contest, atlas: Atlas, qths: Mapping[str, Qth]) -> None:
        self._contest = contest
        self.things = Things(contest, atlas, qths)
        selector = Selector(self.things)
        self._pricer = Pricer(contest, self.things, selector)
        self._credit: dict[str, PartCredit] = dict(contest.part_credit.items())
        self.select, self.possible = selector.select, self.things.possible

    def score(self, station: Station) -> None:
        contest, counted = self._contest, station.counted
        self._pricer.price(station, counted)
        self._give_part_credit(station)
        for bonus in contest.bonuses:
            if (bonus.each or bonus.after_multipliers) and applies(bonus, station, contest):
                self._give_bonus(bonus, station)
        self._penalise(station)
        station.points = sum(map(attrgetter("points"), counted)) - station.penalty
        station.multipliers = self.multipliers(station, counted)
        factors = (it for it in contest.score_factors if applies(it, station, contest))
        station.factor = math.prod((Fraction(str(it.times)) for it in factors), start=Fraction(1))

    def multipliers(self, station: Station, qsos: Sequence[Qso]) -> int | None:
        """None for an entrant whom no rule gives any: the points then stand alone."""
        counts = [rule.weight * len(firsts) for rule, firsts in self._multiplying(station, qsos)]
        return sum(counts) if counts else None

    def new_multipliers(self, station: Station) -> dict[Qso, list[str]]:
        """What each line brought, for the checked log."""
        brought: dict[Qso, list[str]] = {}
        counted = [] if station.category.listener else station.counted
        for rule, firsts in self._multiplying(station, counted):
            for qso, thing in zip(firsts, self.things.theirs(rule.each, firsts), strict=True):
                brought.setdefault(qso, []).append(thing + f" ×{rule.weight}" * (rule.weight > 1))
        return brought

    def count(self, condition: Qsos, station: Station) -> int:
        """Counted QSOs that fit. A listener's line fits if either station heard does."""
        if not station.category.listener:
            return len(self.select(condition, station.counted))
        both_ways = ([qso, qso.turned()] for qso in station.counted)
        return sum(bool(self.select(condition, sides)) for sides in both_ways)

    def _give_part_credit(self, station: Station) -> None:
        for qso in station.counted if self._credit else ():
            if rule := self._credit.get(qso.verdict):
                whole, share = qso.points, Fraction(rule.percent or 0, 100)
                qso.points = rounded(whole, share) if rule.value is None else min(rule.value, whole)
                station.note(qso, note("part-credit", points=qso.points, whole=whole))

    def _give_bonus(self, rule: Bonus, station: Station) -> None:
        """Part credit does not cut these, so a line with it says what it got on top."""
        counted = station.counted
        qsos = self._firsts(rule, counted) if rule.each else self.select(rule.qsos, counted)
        for qso, points in zip(qsos, self._pricer.prices(rule, qsos), strict=True):
            if rule.after_multipliers:
                station.extra += points
                station.note(qso, note("bonus-at-the-end", points=points))
                continue
            qso.points += points
            if qso.verdict in self._credit:
                station.note(qso, note("bonus-on-top", points=points))

    def _penalise(self, station: Station) -> None:
        """A lost QSO is priced as it was logged."""
        times: dict[str, float] = dict(self._contest.penalties.items())
        penalised = times.keys() - self._credit.keys()
        lost = [qso for qso in station.qsos if qso.verdict in penalised] if penalised else []
        self._pricer.price(station, lost)
        for qso in lost:
            whole, penalty = qso.points, rounded(qso.points, Fraction(str(times[qso.verdict])))
            qso.points, station.penalty = -penalty, station.penalty + penalty
            if penalty:
                station.note(
                    qso, note("penalty", times=times[qso.verdict], whole=whole, points=penalty)
                )

    def _multiplying(
        self, station: Station, qsos: Sequence[Qso]
    ) -> Iterator[tuple[Multiplier, list[Qso]]]:
        for rule in self._contest.multipliers:
            if applies(rule, station, self._contest):
                yield rule, self._firsts(rule, qsos)

    def _firsts(self, rule: Bonus | Multiplier, qsos: Sequence[Qso]) -> list[Qso]:
        """The first QSO with each thing in each scope."""
        assert rule.each
        qsos = self.select(rule.qsos, qsos)
        if self._credit:
            qsos = without(qsos, [qso for qso in qsos if not self._brings(rule.each, qso)])
        qsos = qsos[::-1]  # backwards, so that the earliest is kept
        things = list(self.things.theirs(rule.each, qsos))
        qsos = list(compress(qsos, things))
        keys = zip(filter(None, things), map(within(rule.per), qsos), strict=True)
        return list(dict(zip(keys, qsos, strict=True)).values())

    def _brings(self, thing: str, qso: Qso) -> bool:
        """Whether a QSO with part credit may bring this thing."""
        rule = self._credit.get(qso.verdict)
        if not rule or rule.multipliers != "if-right":
            return not rule or rule.multipliers == "kept"
        theirs, ours = self.things.theirs, self.things.ours
        return not qso.partner or list(theirs(thing, [qso])) == list(ours(thing, [qso.partner]))
