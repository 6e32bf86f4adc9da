"""How a log that is sent again relates to the earlier one."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Literal

from robot.checking.review import Review
from robot.logs.model import Log, Qso, Verdict
from robot.logs.reader import read_qsos

Relation = Literal["same", "mends", "differs"]

_QUOTED_VERDICTS: set[Verdict] = {"unreadable", "out-of-period", "wrong-band", "wrong-mode"}


def relation(old: Log, new: Log, told: Review) -> Relation:
    """`told` reviews the entry that the old log belongs to: it is what our reply named."""
    contest, listener = told.contest, told.station.category.listener
    before, after = (read_qsos(log, contest.layout, listener) for log in (old, new))
    if _marks(before) == _marks(after) and old.header == new.header:
        return "same"
    if _header_is_mended(old, new, told) and _lines_are_mended(before, after, told):
        return "mends"
    return "differs"


def _header_is_mended(old: Log, new: Log, told: Review) -> bool:
    codes = {problem.code for problem in told.problems}
    about_details = bool(codes & {"details-missing", "details-wanted"})
    about_group = bool(codes & {"group-contradicts", "group-assumed"}) or not old.category.stated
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
    if told.hours_fast:
        shifted = [replace(qso, minute=qso.minute - 60 * told.hours_fast) for qso in before]
        if _only_quoted_lines_differ(shifted, after, told, {"unreadable"}):
            return True
    return _only_quoted_lines_differ(
        before, after, told, _QUOTED_VERDICTS | {"impossible-exchange"}
    )


def _only_quoted_lines_differ(
    before: list[Qso], after: list[Qso], told: Review, codes: set[str]
) -> bool:
    quoted = {(p.facts["file"], p.line) for p in told.problems if p.code in codes}
    if not told.station.category.listener:  # the own call may be put right in any line
        before, after = ([replace(qso, own="") for qso in qsos] for qsos in (before, after))
    fixed = _marks(qso for qso in before if (qso.log.file, qso.line) not in quoted)
    return fixed <= _marks(after) and len(after) <= len(before)


def _marks(qsos: Iterable[Qso]) -> Counter[Hashable]:
    """What lines say, whatever their spelling and order."""
    return Counter(
        (q.minute, q.band, q.mode, q.own, q.call, q.sent, q.received, q.verdict)
        if q.call
        else q.text
        for q in qsos
    )
