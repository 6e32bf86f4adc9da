"""Work that is too long for a request: done once, in the background, and kept."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, TypeVar

T = TypeVar("T")

PATIENCE_SECONDS = 10.0


class NotReadyError(Exception):
    """The page should be asked for again."""


class Worker:
    """One job at a time, so that pages never take more than one core from the mail."""

    def __init__(self, most_kept: int) -> None:
        self._pool = ThreadPoolExecutor(1)
        self._lock = threading.Lock()
        self._jobs: OrderedDict[Hashable, tuple[Hashable, Future[Any]]] = OrderedDict()
        self._most_kept = most_kept

    def start(self, key: Hashable, version: Hashable, work: Callable[[], T]) -> "Future[T]":
        """`work` reads things as they are when it starts, so one that waits serves any version."""
        with self._lock:
            known, job = self._jobs.pop(key, (None, None))
            has_failed = job and job.done() and job.exception()
            if not job or has_failed or (known != version and (job.running() or job.done())):
                job = self._pool.submit(work)
            self._jobs[key] = version, job
            if len(self._jobs) > self._most_kept:
                self._jobs.popitem(last=False)
            return job

    def started(self, key: Hashable) -> "Future[Any] | None":
        with self._lock:
            return self._jobs.get(key, (None, None))[1]

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)


def outcome_of(job: "Future[T]") -> T:
    if wait([job], PATIENCE_SECONDS).not_done:
        raise NotReadyError
    return job.result()
