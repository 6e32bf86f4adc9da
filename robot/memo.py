"""Caches for the hot loops."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, Generic, TypeVar

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")

_MOST_KEYS = 300_000
_LAST_PLACE = 2**20 - 1


class Memo(dict[K, V]):
    """`memo[key]` is `compute(key)`, worked out once.

    A hit costs half of an `lru_cache` hit, and less again through a bound `memo.__getitem__`.
    """

    def __init__(self, compute: Callable[[K], V]) -> None:
        self._compute = compute

    def __missing__(self, key: K) -> V:
        if len(self) >= _MOST_KEYS:
            self.clear()
        value = self[key] = self._compute(key)
        return value


class Twice(Generic[K]):
    """Shares a value that comes only twice. A `Memo` of those would take more than it saves.

    Each value may wait for its twin in one of two places. If both are taken it pushes another out,
    which then is just not shared.
    """

    def __init__(self) -> None:
        self._waiting: list[K | None] = [None] * (_LAST_PLACE + 1)

    def shared(self, values: Iterable[K]) -> list[K]:
        waiting, found = self._waiting, []
        for value in values:
            place = hash(value) & _LAST_PLACE
            first = waiting[place]
            if first == value:
                waiting[place] = None
            elif (second := waiting[place - 1]) == value:
                waiting[place - 1], first = None, second
            else:
                waiting[place if first is None else place - 1] = value
                first = value
            found.append(first or value)
        return found


# The one object kept for a value that many lines have, such as their points. Only for whole numbers
# and texts, and tuples of those: to a table 1.0 is the same as 1.
shared: Callable[[Any], Any] = Memo[Any, Any](lambda value: value).__getitem__
