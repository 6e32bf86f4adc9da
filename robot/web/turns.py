"""Letting requests through one at a time, in an order of our choosing."""

import heapq
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count


class Turns:
    """A lock whose next holder is the waiter with the lowest rank, and of those the earliest."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._waiting: list[tuple[tuple[float, ...], int, threading.Event]] = []
        self._order = count()
        self._is_taken = False

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    @contextmanager
    def turn(self, *rank: float) -> Iterator[None]:
        is_ours = threading.Event()
        with self._lock:
            if self._is_taken:
                heapq.heappush(self._waiting, (rank, next(self._order), is_ours))
            else:
                self._is_taken = True
                is_ours.set()
        is_ours.wait()
        try:
            yield
        finally:
            with self._lock:
                if self._waiting:
                    heapq.heappop(self._waiting)[-1].set()
                else:
                    self._is_taken = False
