"""What the rules' conditions on a QSO mean. They work on whole lists, for speed."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, filterfalse

from robot.judging.conditions import is_at, matches, states
from robot.judging.qso_facts import Things
from robot.logs.model import Log, Qso
from robot.memo import Memo
from robot.rules.contest import Contest
from robot.rules.vocabulary import Match, Qsos, Where, Who


class Selector:
    def __init__(self, things: Things, contest: Contest) -> None:
        self._things, self._contest = things, contest
        self._partners: dict[int, Memo[tuple[str, Log | None], bool]] = {}
        self._is_at: Memo[Where, Memo[str, bool]] = Memo(
            lambda where: Memo(lambda call: is_at(where, call, things.qths[call]))
        )

    def select(self, condition: Qsos, qsos: Sequence[Qso]) -> Sequence[Qso]:
        """The QSOs that fit a condition, in the same order."""
        things = self._things
        if bands := condition.bands:
            qsos = [qso for qso in qsos if qso.band in bands]
        if modes := condition.modes:
            qsos = [qso for qso in qsos if qso.mode in modes]
        if tours := condition.tours:
            qsos = [qso for qso in qsos if qso.tour in tours]
        if condition.received:
            qsos = list(compress(qsos, things.theirs(condition.received, qsos)))
        if condition.sent:
            qsos = list(compress(qsos, things.ours(condition.sent, qsos)))
        if thing := condition.same:
            qsos = list(compress(qsos, things.shared(thing, qsos)))
        if condition.station:
            fits = self._is_at[condition.station]
            qsos = [qso for qso in qsos if fits[qso.call]]
        for name, match in condition.their.items():
            qsos = list(compress(qsos, self._matching(name, match, things.theirs(name, qsos))))
        for name, match in condition.our.items():
            qsos = list(compress(qsos, self._matching(name, match, things.ours(name, qsos))))
        if condition.km:
            qsos = list(compress(qsos, map(condition.km.admits, things.kilometres(qsos))))
        if condition.rings:
            qsos = list(compress(qsos, map(condition.rings.admits, things.rings(qsos))))
        if condition.partner:
            qsos = self._with_partner(condition.partner, qsos)
        if condition.any_of:
            chosen = {qso for option in condition.any_of for qso in self.select(option, qsos)}
            qsos = [qso for qso in qsos if qso in chosen]
        return without(qsos, self.select(condition.unless, qsos)) if condition.unless else qsos

    def _with_partner(self, who: Who, qsos: Sequence[Qso]) -> list[Qso]:
        fits = self._partners.setdefault(id(who), Memo(lambda key: self._states(who, *key)))
        return [qso for qso in qsos if fits[qso.call, qso.partner.log if qso.partner else None]]

    def _states(self, who: Who, call: str, log: Log | None) -> bool:
        """Whether a station's own log fits. Of several, the one that has the QSO speaks."""
        sender = self._things.senders.of(call)
        parts = sender.in_groups if sender else []
        return any(
            states(who, part.entry, part.category, self._contest, part.group.name)
            for part in [part for part in parts if log in part.entry.logs] or parts
        )

    def _matching(self, name: str, match: Match, values: Iterable[str]) -> Iterator[bool]:
        kind = self._things.kind(name)
        return map(Memo[str, bool](lambda value: matches(match, kind, value)).__getitem__, values)


def without(qsos: Sequence[Qso], others: Sequence[Qso]) -> Sequence[Qso]:
    if not others:
        return qsos
    return list(filterfalse(set(others).__contains__, qsos))
