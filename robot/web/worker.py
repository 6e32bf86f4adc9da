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
        self._lock = threading.RLock()
        self._jobs: OrderedDict[Hashable, tuple[Hashable, Future[Any]]] = OrderedDict()
        self._finished: dict[Hashable, tuple[Any, Future[Any]]] = {}
        self._most_kept = most_kept

    def start(
        self, key: Hashable, version: Hashable, work: Callable[[], T], *, keep_earlier: bool = False
    ) -> "Future[T]":
        """`work` reads things as they are when it starts, so one that waits serves any version.

        An outcome that is out of date is dropped before the next is made, unless `keep_earlier`.
        """
        with self._lock:
            known, job = self._jobs.pop(key, (None, None))
            is_outdated = job and known != version and (job.running() or job.done())
            if not job or has_failed(job) or is_outdated:
                if not keep_earlier:
                    self._finished.pop(key, None)
                job = None  # or it would be held while the next one starts
                job = self._pool.submit(work)
                self._jobs[key] = version, job
                job.add_done_callback(lambda done: self._note_finished(key, version, done))
            self._jobs[key] = version, job
            if len(self._jobs) > self._most_kept:
                oldest, _ = self._jobs.popitem(last=False)
                self._finished.pop(oldest, None)
            return job

    def last_finished(self, key: Hashable) -> tuple[Any, "Future[Any] | None"]:
        """The last job that succeeded, if it is kept, with the version that it was started for."""
        with self._lock:
            return self._finished.get(key, (None, None))

    def _note_finished(self, key: Hashable, version: Hashable, job: "Future[Any]") -> None:
        with self._lock:
            if key in self._jobs and not has_failed(job):
                self._finished[key] = version, job

    def started(self, key: Hashable) -> "Future[Any] | None":
        with self._lock:
            return self._jobs.get(key, (None, None))[1]

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)


def has_failed(job: "Future[Any]") -> bool:
    return job.cancelled() or (job.done() and job.exception() is not None)


def outcome_of(job: "Future[T]", seconds: float = 0, instead: "Future[T] | None" = None) -> T:
    """If it takes longer than a page should wait, that of `instead`."""
    if wait([job], seconds or PATIENCE_SECONDS).done:
        return job.result()
    if instead:
        return instead.result()
    raise NotReadyError
