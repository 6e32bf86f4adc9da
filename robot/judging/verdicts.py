"""Walking one log in time order and giving each line its verdict."""

from collections.abc import Callable, Hashable, Iterator
from operator import attrgetter

from robot.errors import warning
from robot.judging.model import BY_JUDGE, COUNTED, Station
from robot.logs.model import Qso, Values, Verdict
from robot.rules.contest import Contest
from robot.rules.vocabulary import Scope


def within(scope: Scope, *also: str) -> Callable[[Qso], Hashable]:
    """The key under which a QSO counts once: its tour, band or mode, and `also`."""
    names = (*also, *scope)
    return attrgetter(*names) if names else lambda _: None


def in_contest(station: Station, contest: Contest) -> Iterator[Qso]:
    """A log's readable lines in time order. Those outside the contest get their verdict here."""
    schedule, limit = contest.schedule, contest.band_changes
    bands = frozenset(station.group.bands or contest.bands)
    modes = frozenset(station.group.modes or contest.modes)
    if station.category.listener:
        limit = None
    allowed = limit.at_most if limit and limit.beyond == "lost" else len(station.qsos)
    changes, last_band = -1, ""
    for qso in sorted(station.qsos, key=attrgetter("minute")):
        if qso.verdict and qso.verdict != "ok":
            continue
        verdict: Verdict | None = None
        if (slot := schedule.get(qso.minute)) is None:
            verdict = "out-of-period"
        else:
            qso.tour, tours_bands = slot
            band = qso.band
            if band != last_band and band in tours_bands:
                changes, last_band = changes + 1, band
            if band not in tours_bands or band not in bands:
                verdict = "wrong-band"
            elif qso.mode not in modes:
                verdict = "wrong-mode"
            elif changes > allowed:
                verdict = "band-change-limit"
        if verdict and qso.cause != BY_JUDGE:
            qso.verdict = verdict
        yield qso
    if limit and changes > limit.at_most:
        station.flags.append(warning("band-changes", changes=changes, limit=limit.at_most))


def give_verdicts(station: Station, contest: Contest, possible: Callable[[Values], bool]) -> None:
    """Fill in `verdict` and the station's `counted`. A repeat is measured against what counted."""
    repeats = contest.repeats
    once = None if repeats.once_per is None else within(repeats.once_per, "call")
    spaced = within(repeats.gap_per, "call")
    gap, needs_other_call = repeats.gap_minutes, repeats.other_call_between
    strict = contest.cross_check.impossible_is_busted
    worked: set[Hashable] = set()
    last_minute: dict[Hashable, int] = {}
    just_worked = ""  # the call last counted, until a line with another call follows
    for qso in in_contest(station, contest):
        if qso.call != just_worked:
            just_worked = ""
        key = once(qso) if once else None
        if qso.verdict:
            pass
        elif once and key in worked:
            qso.verdict = "dupe"
        elif (needs_other_call and just_worked) or (
            gap and qso.minute - last_minute.get(spaced(qso), qso.minute - gap) < gap
        ):
            qso.verdict = "too-soon"
        elif strict and qso.cross_check in COUNTED and not possible(qso.received):
            qso.verdict, qso.cause = "busted-exchange", "impossible"
        else:
            qso.verdict = qso.cross_check
        if qso.verdict in COUNTED:
            station.counted.append(qso)
            worked.add(key)
            just_worked = qso.call
            if gap:
                last_minute[spaced(qso)] = qso.minute
