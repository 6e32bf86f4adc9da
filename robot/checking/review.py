"""Reviewing one entry by itself. Each check says what it finds; all findings are collected."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from robot.checking.lines import is_outside_the_group_only, line_problems
from robot.checking.serials import serial_problems
from robot.entries.details import wanted_of
from robot.errors import Problem, error, note, warning
from robot.judging.clocks import hours_fast
from robot.judging.lottery import before_cutoff, has_ticket, tally
from robot.judging.model import Entry
from robot.judging.results import judge_alone
from robot.judging.stations import tables_of
from robot.logs.adif.records import records_in
from robot.logs.fields import to_datetime
from robot.logs.model import Qso, readable
from robot.radio.atlas import Atlas
from robot.radio.bands import band_order
from robot.radio.calls import is_call
from robot.rules.consistency import reads_partners_logs
from robot.rules.contest import Contest
from robot.rules.vocabulary import Need

_MOST_QUOTED = 20


class Review:
    """An entry as scored before the cross-check, and what is wrong with it."""

    def __init__(self, entry: Entry, contest: Contest, atlas: Atlas) -> None:
        self.entry = entry
        self.contest = contest
        self.atlas = atlas
        self.station, self.scorer = judge_alone(entry, contest, atlas)
        self.readable = readable(self.station.qsos)
        self.hours_fast = hours_fast(self.readable, contest)

    @cached_property
    def problems(self) -> list[Problem]:
        return [problem for check in _CHECKS for problem in check(self)]

    @property
    def by_band(self) -> list[tuple[str, int]]:
        counts = Counter(qso.band for qso in self.readable)
        return sorted(counts.items(), key=lambda item: band_order(item[0]))

    @property
    def before_cutoff(self) -> bool | None:
        return before_cutoff(self.entry, self.contest)

    @property
    def has_ticket(self) -> bool:
        return has_ticket(self.station, self.contest, self.scorer)

    @property
    def lottery_tally(self) -> list[tuple[Need, int]]:
        needs = self.contest.lottery.needs if self.contest.lottery else ()
        return tally(needs, self.station, self.contest, self.scorer)


def kind_of(problem: Problem) -> tuple[str, str]:
    """The key under which problems are told together: lines with one code and one cause."""
    return problem.code, problem.facts.get("cause", "") if problem.line else ""


def abridged(problems: Iterable[Problem]) -> list[Problem]:
    """The first lines with each kind of problem, then a count of the rest."""
    seen: Counter[tuple[str, str]] = Counter()
    kept = []
    for problem in problems:
        if problem.line is not None:
            seen[kind_of(problem)] += 1
        if seen[kind_of(problem)] <= _MOST_QUOTED:
            kept.append(problem)
    return kept + [
        warning("more-lines", like=code, cause=cause, count=count - _MOST_QUOTED)
        for (code, cause), count in seen.items()
        if count > _MOST_QUOTED
    ]


def why_unusable(review: Review) -> Problem | None:
    """The reason to reject a log, whoever sends it."""
    if not review.readable:
        causes = Counter(qso.cause for qso in review.station.qsos if qso.cause)
        return error("no-qsos", causes=[cause for cause, _ in causes.most_common(2)])
    contest = review.contest
    if review.hours_fast or any(qso.minute in contest.schedule for qso in review.readable):
        return None
    return error(
        "no-qso-in-period",
        dates=dates_of(review.readable),
        start=contest.start.isoformat(),
        end=contest.end.isoformat(),
    )


def dates_of(qsos: Sequence[Qso]) -> list[str]:
    days = Counter(to_datetime(qso.minute).date().isoformat() for qso in qsos)
    return sorted(day for day, _ in days.most_common(5))


def _has_details(review: Review) -> Iterator[Problem]:
    if review.entry.missing:
        yield error("details-missing", keys=list(review.entry.missing))
    if wanted := wanted_of(review.entry, review.contest):
        yield warning("details-wanted", keys=list(wanted))


def _is_ranked(review: Review) -> Iterator[Problem]:
    if review.station.unranked:
        yield review.station.unranked
    elif not tables_of(review.station, review.contest):
        yield note("in-no-table")
    yield from review.station.flags
    yield from (finding.problem for finding in review.station.findings)


def _coach_is_marked(review: Review) -> Iterator[Problem]:
    """One adult among children, in a team that an age limit has made a check log."""
    station, contest = review.station, review.contest
    if not (station.unranked and station.unranked.code == "check-log-rule"):
        return
    limits = [rule.who.anyone_older_than for rule in contest.check_logs]
    for limit in filter(None, limits):
        team = review.entry.operators
        adults = [person for person in team if person.born and contest.year - person.born > limit]
        if len(adults) == 1 < len(team):
            yield warning("may-be-the-coach", who=adults[0].name or adults[0].call)
            return


def _call_looks_real(review: Review) -> Iterator[Problem]:
    if not is_call(review.entry.call) and not review.station.category.listener:
        yield warning("odd-call", call=review.entry.call)


def _clock_is_utc(review: Review) -> Iterator[Problem]:
    if review.hours_fast:
        yield warning("clock", hours=review.hours_fast)


def _group_fits(review: Review) -> Iterator[Problem]:
    station, contest = review.station, review.contest
    group = station.group
    for part in station.in_groups:
        if outside := [qso for qso in part.qsos if is_outside_the_group_only(qso, contest)]:
            yield warning("group-contradicts", group=part.group.name, count=len(outside))
    if station.parts:
        results = [{"group": part.group.name, "score": part.score} for part in station.parts]
        yield note("in-several-groups", results=results)
        return
    if len(contest.groups) == 1 or station.group_named or station.unranked:
        return
    is_named_already = station.category.unclear
    if review.entry.logs[0].format == "edi" and not is_named_already:
        yield warning("group-assumed", stated=station.category.stated, group=group.name)


def _operators_are_understood(review: Review) -> Iterator[Problem]:
    for person in review.entry.people:
        if person.unclear:
            who = person.name or person.call
            yield warning("operator-unclear", who=who, words=person.unclear, born=person.born)


def _logbook_is_all_taken(review: Review) -> Iterator[Problem]:
    for log in review.entry.logs:
        if log.period:
            taken = sum(qso.log is log for qso in review.station.qsos)
            if left_out := sum(1 for _ in records_in(log.text)) - taken:
                yield note("left-out", file=log.file, count=left_out)


def _lines_are_right(review: Review) -> Iterator[Problem]:
    return line_problems(review.station, review.contest, review.scorer.possible)


def _serials_run_on(review: Review) -> Iterator[Problem]:
    return serial_problems(review.station, review.contest)


def _score_can_be_told(review: Review) -> Iterator[Problem]:
    if reads_partners_logs(review.contest):
        yield note("score-awaits-partners")


def _lines_carry_the_call(review: Review) -> Iterator[Problem]:
    call = review.entry.call
    others = [qso for qso in review.readable if qso.own != call]
    if others and 2 * len(others) >= len(review.readable) and not review.station.category.listener:
        facts = {"call": call, "own": others[0].own, "count": len(others)}
        yield Problem("own-call-differs", "warning", facts, others[0].line)


_CHECKS = (
    _has_details,
    _is_ranked,
    _coach_is_marked,
    _call_looks_real,
    _clock_is_utc,
    _group_fits,
    _operators_are_understood,
    _lines_carry_the_call,
    _logbook_is_all_taken,
    _lines_are_right,
    _serials_run_on,
    _score_can_be_told,
)
