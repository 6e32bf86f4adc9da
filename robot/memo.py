"""A cache for the hot loops."""

from collections.abc import Callable, Hashable
from typing import TypeVar

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")

_MOST_KEYS = 300_000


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
