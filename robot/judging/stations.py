"""An entry's QTH, group and standing under a contest's rules."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from robot.errors import Problem, note, warning
from robot.judging.conditions import applies, is_at, states
from robot.judging.model import Entry, Station
from robot.logs.category import Category, read_category, words_of
from robot.radio.atlas import Atlas, Qth
from robot.radio.calls import is_listener
from robot.rules.contest import Contest
from robot.rules.ranking import Group, Table


def station_of(entry: Entry, contest: Contest, atlas: Atlas, group: Group | None = None) -> Station:
    """An entry before its lines are read: in this group, or else in the one that it enters."""
    qth = contest.atlas(atlas).qth(entry.call, contest.year, entry.logs[0].location)
    if oblast := entry.set_by_judge("region"):
        qth = atlas.in_oblast(qth, oblast, contest.year)
    category = _category_of(entry, contest)
    allowed = [group for group in contest.groups if is_at(group.where, entry.call, qth)]
    named = _set_by_judge(entry, contest) or (
        _named_group(entry.details.get("group", ""), category, allowed)
        or _named_group(f"{category.stated} {category.overlay}", category, allowed)
    )
    if named:
        category = _as_in(named, category)
    group = group or named or next(fitting_groups(entry, category, qth, contest), Group(name=""))
    station = Station(entry, entry.call, qth, category, group, bool(named), None, [])
    station.unranked = _why_unranked(station, contest)
    station.flags = [
        warning("flag", title=flag.title, title_en=flag.title_en)
        for flag in contest.flags
        if not flag.is_about_losses and applies(flag, station, contest)
    ]
    is_told_since = entry.set_by_judge("group") or entry.details.get("group") != category.stated
    is_settled = named and (is_told_since or not category.contradicts_itself)
    if category.unclear and not is_settled and len(contest.groups) > 1 and not station.unranked:
        station.flags.append(warning("category-unclear", stated=category.unclear, group=group.name))
    if contest.locators_from == "header" and not (entry.locator or category.listener):
        station.flags.append(warning("header-lacks-locator"))
    return station


def fitting_groups(entry: Entry, category: Category, qth: Qth, contest: Contest) -> Iterator[Group]:
    """The groups that take an entry without being named, in the rule file's order."""
    for group in contest.groups:
        is_open = not group.only_if_named and is_at(group.where, entry.call, qth)
        if is_open and states(group.who, entry, category, contest):
            yield group


def stands_in(table: Table, station: Station, contest: Contest) -> bool:
    """Whether a table's terms take a station, and no judge has taken it out."""
    is_excluded = station.entry.is_excluded_from(table.name_for(station.group))
    return not is_excluded and applies(table, station, contest)


def tables_of(station: Station, contest: Contest) -> list[str]:
    """The tables that an entry stands in, before those with `each` are split."""
    names = (
        table.name_for(part.group)
        for part in station.in_groups
        for table in contest.tables
        if not part.unranked and stands_in(table, part, contest)
    )
    return list(dict.fromkeys(names))


def region_name(qth: Qth, atlas: Atlas, language: str = "ru") -> str:
    country = atlas.in_russian(qth.state) if language == "ru" and qth.state else qth.state
    return atlas.oblast_name(qth.oblast, language) or country


def _category_of(entry: Entry, contest: Contest) -> Category:
    """What an entry enters. Its letter may say what the header does not."""
    category = entry.logs[0].category
    told = read_category(entry.details.get("group", ""))
    if told.stated != category.stated and not (told.unclear or category.says_who):
        category = replace(told, power=told.power or category.power)
    if category.says_fm and any(group.who.mode == "FM" for group in contest.groups):
        category = replace(category, mode="FM")
    is_team = sum(person.is_named for person in entry.operators) > 1
    return replace(
        category,
        multi=category.multi or (is_team and not category.says_who),
        listener=category.listener or is_listener(entry.call),
        # With a log for each band, each header may name its own.
        band=category.band if len({log.category.band for log in entry.entered_logs}) == 1 else "",
    )


def _set_by_judge(entry: Entry, contest: Contest) -> Group | None:
    name = entry.set_by_judge("group")
    return next((group for group in contest.groups if group.name == name), None)


def _named_group(stated: str, category: Category, allowed: list[Group]) -> Group | None:
    named = [
        group
        for group in allowed
        if _spaced(group.name) in _spaced(stated) and (group.who.listener or not category.listener)
    ]
    return max(named, key=lambda group: len(group.name), default=None)


@lru_cache(maxsize=1000)
def _spaced(text: str) -> str:
    return f" {' '.join(words_of(text))} "


def _as_in(group: Group, category: Category) -> Category:
    """The category of an entry that names this group.

    Naming a group states what the group asks for, whatever else the header says.
    """
    return replace(
        category,
        multi=group.who.operators == "multi" if group.who.operators else category.multi,
        listener=category.listener or bool(group.who.listener),
        mode=group.who.mode or category.mode,
        power=_one_of(group.who.power, category.power),
        transmitter=_one_of(group.who.transmitter, category.transmitter),
        overlay=_one_of(group.who.overlay, category.overlay),
    )


def _one_of(asked: Sequence[str], stated: str) -> str:
    return stated if stated in asked or not asked else asked[0]


def _why_unranked(station: Station, contest: Contest) -> Problem | None:
    entry = station.entry
    for decision in entry.decided("disqualify") or entry.decided("check-log"):
        return note(f"judge-{decision.kind}", reason=decision.reason)
    if entry.late:
        return note("check-log-late")
    if station.category.check_log and not entry.set_by_judge("group"):
        return note("check-log-asked")
    for rule in contest.check_logs:
        if not rule.is_about_losses and applies(rule, station, contest):
            return note("check-log-rule", title=rule.title, title_en=rule.title_en)
    if not station.group.name or (station.category.listener and not contest.listeners):
        return note("check-log-no-group")
    return None
