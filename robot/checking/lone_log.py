"""Checking a log as the robot would, but without a letter or anything on file."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import datetime

from robot.checking.batches import qsos_of
from robot.checking.lines import unread_lines
from robot.checking.review import Review, dates_of, why_unusable
from robot.checking.routing import route
from robot.entries.details import make_entry
from robot.entries.logbooks import fitted
from robot.errors import Problem, error, warning
from robot.logs.model import Log, readable
from robot.radio.atlas import Atlas
from robot.rules.contest import Contest

_NO_FAULT = ("in-several-groups", "score-awaits-partners")  # they explain a receipt's score
_ONLY_IN_A_LETTER = {"power", "phone", "email"}  # Cabrillo has no place for them


@dataclass(frozen=True)
class Checked:
    log: Log
    name: str
    contest: Contest | None
    review: Review | None
    qsos: int
    problems: list[Problem]
    for_the_letter: tuple[str, ...] = ()  # required details that the letter's text must give


def check_log(
    log: Log, contests: Collection[Contest], named: Contest | None, atlas: Atlas, now: datetime
) -> Checked:
    contest = named or route([log], contests, now)
    log = fitted(log, contest, log.file.replace("_", " "))
    entry = make_entry([log], contest, atlas)
    problems = [] if log.call else [error("no-call", format=log.format)]
    if not contest:
        qsos = qsos_of(log, None)
        good = readable(qsos)
        known = [known.name for known in contests]
        problems.append(
            warning("unknown-contest", dates=dates_of(good), known=known)
            if good
            else error("no-qsos")
        )
        return Checked(
            log, entry.name, None, None, len(good), [*problems, *unread_lines(log, qsos)]
        )
    in_the_log = tuple(key for key in entry.missing if key not in _ONLY_IN_A_LETTER)
    review = Review(replace(entry, missing=in_the_log), contest, atlas)
    problems += filter(None, [why_unusable(review)])
    for problem in review.problems:
        if problem.code in _NO_FAULT:
            continue
        # The letter around the log may still give the details.
        is_mild = problem.severity == "note" or problem.code == "details-missing"
        if log.call or problem.code not in ("odd-call", "own-call-differs", "in-no-table"):
            problems.append(replace(problem, severity="warning") if is_mild else problem)
    in_the_letter = tuple(key for key in entry.missing if key not in (*in_the_log, "email"))
    return Checked(log, entry.name, contest, review, len(review.readable), problems, in_the_letter)
