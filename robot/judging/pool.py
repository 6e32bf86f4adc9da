"""Finding the best counterpart of a line among many, without trying them all."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from robot.logs.model import Qso, Values


class Offer(NamedTuple):
    miscopies: int
    gap: int
    qso: Qso

    @property
    def rank(self) -> tuple[int, int, int, int]:
        return self.miscopies, self.gap, self.qso.minute, self.qso.line


class _Timeline:
    """Lines by minute. Paired lines drop out as they are met."""

    def __init__(self, qsos: Iterable[Qso]) -> None:
        self._stacks: defaultdict[int, list[Qso]] = defaultdict(list)
        for qso in sorted(qsos, key=lambda qso: -qso.line):
            self._stacks[qso.minute].append(qso)
        self._minutes = sorted(self._stacks)

    def nearest(self, minute: int) -> Qso | None:
        """The unpaired line nearest in time; on a tie the earlier one, then the lower line."""
        minutes = self._minutes
        while minutes:
            index = bisect_left(minutes, minute)
            if index == len(minutes) or (
                index and minute - minutes[index - 1] <= minutes[index] - minute
            ):
                index -= 1
            stack = self._stacks[minutes[index]]
            while stack and stack[-1].partner:
                stack.pop()
            if stack:
                return stack[-1]
            del minutes[index]
        return None


class Pool:
    """Lines that differ only in time and exchange, filed under each half of the exchange.

    A search costs the same whether two stations logged each other twice or thousands of times.
    """

    def __init__(self, qsos: Iterable[Qso]) -> None:
        self._filed: defaultdict[tuple[Values | None, Values | None], list[Qso]] = defaultdict(list)
        for qso in qsos:
            self._filed[qso.sent, qso.received].append(qso)
            self._filed[qso.sent, None].append(qso)
            self._filed[None, qso.received].append(qso)
            self._filed[None, None].append(qso)
        self._timelines: dict[tuple[Values | None, Values | None], _Timeline] = {}

    def best(
        self, minute: int, sent: Values, received: Values, tolerance: float, miscopies: int
    ) -> Offer | None:
        """The unpaired line that comes closest to having this time and these exchanges."""
        levels = ([(sent, received)], [(sent, None), (None, received)], [(None, None)])
        for level, keys in enumerate(levels[: miscopies + 1]):
            offers = []
            for key in keys:
                if key not in self._filed:
                    continue
                if key not in self._timelines:
                    self._timelines[key] = _Timeline(self._filed[key])
                qso = self._timelines[key].nearest(minute)
                if qso and abs(qso.minute - minute) <= tolerance:
                    offers.append(Offer(level, abs(qso.minute - minute), qso))
            if offers:
                return min(offers, key=lambda offer: offer.rank)
        return None


class Lone(NamedTuple):
    """A pool of one line, as nearly all are. It needs no filing."""

    qso: Qso

    def best(
        self, minute: int, sent: Values, received: Values, tolerance: float, miscopies: int
    ) -> Offer | None:
        qso = self.qso
        wrong, gap = (qso.sent != sent) + (qso.received != received), abs(qso.minute - minute)
        fits = not qso.partner and wrong <= miscopies and gap <= tolerance
        return Offer(wrong, gap, qso) if fits else None


AnyPool = Pool | Lone


def pool_of(qsos: Sequence[Qso]) -> AnyPool:
    return Lone(qsos[0]) if len(qsos) == 1 else Pool(qsos)
