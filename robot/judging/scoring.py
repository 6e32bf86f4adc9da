"""A station's score: points, part credit, bonuses, penalties and multipliers."""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import compress
from operator import attrgetter

from robot.errors import note
from robot.judging.conditions import applies
from robot.judging.model import Station, rounded, within
from robot.judging.pricing import Pricer
from robot.judging.qso_facts import Things
from robot.judging.selecting import Selector, without
from robot.judging.senders import Senders
from robot.logs.model import Qso
from robot.radio.atlas import Atlas
from robot.radio.calls import base_call
from robot.rules.contest import Contest
from robot.rules.prices import OWN, Bonus, Listeners, Multiplier, Once, PartCredit
from robot.rules.vocabulary import Need, Qsos

Firsts = dict[tuple[str, Hashable], Qso]  # for each thing in each scope, the QSO that brought it


class Scorer:
    def __init__(self, contest: Contest, atlas: Atlas, senders: Senders) -> None:
        self._contest = contest
        self.things = Things(contest, atlas, senders)
        selector = Selector(self.things, contest)
        self._pricer = Pricer(contest, self.things, selector)
        self._credit: dict[str, PartCredit] = dict(contest.part_credit.items())
        self.select, self.possible = selector.select, self.things.possible

    def score(self, station: Station) -> None:
        """Fill in the points and totals of a station whose lines have their verdicts."""
        if best := station.group.best_tours or self._contest.best_tours:
            self._drop_tours_beyond(best, station)
        self._score(station)

    def result_among(self, qsos: Iterable[Qso], station: Station) -> Station:
        """What a station scores with these of its lines alone. The lines stay as they are."""
        copies = {qso: replace(qso, points=0) for qso in qsos}
        result = replace(
            station,
            qsos=list(copies.values()),
            counted=[copies[qso] for qso in station.counted if qso in copies],
            heard={copies[qso]: sides for qso, sides in station.heard.items() if qso in copies},
            penalty=0,
            extra=0,
            notes={},
            parts=[],
            part_of=station.whole,
        )
        self._score(result)
        return result

    def new_multipliers(self, station: Station) -> dict[Qso, list[str]]:
        """What each line brought, for the checked log."""
        brought: dict[Qso, list[str]] = {}
        if station.category.listener:
            return brought
        for part in station.in_groups:
            for rule, firsts in self._multiplying(part, part.counted):
                for (thing, _), qso in firsts.items():
                    weighted = f"{thing} ×{rule.weight}" if rule.weight > 1 else thing
                    brought.setdefault(qso, []).append(weighted)
        return brought

    def count(self, condition: Qsos, station: Station) -> int:
        """How many counted QSOs fit. A listener's line fits if either station heard does."""
        return len(self._fitting(condition, station))

    def towards(self, need: Need, station: Station) -> int:
        """How much a station has of what a need counts."""
        if need.each:
            qsos = self.select(need.qsos, _both_ways(station, station.counted))
            return len(set(self.things.theirs(need.each, qsos)) - {""})
        if need.count == "qsos":
            return self.count(need.qsos, station)
        if "qsos" in need.model_fields_set:
            station = self.result_among(self._fitting(need.qsos, station), station)
        return getattr(station, need.count) or 0

    def _fitting(self, condition: Qsos, station: Station) -> Sequence[Qso]:
        if not station.category.listener:
            return self.select(condition, station.counted)
        return [qso for qso in station.counted if self.select(condition, [qso, qso.turned()])]

    def _drop_tours_beyond(self, best: int, station: Station) -> None:
        """Keep the tours that score most by themselves; of equal ones, the earlier."""
        tours: dict[int, list[Qso]] = {}
        for qso in station.qsos:
            if qso.tour:
                tours.setdefault(qso.tour, []).append(qso)
        scores = {tour: self.result_among(qsos, station).score for tour, qsos in tours.items()}
        dropped = sorted(tours, key=lambda tour: (-scores[tour], tour))[best:]
        for qso in station.qsos:
            if qso.tour in dropped and qso.verdict in self._contest.penalties:
                qso.verdict = "tour-dropped"
        for qso in station.counted:
            if qso.tour in dropped:
                qso.verdict = "tour-dropped"
        station.counted = [qso for qso in station.counted if qso.tour not in dropped]

    def _score(self, station: Station) -> None:
        contest = self._contest
        if station.category.listener:
            self._price_heard(station)
        else:
            self._pricer.price(station, station.counted)
            self._give_part_credit(station)
            self._give_bonuses(station)
            self._penalise(station)
            rules = (rule for rule in contest.score_factors if applies(rule, station, contest))
            station.factor = math.prod((Fraction(str(r.times)) for r in rules), start=Fraction(1))
        station.points = sum(map(attrgetter("points"), station.counted)) - station.penalty
        station.multipliers = self._multipliers(station, station.counted)
        if contest.score_per:
            station.subtotals = self._subtotals(station)

    def _subtotals(self, station: Station) -> dict[str, int]:
        """The points times the multipliers of each tour, band or mode by itself."""
        counted = set(station.counted)
        scopes: dict[str, list[Qso]] = {}
        for qso in station.qsos:
            if qso in counted or qso.points:
                name = " ".join(str(getattr(qso, part)) for part in self._contest.score_per)
                scopes.setdefault(name, []).append(qso)
        subtotals = {}
        for name, qsos in scopes.items():
            multipliers = self._multipliers(station, [qso for qso in qsos if qso in counted])
            points = max(sum(qso.points for qso in qsos), 0)
            subtotals[name] = points if multipliers is None else points * multipliers
        return subtotals

    def _multipliers(self, station: Station, qsos: Sequence[Qso]) -> int | None:
        """How many multipliers these QSOs give.

        Their number; None for an entrant whom no rule gives any, whose points stand alone.
        """
        if station.category.listener:
            rules = self._contest.listeners
            if not (rules and rules.multipliers):
                return None
            if rules.priced_as == "listed":
                qsos = _both_ways(station, qsos)
            else:
                qsos = [side for line in qsos for side in station.heard[line]]
        counts = [rule.weight * len(firsts) for rule, firsts in self._multiplying(station, qsos)]
        return sum(counts) if counts else None

    def _price_heard(self, station: Station) -> None:
        """Price a listener's lines by how many sides earn, or as QSOs with the stations heard."""
        rules = self._contest.listeners or Listeners()
        if rules.priced_as == "listed":
            for line in station.counted:
                line.points = rules.two_way if len(station.heard[line]) == 2 else rules.one_way
            return
        sides = {line: [replace(side) for side in station.heard[line]] for line in station.counted}
        worked = replace(
            station, counted=[side for both in sides.values() for side in both], notes={}
        )
        self._pricer.price(worked, worked.counted)
        self._give_bonuses(worked)
        station.extra = worked.extra
        for line, both in sides.items():
            line.points = sum(side.points for side in both)

    def _give_bonuses(self, station: Station) -> None:
        for bonus in self._contest.bonuses:
            if (bonus.each or bonus.after_multipliers) and applies(bonus, station, self._contest):
                self._give_bonus(bonus, station)

    def _give_part_credit(self, station: Station) -> None:
        if not self._credit:
            return
        for qso in station.counted:
            if rule := self._credit.get(qso.verdict):
                whole, share = qso.points, Fraction(rule.percent or 0, 100)
                qso.points = rounded(whole, share) if rule.value is None else min(rule.value, whole)
                station.note(qso, note("part-credit", points=qso.points, whole=whole))

    def _give_bonus(self, rule: Bonus, station: Station) -> None:
        """Add a bonus. Part credit does not cut it, so such a line says what it got on top."""
        qsos: Sequence[Qso]
        if rule.each:
            qsos = list(self._firsts(rule, station.counted).values())
        else:
            qsos = self.select(rule.qsos, station.counted)
        for qso, points in zip(qsos, self._pricer.prices(rule, qsos), strict=True):
            if rule.after_multipliers:
                station.extra += points
                station.note(qso, note("bonus-at-the-end", points=points))
                continue
            qso.points += points
            if qso.verdict in self._credit:
                station.note(qso, note("bonus-on-top", points=points))

    def _penalise(self, station: Station) -> None:
        """Take off the penalties. For that a lost QSO is priced as it was logged."""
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
    ) -> Iterator[tuple[Multiplier, Firsts]]:
        for rule in self._contest.multipliers:
            if applies(rule, station, self._contest):
                yield rule, self._unworked(rule, qsos) | self._firsts(rule, qsos)

    def _firsts(self, rule: Once, qsos: Sequence[Qso]) -> Firsts:
        """The first QSO with each thing in each scope."""
        assert rule.each
        qsos = self.select(rule.qsos, qsos)
        if self._credit:
            qsos = without(qsos, [qso for qso in qsos if not self._brings(rule.each, qso)])
        qsos = qsos[::-1]  # backwards, so that the earliest is kept
        return self._keyed(rule, self.things.theirs(rule.each, qsos), qsos)

    def _unworked(self, rule: Multiplier, qsos: Sequence[Qso]) -> Firsts:
        """The multipliers that always count. The first QSO of each scope brings them."""
        firsts: Firsts = {}
        for thing in rule.always:
            backwards = qsos[::-1]
            if thing == OWN:
                firsts |= self._keyed(rule, self.things.ours(rule.each, backwards), backwards)
            else:
                listed = self.things.as_counted(rule.each, thing)
                firsts |= self._keyed(rule, [listed] * len(qsos), backwards)
        return firsts

    def _keyed(self, rule: Once, things: Iterable[str], qsos: Sequence[Qso]) -> Firsts:
        """QSOs by their things and scopes. Of several under one key, the last is kept."""
        if rule.first or rule.last or rule.letters_only:
            things = (_part_of(thing, rule) for thing in things)
        things = list(things)
        qsos = list(compress(qsos, things))
        scopes = map(within((*rule.per, *self._contest.score_per)), qsos)
        return dict(zip(zip(filter(None, things), scopes, strict=True), qsos, strict=True))

    def _brings(self, thing: str, qso: Qso) -> bool:
        """Whether a QSO with part credit may bring this thing."""
        rule = self._credit.get(qso.verdict)
        if not rule or rule.multipliers != "if-right":
            return not rule or rule.multipliers == "kept"
        theirs, ours = self.things.theirs, self.things.ours
        return not qso.partner or list(theirs(thing, [qso])) == list(ours(thing, [qso.partner]))


def _part_of(thing: str, rule: Once) -> str:
    """The characters of a thing that a rule counts. Those of a call are of the call itself."""
    if rule.each == "call":
        thing = base_call(thing)
    if rule.letters_only:
        thing = "".join(filter(str.isalpha, thing))
    return thing[-rule.last :] if rule.last else thing[: rule.first]


def _both_ways(station: Station, qsos: Sequence[Qso]) -> Sequence[Qso]:
    """The QSOs that lines stand for.

    A listener's line stands for a QSO with each of the two stations heard.
    """
    if not station.category.listener:
        return qsos
    return [side for line in qsos for side in (line, line.turned())]
