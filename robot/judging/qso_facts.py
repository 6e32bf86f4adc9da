"""What a QSO has that rules count and compare: a zone, an oblast, a prefix, a distance."""

import re
from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter, eq
from typing import Any, get_args

from robot.judging.clubs import club_key
from robot.judging.senders import Senders
from robot.logs.kinds import ABSENT, Kind
from robot.logs.model import Qso, Values
from robot.memo import Memo
from robot.radio.atlas import Atlas, Qth
from robot.radio.calls import base_call
from robot.radio.locators import all_kilometres, is_locator, is_square, rings
from robot.rules.consistency import districts_of
from robot.rules.contest import Contest
from robot.rules.vocabulary import OF_A_LOCATOR, OfTheLog

# By a length: a locator itself if it is that long, and else nothing.
_WHOLE = Memo[int, Memo[str, str]](
    lambda size: Memo(lambda text: text if len(text) >= size else "")
)


class Things:
    """The things of QSOs, each call and exchange worked out once. One that is lacking is empty."""

    def __init__(self, contest: Contest, atlas: Atlas, senders: Senders) -> None:
        self._contest, self._atlas = contest, contest.atlas(atlas)
        self._districts = {d for item in contest.districts for d in districts_of(item, atlas)}
        self._tables: Memo[str, tuple[bool, Memo[Any, str]]] = Memo(self._table)
        self.senders = senders
        self.qths: Memo[str, Qth] = Memo(self._qth)
        self.possible: Callable[[Values], bool] = Memo(self._is_possible).__getitem__

    def theirs(self, thing: str, qsos: Sequence[Qso]) -> Iterator[str]:
        in_exchange, table = self._tables[thing]
        return map(table.__getitem__, map(attrgetter("received" if in_exchange else "call"), qsos))

    def ours(self, thing: str, qsos: Sequence[Qso]) -> Iterator[str]:
        in_exchange, table = self._tables[thing]
        return map(table.__getitem__, map(attrgetter("sent" if in_exchange else "log.call"), qsos))

    def shared(self, thing: str, qsos: Sequence[Qso]) -> Iterator[bool]:
        """Whether both stations have it, and the same."""
        ours = [value or None for value in self.ours(thing, qsos)]
        return map(eq, ours, self.theirs(thing, qsos))

    def kind(self, name: str) -> Kind:
        return self._contest.sources_of(name)[0][1]

    def as_counted(self, thing: str, written: str) -> str:
        """A value that a rule file gives, as a QSO would have it."""
        if thing == "country" and (countries := self._atlas.countries.named(written)):
            return countries[0].name
        if thing == "federal-district":
            return written.lower()
        sources = self._contest.sources_of(thing)
        return sources[0][1].normalise(written) if sources else written

    def kilometres(self, qsos: Sequence[Qso]) -> list[int | None]:
        """Each QSO's distance. Where the exchange has locators, a bare square gives none."""
        contest = self._contest
        km_per_degree = contest.distance.km_per_degree
        if not (sources := contest.layout.places_of("locator") or contest.sources_of("square")):
            ends = self.ours("locator", qsos), self.theirs("locator", qsos)
            return all_kilometres(*ends, km_per_degree)
        at, kind = sources[0]
        whole = _WHOLE[OF_A_LOCATOR[kind.base]]
        ours = [whole[qso.sent[at]] if qso.received else "" for qso in qsos]
        theirs = [whole[qso.received[at]] if qso.received else "" for qso in qsos]
        return all_kilometres(ours, theirs, km_per_degree)

    def rings(self, qsos: Sequence[Qso]) -> list[int | None]:
        """For each QSO, the ring of squares around the own one in which the other station is."""
        return list(map(rings, self.ours("square", qsos), self.theirs("square", qsos)))

    def _qth(self, call: str) -> Qth:
        sender = self.senders.of(call)
        return sender.qth if sender else self._atlas.qth(call, self._contest.year)

    def _table(self, thing: str) -> tuple[bool, Memo[Any, str]]:
        """Whether a thing is read from the exchange; and its value by exchange, or else by call."""
        if sources := self._contest.sources_of(thing):
            return True, Memo(lambda values: self._in_exchange(thing, values, *sources[0]))
        if thing in OF_A_LOCATOR or thing in get_args(OfTheLog):
            return False, Memo(lambda call: self._in_header(thing, call))
        return False, Memo(lambda call: of_a_call(thing, call, self.qths[call], self._atlas))

    def _in_exchange(self, thing: str, values: Values, at: int, kind: Kind) -> str:
        value = values[at] if values else ""
        if thing != kind.name and thing in ("square", "field"):
            return value[: OF_A_LOCATOR[thing]] if is_locator(value) or is_square(value) else ""
        return value if self._kind_of(at, value) is kind else ""

    def _in_header(self, thing: str, call: str) -> str:
        if not (sender := self.senders.of(call)):
            return ""
        if thing == "group":
            return sender.group.name
        if thing == "club":
            return club_key(sender.entry.club)
        return sender.entry.locator[: OF_A_LOCATOR[thing]]

    def _kind_of(self, at: int, value: str) -> Kind | None:
        kind = self._contest.layout.fields[at].kind_of(value)
        is_unlisted = kind and kind.name == "district" and self._districts
        return None if is_unlisted and value not in self._districts else kind

    def _is_possible(self, values: Values) -> bool:
        """Whether any station could have sent this exchange."""
        fields = self._contest.layout.fields
        return all(
            "rst" in fields[at]
            or self._kind_of(at, value)
            or (value == ABSENT and fields[at].optional)
            for at, value in enumerate(values)
        )


def of_a_call(thing: str, call: str, qth: Qth, atlas: Atlas) -> str:
    match thing:
        case "call":
            return call
        case "prefix":
            return atlas.countries.wpx_prefix(call)
        case "suffix":
            return re.split(r"\d", base_call(call))[-1]
        case "call-area":
            # A guest whose prefix has no digit is in area 0, as LA/G3AAA has the prefix LA0.
            digit = qth.digit or ("0" if qth.state and "/" in call else "")
            return f"{qth.state} {digit}" if digit else ""
    return str(getattr(qth, thing.replace("-", "_")))
