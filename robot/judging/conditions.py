"""What the rules' conditions on a station and on an entrant mean."""

import re
from collections import Counter
from functools import lru_cache

from robot.judging.model import Entry, Station
from robot.logs.category import Category
from robot.logs.exchange import Exchange
from robot.logs.kinds import Kind
from robot.logs.model import Log, Values, readable
from robot.logs.reader import read_qsos
from robot.radio.atlas import Qth
from robot.radio.calls import base_call, latin
from robot.rules.contest import Contest
from robot.rules.vocabulary import Entrants, Match, Where, Who

_POWER_IN_REMARKS = re.compile(r"(?i)\bмощность\W{1,3}(\d[\d.,]* ?(?:к?вт|k?w|ватт))")
_WATTS = {"QRP": 5, "LOW": 100, "HIGH": 101}  # the most of each class, but the least of HIGH


def applies(rule: Entrants, station: Station, contest: Contest) -> bool:
    keys = rule.model_fields_set
    return ("where" not in keys or is_at(rule.where, station.call, station.qth)) and (
        "who" not in keys
        or states(rule.who, station.entry, station.category, contest, station.group.name)
    )


def is_at(where: Where, call: str, qth: Qth) -> bool:
    return (
        (not where.country or not qth.names.isdisjoint(map(str.lower, where.country)))
        and (not where.continent or qth.continent in where.continent)
        and (not where.oblast or qth.oblast in where.oblast)
        and (not where.federal_district or qth.federal_district in where.federal_district)
        and (not where.digit or qth.digit in where.digit)
        and (not where.signs or any(part in where.signs for part in call.split("/")[1:]))
        and (not where.prefixes or call.startswith(where.prefixes))
        and (not where.calls or call in where.calls or base_call(call) in where.calls)
        and (not where.any_of or any(is_at(option, call, qth) for option in where.any_of))
        and not (where.unless and is_at(where.unless, call, qth))
    )


def states(who: Who, entry: Entry, category: Category, contest: Contest, group: str = "") -> bool:
    def holds(other: Who) -> bool:
        return states(other, entry, category, contest, group)

    return (
        _is_of_category(who, entry, category)
        and has_the_operators(who, entry, contest.year)
        and (not who.group or group in who.group)
        and (not who.sex or _sexes(entry) == {who.sex})
        and all(_header_says(entry.logs[0], key, values) for key, values in who.header.items())
        and all(_sends(entry, name, match, contest) for name, match in who.sends.items())
        and (not who.any_of or any(map(holds, who.any_of)))
        and not (who.unless and holds(who.unless))
    )


def matches(match: Match, kind: Kind, value: str) -> bool:
    is_listed = not match.one_of or value in map(kind.normalise, match.one_of)
    return bool(value) and is_listed and match.admits(kind.number(value))


def _is_of_category(who: Who, entry: Entry, category: Category) -> bool:
    return (
        who.listener in (None, category.listener)
        and who.operators in (None, "multi" if category.multi else "single")
        and who.mode in (None, category.mode)
        and who.band in (None, category.band)
        and who.assisted in (None, category.assisted)
        and (not who.transmitter or category.transmitter in who.transmitter)
        and (not who.station or category.station in who.station)
        and (not who.overlay or category.overlay in who.overlay)
        and (not who.power or (category.power or _class_of(_watts(entry, category))) in who.power)
        and (who.more_watts_than is None or _watts(entry, category) > who.more_watts_than)
    )


def has_the_operators(who: Who, entry: Entry, year: int) -> bool:
    """Whether the team's size and ages fit. An age is the age reached in the contest's year."""
    team = entry.operators
    ages = [year - person.born for person in team if person.born]
    are_all_known = bool(team) and len(ages) == len(team)
    youth, senior = who.all_aged_at_most, who.anyone_older_than
    is_young = youth is None or (are_all_known and max(ages) <= youth)
    is_senior = senior is None or any(age > senior for age in ages)
    if entry.erased and not ages:
        is_young = is_young or youth in entry.erased.all_aged_at_most
        is_senior = is_senior or senior in entry.erased.anyone_older_than
    return (
        is_young
        and is_senior
        and (who.more_operators_than is None or len(team) > who.more_operators_than)
    )


def _sexes(entry: Entry) -> set[str]:
    """The sexes of an entry's operators. A judge's word holds for the whole team."""
    if len(entry.operators) < 2 or entry.set_by_judge("sex"):
        return {entry.sex}
    return {person.sex for person in entry.operators}


def _watts(entry: Entry, category: Category) -> float:
    remarks = (_POWER_IN_REMARKS.search(log.remarks) for log in entry.logs)
    told = entry.details.get("power") or next((found[1] for found in remarks if found), "")
    stated = re.search(r"(?i)(\d{1,5}(?:[.,]\d+)?) ?(kw|квт)?", told)
    if stated:
        return float(stated[1].replace(",", ".")) * (1000 if stated[2] else 1)
    return _WATTS.get(category.power, 0)


def _class_of(watts: float) -> str:
    return next((name for name, most in _WATTS.items() if watts <= most), "HIGH") if watts else ""


def _header_says(log: Log, key: str, values: tuple[str, ...]) -> bool:
    return latin(log.header.get(key, "")) in values


def _sends(entry: Entry, name: str, match: Match, contest: Contest) -> bool:
    _, kind = contest.sources_of(name)[0]
    return matches(match, kind, usually_sent(entry, name, contest))


def usually_sent(entry: Entry, name: str, contest: Contest) -> str:
    """The value of this kind that an entry mostly sends; empty if it sends another kind."""
    at, kind = contest.sources_of(name)[0]
    exchange = _usual_exchange(entry.logs[0], contest.layout)
    value = exchange[at] if exchange else ""
    return value if contest.layout.fields[at].kind_of(value) is kind else ""


@lru_cache(maxsize=4)
def _usual_exchange(log: Log, exchange: Exchange) -> Values:
    columns = zip(*(qso.sent for qso in readable(read_qsos(log, exchange))), strict=True)
    return tuple(Counter(column).most_common(1)[0][0] for column in columns)
