"""Mistakes that show only when the parts of a contest are laid side by side."""

import re
from collections.abc import Collection, Iterable, Iterator
from datetime import timedelta
from itertools import pairwise
from typing import get_args

from robot.errors import Problem, error
from robot.logs.kinds import KINDS
from robot.radio.atlas import Atlas
from robot.radio.bands import parse_band
from robot.rules.contest import Contest, Tour
from robot.rules.counting import BandChanges, CrossCheck, Repeats, Segments
from robot.rules.own_fields import OwnField
from robot.rules.prices import Bonus, Once, PartCredit, PointsTable, Price
from robot.rules.protocol import Norm
from robot.rules.ranking import Award, Group, Region, Standing
from robot.rules.vocabulary import OF_A_LOCATOR, Match, Need, OfTheCall, OfTheLog, Qsos, Where, Who
from robot.toml_files import Section, closest, not_one_of

_LONGEST_CONTEST = timedelta(days=31)
_TERMS_OF_A_NORM = ["score", "qsos", "percent_of_winner", "place"]
_DISTRICT_RANGE = re.compile(r"([A-Z]{2})(\d\d)(?:-\1(\d\d))?")

Mistake = tuple[str, Problem]


def mistakes(contest: Contest, atlas: Atlas) -> Iterator[Mistake]:
    """Each mistake with its key. Take only the first: later checks rely on the earlier ones."""
    atlas = contest.atlas(atlas)
    yield from _in_dates(contest)
    for number, field in enumerate(contest.exchange, 1):
        yield from _unknown(f"exchange[{number}]", field, contest.kinds)
    yield from _in_names(contest, atlas)
    for key, section in sections_of(contest):
        for name, values, known in _references(section, contest, atlas):
            yield from _unknown(f"{key}{name}", values, known)
        for name, problem in _in_section(section, contest, atlas):
            yield f"{key}{name}".rstrip("."), problem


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
        if group.who.group:
            yield f"groups[{number}].who.group", error("group-by-group")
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
            guess = closest(key, Contest.model_fields)
            yield f"ours.{key}", error("unknown-key", guess=guess, known=[])


def sections_of(value: object, key: str = "") -> Iterator[tuple[str, Section]]:
    """Every section that the file wrote, with its dotted key. Named places come first."""
    if isinstance(value, Section):
        yield key, value
        names = [name for name in type(value).model_fields if name in value.model_fields_set]
        for name in sorted(names, key=lambda name: name != "places"):
            yield from sections_of(getattr(value, name), f"{key}{name}.")
    elif isinstance(value, dict):
        for name, inner in value.items():
            yield from sections_of(inner, f"{key}{name}.")
    elif isinstance(value, tuple) and value and isinstance(value[0], Section):
        for number, inner in enumerate(value, 1):
            yield from sections_of(inner, f"{key[:-1]}[{number}].")


def things_named(section: Section) -> Iterator[tuple[str, str]]:
    """The keys of a section that name a kind or a thing, each with that name."""
    for key in ("received", "sent", "same", "each", "times_received", "times_difference"):
        if isinstance(section, Qsos | Price | Once | Need) and (
            name := getattr(section, key, None)
        ):
            yield key, name
    for key in ("their", "our", "sends"):
        yield from ((f"{key}.{name}", name) for name in getattr(section, key, ()))
    if isinstance(section, PointsTable | Standing):
        yield "by", section.by
    if isinstance(section, Repeats) and section.again_from_another:
        yield "again_from_another", section.again_from_another


def reads_partners_logs(contest: Contest) -> bool:
    """Whether a score depends on what the other stations' own logs state."""
    if contest.locators_from == "header" and not contest.sources_of("square"):
        return True
    for _, section in sections_of(contest):
        things = (
            [] if isinstance(section, Standing) else [name for _, name in things_named(section)]
        )
        of_logs = [name for name in things if name in get_args(OfTheLog)]
        if getattr(section, "partner", None) or not all(map(contest.sources_of, of_logs)):
            return True
    return False


def _references(
    section: Section, contest: Contest, atlas: Atlas
) -> Iterator[tuple[str, Iterable[str | None], Collection[str]]]:
    """The keys of a section that name something: each with its values and the known names."""
    kinds = [kind for field in contest.layout.fields for kind in field.kinds]
    sent = [kind.name for kind in kinds]
    for key, name in things_named(section):
        if key.startswith("times"):
            yield key, [name], [kind.name for kind in kinds if kind.has_numbers]
        elif not contest.sources_of(name):
            yield key, [name], [*sent, *_things_beside_the_exchange(section, key, contest)]
    if isinstance(section, Tour | Group | Qsos):
        yield "bands", section.bands, contest.bands
    if isinstance(section, Tour | Group | Qsos | Segments):
        yield "modes", section.modes, contest.modes
    if isinstance(section, Group | Qsos) and section.tours:
        tours = range(1, contest.tour_count + 1)
        yield "tours", map(str, section.tours), list(map(str, tours))
    match section:
        case Who():
            yield "band", [section.band], contest.bands
            yield "group", section.group, [group.name for group in contest.groups]
        case Where():
            yield "oblast", section.oblast, atlas.oblast_names
            districts = dict.fromkeys(now for now, _ in atlas.federal_districts.values())
            yield "federal_district", section.federal_district, districts
        case Award() | Norm() | Standing():
            yield "tables", section.tables, contest.table_titles
        case CrossCheck():
            unsent = [name for name in section.ignore_fields if not contest.layout.places_of(name)]
            yield "ignore_fields", unsent, sent


