"""Walking one log in time order and giving each line its verdict."""

from collections.abc import Hashable, Iterator, Sequence
from operator import attrgetter

from robot.judging.breaches import breaches_of
from robot.judging.conditions import applies
from robot.judging.model import BY_JUDGE, COUNTED, Station, within
from robot.judging.scoring import Scorer
from robot.judging.selecting import without
from robot.logs.model import Qso, Verdict
from robot.memo import Memo
from robot.radio.bands import parse_band
from robot.radio.calls import base_call
from robot.rules.contest import Contest
from robot.rules.counting import Repeats

_BASE_CALLS = Memo(base_call)


def in_contest(station: Station, contest: Contest) -> list[Qso]:
    """A log's readable lines in time order. Those outside the contest get their verdict here."""
    schedule, group = contest.schedule, station.group
    bands, modes = frozenset(group.bands or contest.bands), frozenset(group.modes or contest.modes)
    lines = [qso for qso in station.qsos if not qso.verdict or qso.verdict == "ok"]
    lines.sort(key=attrgetter("minute"))
    tours = group.tours
    for qso in lines:
        verdict: Verdict
        if (slot := schedule.get(qso.minute)) is None:
            verdict = "out-of-period"
        else:
            qso.tour, tours_bands, tours_modes = slot
            if qso.band not in tours_bands or qso.band not in bands:
                verdict = "wrong-band"
            elif qso.mode not in tours_modes or qso.mode not in modes:
                verdict = "wrong-mode"
            elif tours and qso.tour not in tours:
                verdict = "wrong-tour"
            else:
                continue
        if qso.cause != BY_JUDGE:
            qso.verdict = verdict
    for qso in _outside_the_segments(lines, contest):
        qso.verdict = qso.verdict or "wrong-frequency"
    return lines


def give_verdicts(station: Station, contest: Contest, scorer: Scorer) -> None:
    """Fill in `verdict` and the station's `counted`. A repeat is measured against what counted."""
    lines = in_contest(station, contest)
    _apply_limits(station, lines, contest, scorer)
    repeats = contest.repeats
    calls = [qso.call for qso in lines]
    if repeats.same_whatever_it_signs:
        calls = [_BASE_CALLS[call] for call in calls]
    elif contest.cross_check.ignore_signs:
        calls = [scorer.things.senders.meant[call] for call in calls]
    once = repeats.once_per is not None
    spaced, gap = within(repeats.gap_per), repeats.gap_minutes
    needs_other_call = repeats.other_call_between
    strict, possible = contest.cross_check.impossible_is_busted, scorer.possible
    scoring = COUNTED.union(contest.part_credit)
    worked: set[Hashable] = set()
    last_minute: dict[Hashable, int] = {}
    just_worked = ""  # the call last counted, until a line with another call follows

    def is_too_soon(qso: Qso, call: str) -> bool:
        lacks_gap = qso.minute - last_minute.get((call, spaced(qso)), qso.minute - gap) < gap
        lacks_other_call = needs_other_call and bool(just_worked)
        if repeats.either_will_do and gap and needs_other_call:
            return lacks_gap and lacks_other_call
        return lacks_gap or lacks_other_call

    keys = zip(calls, *_what_counts_anew(lines, repeats, scorer), strict=True)
    for qso, call, key in zip(lines, calls, keys, strict=True):
        if call != just_worked:
            just_worked = ""
        if qso.verdict:
            pass
        elif once and key in worked:
            qso.verdict = "dupe"
        elif (gap or needs_other_call) and is_too_soon(qso, call):
            qso.verdict = "too-soon"
        elif strict and qso.cross_check in COUNTED and not possible(qso.received):
            qso.verdict, qso.cause = "busted-exchange", "impossible"
        else:
            qso.verdict = qso.cross_check
        if qso.verdict in scoring:
            station.counted.append(qso)
            worked.add(key)
            just_worked = call
            if gap:
                last_minute[call, spaced(qso)] = qso.minute


def _what_counts_anew(
    lines: Sequence[Qso], repeats: Repeats, scorer: Scorer
) -> list[Iterator[Hashable]]:
    """Columns, of which one must differ for a call to count again. Either station may move."""
    parts = repeats.once_per or ()
    columns: list[Iterator[Hashable]] = [map(attrgetter(part), lines) for part in parts]
    if thing := repeats.again_from_another:
        columns += [scorer.things.ours(thing, lines), scorer.things.theirs(thing, lines)]
    return columns


def _apply_limits(station: Station, lines: Sequence[Qso], contest: Contest, scorer: Scorer) -> None:
    for rule in contest.only:
        if applies(rule, station, contest):
            for qso in without(lines, scorer.select(rule.qsos, lines)):
                qso.verdict = qso.verdict or "not-allowed"
    if any(
        applies(rule, station, contest) for rule in (*contest.time_limits, *contest.band_changes)
    ):
        in_period = [qso for qso in lines if qso.tour]
        for qso, verdict in breaches_of(station, in_period, contest).items():
            qso.verdict = qso.verdict or verdict


def _outside_the_segments(lines: Sequence[Qso], contest: Contest) -> Iterator[Qso]:
    """The lines whose frequency is not allowed.

    A line that gives only its band passes, and so does a band or mode with no segment.
    """
    segments: dict[tuple[str | None, str], list[tuple[int, int]]] = {}
    for rule in contest.segments:
        for low, high in rule.khz:
            for mode in rule.modes or contest.modes:
                segments.setdefault((parse_band(f"{low}kHz"), mode), []).append((low, high))
    if not segments:
        return
    for qso in lines:
        allowed = qso.khz and segments.get((qso.band, qso.mode))
        if allowed and not any(low <= qso.khz <= high for low, high in allowed):
            yield qso
