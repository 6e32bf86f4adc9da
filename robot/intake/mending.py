"""How a log that is sent again relates to the earlier one."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Literal

from robot.checking.review import Review
from robot.entries.logbooks import fitted
from robot.entries.submission import LogFile
from robot.errors import Problem
from robot.logs.model import Log, Qso

Relation = Literal["same", "mends", "differs"]


def relation(old: Sequence[LogFile], new: Sequence[LogFile], told: Review) -> Relation:
    """Whether new files are the same as the old, mend them, or differ.

    `told` reviews the entry that the old files belong to: it is what our reply named.
    """
    before, after = qsos_in(old, told), qsos_in(new, told)
    headers = [sorted(sorted(file.log.header.items()) for file in files) for files in (old, new)]
    if _marks(before) == _marks(after) and headers[0] == headers[1]:
        return "same"
    if _header_is_mended(old[0].log, new[0].log, told) and _lines_are_mended(before, after, told):
        return "mends"
    return "differs"


def qsos_in(files: Iterable[LogFile], told: Review) -> list[Qso]:
    """The lines of these files.

    A logbook is read as the entry's is, with what the entrant has told us since.
    """
    contest, listener = told.contest, told.station.category.listener
    like = next((log for log in told.entry.logs if log.format == "adif"), told.entry.logs[0])
    logs = [
        replace(
            fitted(file.log, contest),
            own_exchange=like.own_exchange,
            sends_serials=like.sends_serials,
        )
        for file in files
    ]
    return [qso for log in logs for qso in contest.read_qsos(log, listener)]


def _header_is_mended(old: Log, new: Log, told: Review) -> bool:
    if old.format == "adif":  # it has no header to keep
        return True
    codes = {problem.code for problem in told.problems}
    about_details = bool(
        codes & {"details-missing", "details-wanted", "operator-unclear", "stray-line"}
    )
    about_group = bool(codes & {"group-contradicts", "group-assumed", "category-unclear"})
    about_group = about_group or not old.category.stated
    about_locator = "locator" in told.entry.missing
    about_lines = any(problem.line or problem.code == "clock" for problem in told.problems)
    return (
        (about_details or about_group or about_lines)
        and (about_details or (old.details, old.people) == (new.details, new.people))
        and (about_group or old.category == new.category)
        and (about_locator or old.locator == new.locator)
        and (about_details or old.location == new.location)
    )


def _lines_are_mended(before: list[Qso], after: list[Qso], told: Review) -> bool:
    if "locator" in told.entry.missing:  # the header's band and locator are part of every line
        before, after = (
            [replace(q, band="", sent=q.sent[:-1]) for q in qs] for qs in (before, after)
        )
    if "exchange" in told.entry.missing:
        before, after = ([replace(qso, sent=()) for qso in qsos] for qsos in (before, after))
    quoted = [problem for problem in told.problems if problem.line and "text" in problem.facts]
    if told.hours_fast:  # then every line is out of the period, but only its time may change
        shifted = [replace(qso, minute=qso.minute - 60 * told.hours_fast) for qso in before]
        others = [problem for problem in quoted if problem.code != "out-of-period"]
        if _only_quoted_lines_differ(shifted, after, told, others):
            return True
    return _only_quoted_lines_differ(before, after, told, quoted)


def _only_quoted_lines_differ(
    before: list[Qso], after: list[Qso], told: Review, quoted: Sequence[Problem]
) -> bool:
    lines = {(problem.facts["file"], problem.line) for problem in quoted}
    # A line that was not understood, or had a spare word, may have held one more QSO.
    unseen = sum(
        problem.code == "stray-line" or problem.facts["cause"] == "spare" for problem in quoted
    )
    if not told.station.category.listener:  # the own call may be put right in any line
        before, after = ([replace(qso, own="") for qso in qsos] for qsos in (before, after))
    fixed = _marks(qso for qso in before if (qso.log.file, qso.line) not in lines)
    return fixed <= _marks(after) and len(after) <= len(before) + unseen


def _marks(qsos: Iterable[Qso]) -> Counter[Hashable]:
    """What lines say, whatever their spelling and order."""
    return Counter(
        (q.minute, q.band, q.mode, q.own, q.call, q.sent, q.received, q.verdict, q.cause)
        if q.call
        else q.text
        for q in qsos
    )