def _things_beside_the_exchange(section: Section, key: str, contest: Contest) -> list[str]:
    if isinstance(section, Standing):
        return ["club", *get_args(Region)]
    if key not in ("same", "each", "by"):
        return []
    in_headers = OF_A_LOCATOR if contest.locators_from == "header" else ()
    return [*get_args(OfTheCall), *get_args(OfTheLog), *in_headers]


def _in_section(section: Section, contest: Contest, atlas: Atlas) -> Iterator[Mistake]:
    if not contest.sources_of("square") and contest.locators_from == "exchange":
        for key in ("per_km", "per_ring", "km", "rings"):
            if getattr(section, key, None):
                yield key, error("needs-a-locator")
    match section:
        case Where():
            for name in section.country:
                if not atlas.countries.named(name):
                    yield "country", _unknown_country(name, atlas)
        case Price() if len(section.measures) > 1:
            yield section.measures[1], error("one-of-keys", keys=section.measures)
        case Price() if not section.measures and "value" not in section.model_fields_set:
            yield "value", error("missing-key")
        case Bonus() if (section.per or section.first or section.last) and not section.each:
            yield "each", error("missing-key")
        case Once() if section.first and section.last:
            yield "last", error("one-of-keys", keys=["first", "last"])
        case Need() if section.each and section.count != "qsos":
            yield "each", error("one-of-keys", keys=["each", "count"])
        case Who(mode="FM") if "FM" not in contest.modes:
            yield "mode", not_one_of("FM", ["CW", "SSB", "MIX"])
        case PointsTable() if not _is_square(section):
            yield "rows", error("table-not-square", size=len(section.headings))
        case PartCredit() if (section.value is None) == (section.percent is None):
            yield "", error("one-of-keys", keys=["value", "percent"])
        case BandChanges() if section.at_most is None and not section.stay_minutes:
            yield "at_most", error("missing-key")
        case Match() if not section.model_fields_set:
            yield "", error("one-of-keys", keys=list(Match.model_fields))
        case Qsos(km=Match(one_of=(_, *_))):
            yield "km", error("one-of-keys", keys=["at_least", "at_most"])
        case Qsos(rings=Match(one_of=(_, *_))):
            yield "rings", error("one-of-keys", keys=["at_least", "at_most"])
        case Norm() if section.model_fields_set.isdisjoint(_TERMS_OF_A_NORM):
            yield "", error("one-of-keys", keys=_TERMS_OF_A_NORM)
        case Segments():
            for low, high in section.khz:
                band = parse_band(f"{low}kHz")
                if low > high or band not in contest.bands or band != parse_band(f"{high}kHz"):
                    yield "khz", error("bad-segment", low=low, high=high)
        case OwnField(range=(low, high)) if low > high:
            yield "range", error("out-of-range", sign="le", limit=high)
        case Contest():
            yield from _in_own_fields(contest)
            yield from _in_serials(contest)


def _is_square(table: PointsTable) -> bool:
    size = len(table.headings)
    return len(table.rows) == size and all(len(row) == size for row in table.rows)


def _in_serials(contest: Contest) -> Iterator[Mistake]:
    if contest.serials and not contest.layout.places_of("serial"):
        yield "serials", error("needs-a-serial")


def _in_own_fields(contest: Contest) -> Iterator[Mistake]:
    for name, field in contest.fields.items():
        kind = contest.kinds[name]
        if not (field.has_own_values or field.like or name in KINDS):
            keys = ["values", "letters", "digits", "range", "shape", "like"]
            yield f"fields.{name}", error("one-of-keys", keys=keys)
        for alias, value in kind.aliases.items():
            if not kind.fits(value):
                yield f"fields.{name}.aliases.{alias}", not_one_of(value, field.values)


def _unknown_country(name: str, atlas: Atlas) -> Problem:
    if atlas.countries.with_wae().named(name):
        return error("only-in-wae", value=name)
    guess = closest(name, (country.name for country in atlas.countries.all))
    return error("unknown-country", value=name, guess=guess)


def _unknown(key: str, values: Iterable[str | None], known: Collection[str]) -> Iterator[Mistake]:
    for value in values:
        if value is not None and value not in known:
            yield key, not_one_of(value, known)
