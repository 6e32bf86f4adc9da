"""Caches for the hot loops."""

from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")

_MOST_KEYS = 300_000
_PLACES = 2**20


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
        self._waiting: list[K | None] = [None] * _PLACES

    def shared(self, value: K) -> K:
        waiting, place = self._waiting, hash(value) % _PLACES
        if (first := waiting[place]) != value and waiting[place - 1] == value:
            place -= 1
            first = waiting[place]
        if first is not None and first == value:
            waiting[place] = None
            return first
        waiting[place if first is None else place - 1] = value
        return value


# The one object kept for a value that many lines have, such as their points. Only for whole numbers
# and texts, and tuples of those: to a table 1.0 is the same as 1.
shared: Callable[[Any], Any] = Memo[Any, Any](lambda value: value).__getitem__
