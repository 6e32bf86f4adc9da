"""Whether a log's clock is off."""

from collections import Counter
from collections.abc import Sequence
from datetime import timedelta

from robot.logs.model import Qso
from robot.rules.contest import Contest

MOST_HOURS_OFF = 12


def hours_fast(qsos: Sequence[Qso], contest: Contest) -> int:
    """By how many hours a log's clock seems to run ahead; 0 unless a shift is clearly better."""
    slots = Counter((qso.minute, qso.band) for qso in qsos if qso.call)

    def fitting(hours: int) -> int:
        return sum(
            count
            for (minute, band), count in slots.items()
            if (tour := contest.schedule.get(minute - 60 * hours))
            and (band in tour.bands or band not in contest.bands)
        )

    as_logged, total = fitting(0), slots.total()
    if as_logged == total:
        return 0
    local = (contest.start.astimezone(contest.zone).utcoffset() or timedelta()) / timedelta(hours=1)
    shifts = range(-MOST_HOURS_OFF, MOST_HOURS_OFF + 1)
    best = max(shifts, key=lambda hours: (fitting(hours), hours == local, -abs(hours)))
    needed = max(2, total / 5) if as_logged else 1
    return best if fitting(best) - as_logged >= needed else 0
