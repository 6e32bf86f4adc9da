"""Which contest a log is for."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from datetime import datetime

from robot.judging.clocks import MOST_HOURS_OFF
from robot.logs.fields import MINUTES_A_DAY, to_minute
from robot.logs.model import Log
from robot.logs.reader import read_qsos
from robot.rules.contest import Contest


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
