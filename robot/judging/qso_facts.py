"""What a QSO has that rules count and compare: a zone, an oblast, a prefix, a distance."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from operator import attrgetter, eq
from typing import Any

from robot.logs.kinds import ABSENT, Kind
from robot.logs.model import Qso, Values
from robot.memo import Memo
from robot.radio.atlas import Atlas, Qth
from robot.radio.locators import is_locator, is_square, kilometres
from robot.rules.consistency import districts_of
from robot.rules.contest import Contest

_OF_A_LOCATOR = {"square": 4, "field": 2}


class Things:
    """Each call and exchange is worked out once. Where a QSO lacks a thing, it is empty."""

    def __init__(self, contest: Contest, atlas: Atlas, qths: Mapping[str, Qth]) -> None:
        self._contest, self._atlas = contest, contest.atlas(atlas)
        self._districts = {d for item in contest.districts for d in districts_of(item, atlas)}
        self._tables: Memo[str, tuple[bool, Memo[Any, str]]] = Memo(self._table)
        self.qths: Memo[str, Qth] = Memo(
            lambda call: qths.get(call) or self._atlas.qth(call, contest.year)
        )
        self.possible: Callable[[Values], bool] = Memo(self._is_possible).__getitem__

    def theirs(self, thing: str, qsos: Sequence[Qso]) -> Iterator[str]:
        in_exchange, table = self._tables[thing]
        return map(table.__getitem__, map(attrgetter("received" if in_exchange else "call"), qsos))

    def ours(self, thing: str, qsos: Sequence[Qso]) -> Iterator[str]:
        in_exchange, table = self._tables[thing]
        return map(table.__getitem__, map(attrgetter("sent" if in_exchange else "log.call"), qsos))

    def shared(self, thing: str, qsos: Sequence[Qso]) -> Iterator[bool]:
        """Whether both stations have it, and the same."""
        ours = [it or None for it in self.ours(thing, qsos)]
        return map(eq, ours, self.theirs(thing, qsos))

    def kind(self, name: str) -> Kind:
        return self._contest.sources_of(name)[0][1]

    def kilometres(self, qsos: Sequence[Qso]) -> list[int | None]:
        """Whole ones. Where the contest asks for locators, a bare square has no distance."""
        at, kind = (
            self._contest.layout.places_of("locator") or self._contest.sources_of("square")
        )[0]
        km_per_degree, length = (
            self._contest.distance.km_per_degree,
            6 if kind.base == "locator" else 4,
        )
        return [
            kilometres(qso.sent[at], qso.received[at], km_per_degree)
            if qso.received and len(qso.sent[at]) >= length <= len(qso.received[at])
            else None
            for qso in qsos
        ]

    def _table(self, thing: str) -> tuple[bool, Memo[Any, str]]:
        if not (sources := self._contest.sources_of(thing)):
            return False, Memo(lambda call: of_a_call(thing, call, self.qths[call], self._atlas))
        at, kind = sources[0]

        def value_in(values: Values) -> str:
            value = values[at] if values else ""
            if thing != kind.name and thing in _OF_A_LOCATOR:
                return value[: _OF_A_LOCATOR[thing]] * (is_locator(value) or is_square(value))
            return value if self._kind_of(at, value) is kind else ""

        return True, Memo(value_in)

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
        case "call-area":
            return f"{qth.state} {qth.digit}" if qth.digit else ""
    return str(getattr(qth, thing.replace("-", "_")))
