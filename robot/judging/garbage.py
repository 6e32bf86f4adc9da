"""Keeping Python's garbage collector out of judging, without letting dropped results pile up."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_WORTH_A_SEARCH = 30_000  # objects, or about 5 MB

_unsearched = 0


@contextmanager
def collector_paused() -> Iterator[None]:
    """The collector would search millions of living objects many times.

    What is made meanwhile joins the oldest objects, and Python sees no reason ever to search those.
    But partners refer to each other, so only a search frees a contest that was judged earlier. It
    is made here, before the next one takes memory.
    """
    global _unsearched
    if _unsearched >= _WORTH_A_SEARCH:
        _unsearched = 0
        gc.collect()
    gc.disable()
    try:
        yield
    finally:
        _unsearched += gc.get_count()[0]
        gc.freeze()
        gc.unfreeze()
        gc.enable()
