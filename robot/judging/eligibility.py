"""Where an entry contradicts its group, its table or the contest's terms. A judge decides."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from robot.errors import Problem, warning
from robot.judging.conditions import is_at
from robot.judging.model import Finding, Remedy, Station
from robot.judging.stations import fitting_groups, stands_in
from robot.radio.locators import centre, is_locator, is_square
from robot.rules.contest import Contest

_LEAST_QSOS = 3  # an odd value in fewer is a slip of the pen


def doubts_about(station: Station, contest: Contest) -> list[Finding]:
    checks = (_format,) if station.unranked else (_format, _group, _ages_sent, _locator, _visitor)
    return [finding for check in checks for finding in check(station, contest)]


def _format(station: Station, contest: Contest) -> Iterator[Finding]:
    formats = {log.format for log in station.entry.logs} - {contest.format}
    if formats and not station.entry.paper:
        yield _doubt(warning("other-format", format=min(formats), asked=contest.format))


def _group(station: Station, contest: Contest) -> Iterator[Finding]:
    entry, group, category = station.entry, station.group, station.category
    if entry.set_by_judge("group") or category.listener:
        return
    limit, count = group.who.all_aged_at_most, len(entry.operators)
    first_born = min((person.born for person in entry.operators if person.born), default=None)
    is_listed = any(not person.coach for log in entry.logs for person in log.people)
    has_teams = any(rule.who.operators for rule in (*contest.groups, *contest.awards.values()))
    if limit is not None and first_born and contest.year - first_born > limit:
        problem = warning("doubt-too-old", group=group.name, born=first_born, limit=limit)
    elif limit is not None and first_born and not all(person.born for person in entry.operators):
        problem = warning("doubt-age-unknown", group=group.name, limit=limit)
    elif has_teams and category.multi and count == 1 and is_listed:
        problem, category = warning("doubt-team-of-one"), replace(category, multi=False)
    elif has_teams and not category.multi and count > 1:
        problem = warning("doubt-several-operators", count=count)
        category = replace(category, multi=True)
    else:
        return
    name = next(fitting_groups(entry, category, station.qth, contest), group).name
    values = {"contest": contest.name, "call": station.call, "field": "group", "value": name}
    remedy = Remedy("set", values)
    yield _doubt(problem, remedy if name != group.name else None)


def _ages_sent(station: Station, contest: Contest) -> Iterator[Finding]:
    """Doubt an age that fits no operator's year of birth.

    An age sent must fit an operator's year of birth, whose birthday may be still to come.
    """
    years = [person.born for person in station.entry.operators]
    if not years or None in years:
        return
    ages = {str(contest.year - born - early) for born in years if born for early in (0, 1)}
    for sent in _usually_sent("age", station, contest):
        if sent.isdecimal() and sent not in ages:
            yield _doubt(warning("doubt-age-sent", sent=sent, years=years))
            return


def _locator(station: Station, contest: Contest) -> Iterator[Finding]:
    for table in contest.tables:
        if table.lies_within and stands_in(table, station, contest):
            for sent in _usually_sent("locator", station, contest):
                is_valid = is_locator(sent) or is_square(sent)
                if is_valid and not table.lies_within.has(*centre(sent)):
                    name = table.name_for(station.group)
                    yield _doubt(warning("doubt-locator", sent=sent, table=name))
                    return


def _visitor(station: Station, contest: Contest) -> Iterator[Finding]:
    """A call from elsewhere that sends a locator of a table's region may be a visitor's."""
    is_placed = station.entry.set_by_judge("region")
    for table in contest.tables:
        if table.lies_within and not (is_placed or is_at(table.where, station.call, station.qth)):
            for sent in _usually_sent("locator", station, contest):
                if (is_locator(sent) or is_square(sent)) and table.lies_within.has(*centre(sent)):
                    name = table.name_for(station.group)
                    yield _doubt(warning("doubt-visitor", sent=sent, table=name))
                    return


def _usually_sent(kind: str, station: Station, contest: Contest) -> list[str]:
    places = [] if station.category.listener else contest.layout.places_of(kind)
    counts = Counter(qso.sent[at] for at, _ in places[:1] for qso in station.qsos if qso.call)
    enough = min(_LEAST_QSOS, counts.total() // 2 + 1)
    return [value for value, count in counts.most_common() if count >= enough]


def _doubt(problem: Problem, remedy: Remedy | None = None) -> Finding:
    return Finding("eligibility", problem, remedy)
