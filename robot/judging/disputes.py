"""QSOs that both logs have but tell differently, and in what they differ."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import compress
from typing import NamedTuple

from robot.logs.model import Qso, Values
from robot.memo import Memo
from robot.rules.contest import Contest


class Difference(NamedTuple):
    """What one line says, and what the other log has in its place."""

    field: str  # "clock", "call", "band", "mode", or a kind of the exchange
    logged: str = ""
    copied: str = ""


CLOCK = Difference("clock")
_RUNNING = ("rst", "serial")  # they change from one QSO to the next


class Disputes:
    def __init__(self, logs: Iterable[Sequence[Qso]], contest: Contest) -> None:
        """`logs` have been through the cross-check."""
        self._rules, self._fields = contest.cross_check, contest.layout.fields
        self._reports = [at for at, _ in contest.layout.places_of("rst")]
        self._not_reports = [at not in self._reports for at in range(len(self._fields))]
        lost = [qso for lines in logs for qso in lines if qso.cross_check != "ok" and qso.call]
        self.other: dict[Qso, Qso] = {}  # each disputed line's counterpart
        for one, other in (
            *((qso, qso.partner) for qso in lost if qso.partner),
            *self._loose_pairs([qso for qso in lost if not qso.partner]),
        ):
            self.other[one], self.other[other] = other, one

    def differences(self, qso: Qso) -> list[Difference]:
        """What the other log contradicts of all that this line says of its own station.

        Where the other log contradicts what this one says of its own station.
        """
        other, found = self.other[qso], []
        if abs(qso.minute - other.minute) > self._rules.minutes:
            found.append(CLOCK)
        if other.call != qso.log.call:
            found.append(Difference("call", qso.log.call, other.call))
        if qso.band != other.band:
            found.append(Difference("band", qso.band, other.band))
        if other_mode := self._differ_in_mode(qso, other):
            found.append(Difference("mode", qso.mode, other.mode))
        if qso.sent != other.received:
            found += [
                self._in_the_exchange(at, sent, copied)
                for at, (sent, copied) in enumerate(zip(qso.sent, other.received, strict=False))
                if sent != copied and not (other_mode and at in self._reports)
            ]
        return found

    def has_miscopied(self, qso: Qso) -> bool:
        other = self.other[qso]
        if qso.call != other.log.call:
            return True
        if self._differ_in_mode(qso, other):
            return self._bare(qso.received) != self._bare(other.sent)
        return qso.received != other.sent

    def steady(self, at: int, value: str) -> str:
        """A value that a station sends all along; empty for a serial."""
        kind = self._fields[at].kind_of(value)
        return "" if kind and kind.base in _RUNNING else value

    def _in_the_exchange(self, at: int, sent: str, copied: str) -> Difference:
        kind = self._fields[at].kind_of(copied)
        if not kind or kind.base in _RUNNING:
            return Difference("")
        return Difference(kind.name, self.steady(at, sent), copied)

    def _differ_in_mode(self, qso: Qso, other: Qso) -> bool:
        """Whether two lines disagree on the mode.

        Where modes are not compared, a wrong one still shows as 599 against 59.
        """
        return qso.mode != other.mode and (
            self._rules.compare_modes
            or any(len(qso.sent[at]) != len(other.received[at]) for at in self._reports)
        )

    def _loose_pairs(self, unpaired: Sequence[Qso]) -> Iterator[tuple[Qso, Qso]]:
        """Pair the lines of one QSO that the cross-check left apart.

        Time, band and exchanges agree, but not the RS(T), or one call is quite another.
        """
        bare = self._bare
        seeking: defaultdict[Hashable, list[Qso]] = defaultdict(list)
        for qso in unpaired:
            if qso.cross_check == "not-in-log" and qso.call != qso.log.call:
                seeking[f"{qso.call} {qso.band} {bare(qso.received)} {bare(qso.sent)}"].append(qso)
        in_time = Memo[Hashable, dict[int, list[Qso]]](lambda key: self._by_minute(seeking[key]))
        taken: set[Qso] = set()
        for other in sorted(unpaired, key=lambda qso: qso.cross_check != "not-in-log"):
            key = f"{other.log.call} {other.band} {bare(other.sent)} {bare(other.received)}"
            seekers = in_time[key].get(other.minute, []) if key in seeking else []
            while seekers and seekers[-1] in taken:
                seekers.pop()
            if seekers and other not in taken:
                qso = next(
                    (seeker for seeker in seekers if seeker.log.call == other.call), seekers[-1]
                )
                if qso not in taken:
                    taken.update((qso, other))
                    yield qso, other

    def _by_minute(self, qsos: Sequence[Qso]) -> dict[int, list[Qso]]:
        """Each line under every minute that is within the tolerance of its own."""
        filed: dict[int, list[Qso]] = {}
        tolerance = self._rules.minutes
        for qso in qsos:
            for minute in range(qso.minute - tolerance, qso.minute + tolerance + 1):
                filed.setdefault(minute, []).append(qso)
        return filed

    def _bare(self, values: Values) -> str:
        """An exchange without its reports, as a text: that makes the smallest keys."""
        return "\n".join(compress(values, self._not_reports))
