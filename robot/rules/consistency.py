"""Mistakes that show only when the parts of a contest are laid side by side."""

import re
from collections.abc import Collection, Iterable, Iterator
from datetime import timedelta
from itertools import pairwise

from robot.errors import Problem, error
from robot.logs.kinds import KINDS
from robot.radio.atlas import Atlas
from robot.rules.contest import Award, Contest, Group, Points, Tour
from robot.rules.vocabulary import Each, Qsos, Where, Who
from robot.toml_files import Section, closest

_LONGEST_CONTEST = timedelta(days=31)
_DISTRICT_RANGE = re.compile(r"([A-Z]{2})(\d\d)(?:-\1(\d\d))?")

Mistake = tuple[str, Problem]


def mistakes(contest: Contest, atlas: Atlas) -> Iterator[Mistake]:
    yield from _in_dates(contest)
    yield from _in_names(contest, atlas)
    for key, section in _sections("", contest):
        for name, values, known in _references(section, contest, atlas):
            yield from _unknown(f"{key}{name}", values, known)


def districts_of(item: str, atlas: Atlas) -> list[str]:
    """The districts meant by an oblast's code, a range such as `VR01-VR39`, or one district."""
    if match := _DISTRICT_RANGE.fullmatch(item):
        return [f"{match[1]}{n:02}" for n in range(int(match[2]), int(match[3] or match[2]) + 1)]
    return [district for district in atlas.districts if district[:2] == item]


def _in_dates(contest: Contest) -> Iterator[Mistake]:
    tours = sorted(enumerate(contest.tours, 1), key=lambda numbered: numbered[1].start)
    for number, tour in tours:
        if tour.end < tour.start:
            yield f"tours[{number}].end", error("ends-before-start")
        elif tour.end - contest.start > _LONGEST_CONTEST:
            yield f"tours[{number}].end", error("contest-too-long", days=_LONGEST_CONTEST.days)
        elif tour.split_minutes and len(tour.minutes) % tour.split_minutes:
            yield f"tours[{number}].split_minutes", error("uneven-split", minutes=len(tour.minutes))
    for (earlier, first), (later, second) in pairwise(tours):
        if second.start <= first.end:
            yield f"tours[{later}].start", error("tours-overlap", other=earlier)
    for key, moment in (
        ("deadline", contest.deadline),
        ("paper_deadline", contest.paper_deadline),
        ("lottery.cutoff", contest.lottery and contest.lottery.cutoff),
    ):
        if moment and moment < contest.end:
            yield key, error("before-the-end", at=moment.isoformat(), end=contest.end.isoformat())


def _in_names(contest: Contest, atlas: Atlas) -> Iterator[Mistake]:
    names = [group.name for group in contest.groups]
    for number, group in enumerate(contest.groups, 1):
        if names.index(group.name) + 1 != number:
            yield f"groups[{number}].name", error("named-twice", value=group.name)
        if group.who.listener and not contest.listeners:
            yield f"groups[{number}].who.listener", error("needs-setting", setting="listeners")
    for item in contest.districts:
        if not districts_of(item, atlas):
            yield "districts", error("unknown-districts", value=item)
    for name, award in contest.awards.items():
        if award.lottery and not contest.lottery:
            yield f"awards.{name}.lottery", error("needs-setting", setting="lottery")
    for key in contest.ours:
        try:
            contest.setting(key)
        except LookupError:
            yield f"ours.{key}", error("unknown-key", guess="")


def _sections(key: str, value: object) -> Iterator[tuple[str, Section]]:
    if isinstance(value, Section):
        yield key, value
        for name in type(value).model_fields:
            yield from _sections(f"{key}{name}.", getattr(value, name))
    elif isinstance(value, dict):
        for name, inner in value.items():
            yield from _sections(f"{key}{name}.", inner)
    elif isinstance(value, tuple):
        for number, inner in enumerate(value, 1):
            yield from _sections(f"{key[:-1]}[{number}].", inner)


def _references(
    section: Section, contest: Contest, atlas: Atlas
) -> Iterator[tuple[str, Iterable[str | None], Collection[str]]]:
    """The keys of a section that name something: each with its values and the known names."""
    sent = {kind for field in contest.exchange for kind in field}

    def fields(*things: str | None) -> list[str]:
        things = tuple("locator" if thing == "square" else thing for thing in things)
        return [thing for thing in things if thing and thing in KINDS]

    if isinstance(section, Tour | Group | Qsos):
        yield "bands", section.bands, contest.bands
    if isinstance(section, Group | Qsos):
        yield "modes", section.modes, contest.modes
    match section:
        case Who():
            yield "band", [section.band], contest.bands
        case Where():
            yield "oblast", section.oblast, atlas.oblast_names
            yield "country", section.country, atlas.countries.names
        case Qsos():
            yield "received", fields(section.received), sent
            yield "same", fields(section.same), sent
        case Each():
            yield "each", fields(section.each), sent
        case Points(per_km=True):
            yield "per_km", ["locator"], sent
        case Award():
            yield "tables", section.tables, contest.table_titles


def _unknown(key: str, values: Iterable[str | None], known: Collection[str]) -> Iterator[Mistake]:
    for value in values:
        if value is not None and value not in known:
            names = sorted(known)
            shown = names if len(names) <= 20 else [closest(value, names) or names[0], "…"]
            yield key, error("not-one-of", value=value, known=shown)
