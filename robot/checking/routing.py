"""Which contest a log is for, and whether its clock is off."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from datetime import datetime, timedelta

from robot.logs.fields import MINUTES_A_DAY, to_minute
from robot.logs.model import Log, Qso
from robot.logs.reader import read_qsos
from robot.rules.contest import Contest

MOST_HOURS_OFF = 12


def route(
    logs: Sequence[Log], contests: Collection[Contest], now: datetime, subject: str = ""
) -> Contest | None:
    """By the dates of most QSOs; then by the log's header, the subject, and nearly right dates."""
    minutes = Counter(qso.minute for log in logs for qso in read_qsos(log) if qso.call)

    def between(first: int, last: int) -> int:
        return sum(count for minute, count in minutes.items() if first <= minute <= last)

    def evidence(contest: Contest) -> tuple[int, ...]:
        start, end, slack = to_minute(contest.start), to_minute(contest.end), MOST_HOURS_OFF * 60
        midnight, last_midnight = start - start % MINUTES_A_DAY, end - end % MINUTES_A_DAY
        return (
            between(midnight, last_midnight + MINUTES_A_DAY - 1),
            any(is_named(contest, log.contest) for log in logs),
            between(start, end),
            between(start - slack, end + slack),
            is_named(contest, subject),
        )

    ranked = [(evidence(c), -abs(now - c.start), c.name, c) for c in contests]
    best = max(ranked, default=None)
    return best[-1] if best and any(best[0]) else None


def is_named(contest: Contest, text: str) -> bool:
    for name in (contest.name, *contest.known_as):
        # Russian words change their endings: «Дружба», «Дружбы».
        words = [re.sub(r"(?<=[а-я]{3})[аяоеь]$", "", word) for word in re.findall(r"\w+", name)]
        pattern = r"(?<![^\W\d_])" + r"\w{0,2}[\W_]*".join(words) + r"(?![a-z])"
        if words and re.search(pattern, text, re.IGNORECASE):
            return True
    return False


def hours_fast(qsos: Sequence[Qso], contest: Contest) -> int:
    """By how many hours a log's clock seems to run ahead; 0 unless a shift is clearly better."""
    slots = Counter((qso.minute, qso.band) for qso in qsos if qso.call)

    def fitting(hours: int) -> int:
        return sum(
            count
            for (minute, band), count in slots.items()
            if (tour := contest.schedule.get(minute - 60 * hours))
            and (band in tour[1] or band not in contest.bands)
        )

    as_logged, total = fitting(0), slots.total()
    if as_logged == total:
        return 0
    local = (contest.start.astimezone(contest.zone).utcoffset() or timedelta()) / timedelta(hours=1)
    shifts = range(-MOST_HOURS_OFF, MOST_HOURS_OFF + 1)
    best = max(shifts, key=lambda hours: (fitting(hours), hours == local, -abs(hours)))
    needed = max(2, total / 5) if as_logged else 1
    return best if fitting(best) - as_logged >= needed else 0
