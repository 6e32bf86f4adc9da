"""Points, bonuses and multipliers of the QSOs that counted."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import compress
from operator import attrgetter

from robot.judging.conditions import is_at
from robot.judging.model import Station
from robot.judging.verdicts import within
from robot.logs.kinds import KINDS
from robot.logs.model import Qso, Values
from robot.memo import Memo
from robot.radio.atlas import Atlas, Qth
from robot.radio.locators import kilometres
from robot.rules.consistency import districts_of
from robot.rules.contest import Contest, Points
from robot.rules.vocabulary import Each, Qsos, Thing, Where


class Scorer:
    """Evaluates a contest's rules over lists of QSOs, remembering each call and exchange."""

    def __init__(self, contest: Contest, atlas: Atlas, qths: Mapping[str, Qth]) -> None:
        self._contest = contest
        self._districts = {d for item in contest.districts for d in districts_of(item, atlas)}
        self._qths: Memo[str, Qth] = Memo(
            lambda call: qths.get(call) or atlas.qth(call, contest.year)
        )
        self._things: Memo[Thing, Memo[str, str] | Memo[Values, str]] = Memo(self._thing_table)
        self._is_at: Memo[Where, Memo[str, bool]] = Memo(
            lambda where: Memo(lambda call: is_at(where, call, self._qths[call]))
        )
        self.possible: Callable[[Values], bool] = Memo(self._is_possible).__getitem__

    def score(self, station: Station) -> None:
        unpriced = station.counted
        for rule in self._contest.points:  # the first rule that fits prices a QSO
            priced = self.select(rule.qsos, unpriced)
            self._price(rule, priced)
            if len(priced) == len(unpriced):
                break
            if priced:
                taken = set(priced)
                unpriced = [qso for qso in unpriced if qso not in taken]
        for bonus in self._contest.bonuses:
            for qso in self._firsts(bonus, station.counted):
                qso.points += bonus.value
        station.points = sum(map(attrgetter("points"), station.counted))
        station.multipliers = self.multipliers(station.counted)

    def multipliers(self, qsos: Sequence[Qso]) -> int | None:
        rules = self._contest.multipliers
        return sum(len(self._firsts(rule, qsos)) for rule in rules) if rules else None

    def select(self, condition: Qsos, qsos: Sequence[Qso]) -> Sequence[Qso]:
        if bands := condition.bands:
            qsos = [qso for qso in qsos if qso.band in bands]
        if modes := condition.modes:
            qsos = [qso for qso in qsos if qso.mode in modes]
        if condition.received:
            qsos = list(compress(qsos, self._theirs(condition.received, qsos)))
        if thing := condition.same:
            pairs = zip(qsos, self._ours(thing, qsos), self._theirs(thing, qsos), strict=True)
            qsos = [qso for qso, ours, theirs in pairs if ours == theirs and ours]
        if condition.station:
            fits = self._is_at[condition.station]
            qsos = [qso for qso in qsos if fits[qso.call]]
        return qsos

    def count(self, condition: Qsos, station: Station) -> int:
        """Counted QSOs that fit. A listener's line fits if either station heard does."""
        if not station.category.listener:
            return len(self.select(condition, station.counted))
        both_ways = ([qso, qso.turned()] for qso in station.counted)
        return sum(bool(self.select(condition, sides)) for sides in both_ways)

    def _price(self, rule: Points, qsos: Sequence[Qso]) -> None:
        value = rule.value
        if not rule.per_km:
            for qso in qsos:
                qso.points = value
            return
        at = self._contest.layout.position("locator")
        km_per_degree, added = self._contest.distance.km_per_degree, self._contest.distance.add_km
        for qso in qsos:
            km = kilometres(qso.sent[at], qso.received[at], km_per_degree)
            qso.points = 0 if km is None else (km + added) * value

    def _firsts(self, rule: Each, qsos: Sequence[Qso]) -> list[Qso]:
        """The first QSO with each thing in each scope."""
        qsos = self.select(rule.qsos, qsos)[::-1]  # backwards, so that the earliest is kept
        keys = zip(self._theirs(rule.each, qsos), map(within(rule.per), qsos), strict=True)
        return [qso for (thing, _), qso in dict(zip(keys, qsos, strict=True)).items() if thing]

    def _theirs(self, thing: Thing, qsos: Sequence[Qso]) -> Iterator[str]:
        return self._look_up(thing, qsos, "received" if _in_exchange(thing) else "call")

    def _ours(self, thing: Thing, qsos: Sequence[Qso]) -> Iterator[str]:
        return self._look_up(thing, qsos, "sent" if _in_exchange(thing) else "log.call")

    def _look_up(self, thing: Thing, qsos: Sequence[Qso], attribute: str) -> Iterator[str]:
        table: Callable[..., str] = self._things[thing].__getitem__
        return map(table, map(attrgetter(attribute), qsos))

    def _thing_table(self, thing: Thing) -> Memo[str, str] | Memo[Values, str]:
        """From a call or an exchange to its zone, oblast and so on; empty where it has none."""
        if not _in_exchange(thing):
            return Memo[str, str](
                lambda call: call if thing == "call" else getattr(self._qths[call], thing)
            )
        kind, length = ("locator", 4) if thing == "square" else (thing, None)
        at = self._contest.layout.position(kind)
        return Memo[Values, str](
            lambda values: values[at][:length] if values and self._is(kind, values[at]) else ""
        )

    def _is(self, kind: str, value: str) -> bool:
        if kind == "district" and self._districts:
            return value in self._districts
        return KINDS[kind].shape.fullmatch(value) is not None

    def _is_possible(self, values: Values) -> bool:
        """Whether any station could have sent this exchange."""
        return all(
            "rst" in field or any(self._is(kind.name, value) for kind in field.kinds)
            for value, field in zip(values, self._contest.layout.fields, strict=False)
        )


def _in_exchange(thing: Thing) -> bool:
    return thing in KINDS or thing == "square"
