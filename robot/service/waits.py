"""How long to wait before sending is tried again."""

from datetime import timedelta

from robot.store.outbox import Outgoing

_SHORTEST, _LONGEST = timedelta(minutes=1), timedelta(hours=1)
_BLOCK_PERSISTS = timedelta(hours=2)
_SETBACKS_THAT_PERSIST = 7  # they take about as long
_SILENCE = timedelta(hours=25)  # Yandex lifts a block after 24 hours without a try


def wait_after_deferral(out: Outgoing) -> timedelta:
    return min(_SHORTEST * (1 << min(out.attempts, 10)), _LONGEST)


def wait_after_refusal(out: Outgoing) -> timedelta:
    """A lone letter may be meeting a block too, and must not prolong it."""
    return _SILENCE if is_refused_for_long(out) else wait_after_deferral(out)


def wait_after_outage(lasted: timedelta) -> timedelta:
    """Waiting as long as the outage has lasted doubles the wait at each try."""
    return max(_SHORTEST, min(lasted, _LONGEST))


def wait_after_block(lasted: timedelta) -> timedelta:
    return _SILENCE if lasted >= _BLOCK_PERSISTS else wait_after_outage(lasted)


def is_refused_for_long(out: Outgoing) -> bool:
    return out.setbacks >= _SETBACKS_THAT_PERSIST
