"""Which of one station's files count, where there are several."""

from collections.abc import Callable, Hashable, Sequence

from robot.logs.model import Log
from robot.rules.contest import Contest
from robot.unpacking.search import PASTED


def outdone(
    logs: Sequence[Log], contest: Contest | None, qsos_in: Callable[[Log], int]
) -> dict[Log, Log]:
    """Each file that does not count, with the one that counts in its place.

    Of two files for one band the one with more QSOs counts, and on a tie the last by name.
    """
    if len({log.band for log in logs if log.band}) == len(logs) or len(logs) == 1:
        return {}
    usual = [log for log in logs if contest and log.format == contest.format and qsos_in(log)]
    ranked = sorted(
        usual or logs, key=lambda log: (qsos_in(log), log.file != PASTED, log.file, log.source)
    )
    best = {_slot(log): log for log in ranked if log.format == ranked[-1].format}
    winners = {log: best.get(_slot(log), ranked[-1]) for log in logs}
    return {log: winner for log, winner in winners.items() if log is not winner}


def _slot(log: Log) -> Hashable:
    return log.band or (log.source if log.format == "edi" else None)
