"""An entry in several groups: which of its lines are in which, and the sum of its results."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from robot.judging.model import Entry, Station
from robot.judging.stations import fitting_groups, station_of
from robot.logs.model import Log, Qso
from robot.radio.atlas import Atlas
from robot.rules.contest import Contest
from robot.rules.ranking import Group

Shares = dict[str, list[Qso]]  # lines by the name of their group


def split_by_group(station: Station, contest: Contest, atlas: Atlas) -> Station:
    """The station with a part for each group that its logs enter; or in its only group."""
    entry = station.entry
    if entry.set_by_judge("group") or not station.qsos:
        return station
    shares = {
        log: _shares(_narrowed(entry, [log]), lines, contest, atlas)
        for log in entry.logs
        if (lines := [qso for qso in station.qsos if qso.log is log])
    }
    # A stray line makes no result in a group for which the entrant sent another log.
    with_a_log = {_main_group(share) for share in shares.values()}
    by_group: Shares = {}
    for share in shares.values():
        for name, lines in share.items():
            home = _main_group(share) if name in with_a_log else name
            by_group.setdefault(home, []).extend(lines)
    parts = [
        _part(station, group, by_group[group.name], contest, atlas)
        for group in (*contest.groups, Group(name=""))
        if group.name in by_group
    ]
    if len(parts) == 1:
        flags = [*parts[0].flags, *(flag for flag in station.flags if _is_of_decisions(flag.code))]
        return replace(parts[0], entry=entry, qsos=station.qsos, flags=flags, part_of=None)
    station.parts, station.group = parts, parts[0].group
    station.flags = [flag for flag in station.flags if _is_of_decisions(flag.code)]
    station.unranked = parts[0].unranked if all(part.unranked for part in parts) else None
    return station


def group_of_log(entry: Entry, contest: Contest, atlas: Atlas) -> str:
    """The group that an entry of one log is mainly for."""
    station = station_of(entry, contest, atlas)
    lines = contest.read_qsos(entry.logs[0], station.category.listener)
    return _main_group(_shares(entry, lines, contest, atlas))


def add_up(total: Station, parts: Sequence[Station]) -> None:
    """Make a station's result the sum of these results in several groups."""
    multipliers = [part.multipliers for part in parts if part.multipliers is not None]
    total.counted = [qso for part in parts for qso in part.counted]
    total.points = sum(part.points for part in parts)
    total.penalty = sum(part.penalty for part in parts)
    total.multipliers = sum(multipliers) if multipliers else None
    total.subtotals = {part.group.name: part.score for part in parts}
    total.factor, total.extra = Fraction(1), 0
    total.confirmed_share = sum(part.confirmed_share for part in parts) / len(parts)


def _shares(entry: Entry, lines: list[Qso], contest: Contest, atlas: Atlas) -> Shares:
    """Share out one log's lines among the groups that it enters.

    A log that names no group is in each that fits, but no line is in two.
    """
    station = station_of(entry, contest, atlas)
    if station.group_named:
        return {station.group.name: lines}
    shares: Shares = {}
    taken: set[Qso] = set()
    for group in fitting_groups(entry, station.category, station.qth, contest):
        admitted = [qso for qso in lines if _admits(group, qso, contest)]
        if admitted and taken.isdisjoint(admitted):
            shares[group.name] = admitted
            taken.update(admitted)
    if not shares:
        return {station.group.name: lines}
    shares[_main_group(shares)] += [qso for qso in lines if qso not in taken]
    return shares


def _main_group(shares: Shares) -> str:
    return max(shares, key=lambda name: len(shares[name]))


def _admits(group: Group, qso: Qso, contest: Contest) -> bool:
    slot = contest.schedule.get(qso.minute)
    return (
        qso.band in (group.bands or contest.bands)
        and qso.mode in (group.modes or contest.modes)
        and (not group.tours or (slot is not None and slot.tour in group.tours))
    )


def _part(
    whole: Station, group: Group, lines: list[Qso], contest: Contest, atlas: Atlas
) -> Station:
    in_group = set(lines)
    logs = list(dict.fromkeys(qso.log for qso in lines))
    return replace(
        station_of(_narrowed(whole.entry, logs), contest, atlas, group),
        qsos=[qso for qso in whole.qsos if qso in in_group],
        places=whole.places,
        notes=whole.notes,
        shifts=whole.shifts,
        part_of=whole,
    )


def _narrowed(entry: Entry, logs: Sequence[Log]) -> Entry:
    """The entry as some of its logs state it. Each has its own category, and may have its power."""
    if len(logs) == len(entry.logs):
        return entry
    details = {**entry.details, "group": logs[0].told_group or logs[0].category.stated}
    if (power := logs[0].details.get("power")) and not entry.set_by_judge("power"):
        details["power"] = power
    return replace(entry, logs=tuple(logs), details=details)


def _is_of_decisions(code: str) -> bool:
    return code == "decision-is-stale"
