"""Which of one station's files count, where there are several."""

from collections.abc import Callable, Hashable, Sequence

from robot.entries.dossier import groups_of_logs
from robot.logs.model import Log, Qso
from robot.radio.atlas import Atlas
from robot.rules.contest import Contest
from robot.unpacking.search import PASTED


def outdone(
    logs: Sequence[Log],
    contest: Contest | None,
    atlas: Atlas,
    qsos_in: Callable[[Log], Sequence[Qso]],
) -> dict[Log, Log]:
    """Each file that does not count, with the one that counts in its place.

    Files for different bands, modes or groups all count, and so does a check log.
    Of two that overlap, the one in the
    contest's format counts, then the one with more QSOs, and on a tie the last by name.
    """
    if len({log.band for log in logs if log.band}) == len(logs) or len(logs) == 1:
        return {}
    qsos = {log: qsos_in(log) for log in logs}

    def merit(log: Log) -> tuple[bool, bool, int, bool, str, bytes]:
        is_usual = bool(contest and log.format == contest.format and qsos[log])
        is_logbook = log.format == "adif" or not qsos[log]
        return is_usual, not is_logbook, len(qsos[log]), log.file != PASTED, log.file, log.source

    by_mode = all(log.format != "edi" for log in logs)
    group_of = groups_of_logs(contest, atlas)
    kept: dict[Log, set[Hashable]] = {}
    dropped = {}
    for log in sorted(logs, key=merit, reverse=True):
        purpose = group_of(log), log.category.check_log and log.format != "edi"
        cover: set[Hashable] = {(purpose, part) for part in _cover(log, qsos[log], by_mode)}
        rivals = (other for other, covered in kept.items() if not cover or cover & covered)
        if rival := next(rivals, None):
            dropped[log] = rival
        else:
            kept[log] = cover
    return dropped


def _cover(log: Log, qsos: Sequence[Qso], by_mode: bool) -> set[Hashable]:
    """What two files must not share: a band and mode, or a first QSO, even on another band."""
    if log.format == "edi":
        return {log.band or log.source}
    on_air: set[Hashable] = {(qso.band, qso.mode) if by_mode else qso.band for qso in qsos}
    first = [(qso.minute, qso.call, qso.received) for qso in qsos[:1]]
    return on_air.union(first)
