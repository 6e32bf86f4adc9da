"""Holding the logs against one another, in all that the contest's rules compare."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from operator import attrgetter
from typing import NamedTuple

from robot.judging.disputes import Disputes
from robot.judging.faults import Fault, faults_of, spare_partners
from robot.judging.listeners import Airwaves, LookUp, as_claimed
from robot.judging.model import Station
from robot.judging.pairing import cross_check
from robot.judging.senders import Senders
from robot.logs.model import Qso, Values
from robot.memo import Memo
from robot.rules.contest import Contest

_IGNORED = "*"  # stands for a value that is not compared


class Compared(NamedTuple):
    faults: list[Fault]
    look_up: LookUp  # for listeners' lines


def compare_logs(stations: Sequence[Station], senders: Senders, contest: Contest) -> Compared:
    """Set `partner` and `cross_check` on the lines of every station that was on the air."""
    if not contest.cross_check.enabled:
        for station in stations:
            for qso in station.qsos:
                qso.cross_check = "unchecked"
        return Compared([], as_claimed)
    on_air = [station for station in stations if not station.category.listener]
    listeners = [station for station in stations if station.category.listener]
    twins = {twin: first for station in on_air for twin, first in _twins(station)}
    logs = {
        station.call: [qso for qso in station.qsos if qso not in twins] if twins else station.qsos
        for station in on_air
    }
    with _without_what_is_ignored(stations, senders, contest):
        cross_check(logs, contest.cross_check)
        disputes = Disputes(logs.values(), contest)
        faults = faults_of(on_air, disputes, contest)
        if contest.cross_check.spare_partners:
            spare_partners(faults, on_air, disputes, contest)
        airwaves = Airwaves(logs, contest)
        heard = {line: airwaves.look_up(line) for station in listeners for line in station.qsos}
    for twin, first in twins.items():
        twin.partner, twin.cross_check = first.partner, first.cross_check
    return Compared(faults, heard.__getitem__)


def _twins(station: Station) -> Iterator[tuple[Qso, Qso]]:
    """Each line that is in an entry's log for another group too, with that other line."""
    if not station.parts:
        return
    firsts: dict[Hashable, Qso] = {}
    for qso in station.qsos:
        key = qso.minute, qso.band, qso.mode, qso.call, qso.sent, qso.received
        first = firsts.setdefault(key, qso)
        if qso.call and first.log is not qso.log:
            yield qso, first


@contextmanager
def _without_what_is_ignored(
    stations: Sequence[Station], senders: Senders, contest: Contest
) -> Iterator[None]:
    """Blank out ignored fields and signs for a while, so that lines compare as plain values."""
    rules = contest.cross_check
    if not (rules.ignore_fields or rules.ignore_signs):
        yield
        return
    blanked = Memo[Values, Values](lambda values: _blanked(values, contest))
    lines = [qso for station in stations for qso in station.qsos if qso.call]
    as_logged = [list(map(attrgetter(name), lines)) for name in ("own", "call", "sent", "received")]
    for qso in lines:
        qso.own, qso.call = senders.meant[qso.own], senders.meant[qso.call]
        qso.sent, qso.received = blanked[qso.sent], blanked[qso.received]
    yield
    for qso, *logged in zip(lines, *as_logged, strict=True):
        qso.own, qso.call, qso.sent, qso.received = logged


def _blanked(values: Values, contest: Contest) -> Values:
    """An exchange with each value of an ignored kind blanked out.

    In a field of several kinds, only a value of an ignored kind is blanked.
    """
    ignored = set(contest.cross_check.ignore_fields)
    compared = []
    for value, field in zip(values, contest.layout.fields, strict=False):
        own_kind = field.kind_of(value)
        kinds = [own_kind] if own_kind else field.kinds
        is_ignored = all(kind.name in ignored or kind.base in ignored for kind in kinds)
        compared.append(_IGNORED if is_ignored else value)
    return tuple(compared)
