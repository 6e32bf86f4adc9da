"""An ADIF logbook, fitted to one contest and one station."""

from dataclasses import replace

from robot.judging.clocks import MOST_HOURS_OFF, hours_fast
from robot.logs.adif.reader import commonest_call, operators_of
from robot.logs.fields import to_minute
from robot.logs.model import UNSTATED, Log
from robot.logs.people import Person
from robot.logs.reader import read_qsos
from robot.radio.atlas import Atlas
from robot.radio.calls import calls_in
from robot.rules.contest import Contest

NONE = "нет"  # the station sent only a serial


def fitted(log: Log, contest: Contest | None, *hints: str) -> Log:
    """Fit a logbook to a contest.

    With the contest's period, and the call signed in it or else the one that a hint names.

    A clock that is whole hours off widens the period, so that a judge can still shift the log.
    With no QSO near the contest, all stay, and the notice can give their dates.
    """
    if log.format != "adif" or log.period:
        return log
    period, call = None, log.call
    if contest:
        start, end, slack = (
            to_minute(contest.start),
            to_minute(contest.end) + 1,
            MOST_HOURS_OFF * 60,
        )
        near = read_qsos(replace(log, call="", period=range(start - slack, end + slack)))
        shift = 60 * hours_fast(near, contest)
        period = range(start + min(shift, 0), end + max(shift, 0))
        if inside := [qso for qso in near if qso.minute in period]:
            call = commonest_call(inside)
        else:
            period = None
    named = (calls[0] for hint in hints if len(calls := list(dict.fromkeys(calls_in(hint)))) == 1)
    return _with_its_team(replace(log, period=period, call=call or next(named, log.call)))


def _with_its_team(log: Log) -> Log:
    """A logbook has no category, but several operators in its records make a team."""
    if len(calls := operators_of(log)) < 2:
        return log
    people = tuple(Person(call=call) for call in calls)
    return replace(log, people=people, category=replace(log.category, multi=True))


def told_what_was_sent(log: Log, contest: Contest, atlas: Atlas, exchange: str) -> Log:
    """A logbook with what its station is known to have sent.

    A logger counts QSOs even where the station sent its district.
    """
    if log.format != "adif":
        return log
    oblast = atlas.qth(log.call, contest.year).oblast
    sends_district = any(item[:2] == oblast for item in contest.districts)
    return replace(
        fitted(log, contest),
        call=log.call,
        own_exchange="" if exchange == NONE else exchange,
        sends_serials=exchange == NONE or not sends_district,
    )


def lacks_what_was_sent(log: Log, contest: Contest) -> bool:
    qsos = read_qsos(log, contest.layout) if log.format == "adif" else []
    return any(UNSTATED in qso.sent for qso in qsos)
