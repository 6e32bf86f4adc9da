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
    """The contest that logs are for.

    By the dates of most QSOs; then by the log's header, the subject, and nearly right dates.
    """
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
    return any(holds_the_name(text, name) for name in (contest.name, *contest.known_as))


def holds_the_name(text: str, name: str) -> bool:
    """Whether a text has a contest's name in it.

    Word by word, for one pattern of many words could take exponential time.
    """
    # Russian words change their endings: «Дружба», «Дружбы».
    words = [re.sub(r"(?<=[а-я]{3})[аяоеь]$", "", word) for word in re.findall(r"\w+", name)]
    if not words:
        return False
    first = re.compile(rf"(?i)(?<![^\W\d_])(?=({words[0]}))")
    ends = {match.end(1) for match in first.finditer(text)}
    for word in words[1:]:
        if not ends:  # with a hundred contests, the patterns would not all stay compiled
            return False
        after_endings = [re.compile(rf"(?i)\w{{{n}}}[\W_]*{word}") for n in range(3)]
        matches = (pattern.match(text, end) for end in ends for pattern in after_endings)
        ends = {match.end() for match in matches if match}
    return any(not re.match(r"(?i)[a-z]", text[end : end + 1]) for end in ends)
