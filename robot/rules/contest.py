"""A contest, as its rule file states it."""

import re
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from functools import cache, cached_property
from typing import Annotated, Any, Literal, NamedTuple
from zoneinfo import ZoneInfo

from pydantic import (
    BeforeValidator,
    Field,
    PositiveFloat,
    PositiveInt,
    ValidationInfo,
    model_validator,
)

from robot.logs.exchange import Exchange
from robot.logs.fields import to_minute
from robot.logs.kinds import KINDS
from robot.logs.kinds import Kind as ValueKind
from robot.logs.model import Log, Qso
from robot.logs.reader import read_qsos
from robot.radio.atlas import Atlas
from robot.radio.bands import parse_exact_mode, parse_mode
from robot.rules.counting import (
    BandChanges,
    CrossCheck,
    Only,
    Repeats,
    Segments,
    Serials,
    TimeLimit,
)
from robot.rules.own_fields import OwnField
from robot.rules.phone_modes import with_phone_settled
from robot.rules.prices import (
    Bonus,
    Distance,
    Factor,
    Listeners,
    Multiplier,
    PartCredit,
    PartlyCredited,
    Penalised,
    Price,
    ScoreFactor,
)
from robot.rules.protocol import Protocol
from robot.rules.ranking import Award, Group, Notice, Standing, Table
from robot.rules.series import Series
from robot.rules.vocabulary import (
    Band,
    Code,
    Continent,
    Entrants,
    Kind,
    Mode,
    Need,
    PartsOfCalls,
    Scope,
    Where,
)
from robot.toml_files import OneAsBefore, OneOrMore, Section, TimeZone, invalid

OVERALL = "OVERALL"
Detail = Literal[
    "name",
    "address",
    "personal_call",
    "licence",
    "power",
    "born",
    "rank",
    "email",
    "phone",
    "operators",
    "addressee",
    "locator",
    "group",
]


def _moment(value: object) -> datetime:
    if isinstance(value, datetime) and value.tzinfo:
        return value.astimezone(UTC)
    raise invalid("not-a-moment", value=str(value))


def _deadline(value: object, info: ValidationInfo) -> datetime:
    if type(value) is date:
        zone = ZoneInfo(info.data.get("timezone", "UTC"))
        value = datetime.combine(value, time(23, 59, 59), zone)
    return _moment(value)


Moment = Annotated[datetime, BeforeValidator(_moment)]
Deadline = Annotated[datetime, BeforeValidator(_deadline)]
ExchangeField = Annotated[tuple[Kind, ...], BeforeValidator(lambda v: str(v).split("-or-"))]


class Tour(Section):
    start: Moment
    end: Moment
    split_minutes: PositiveInt | None = None
    bands: OneOrMore[Band] = ()
    modes: OneOrMore[Mode] = ()

    @property
    def minutes(self) -> range:
        return range(to_minute(self.start), to_minute(self.end) + 1)


class Lottery(Entrants):
    cutoff: Moment
    needs: tuple[Need, ...] = ()
    count: Literal["counted", "claimed"] = "counted"


class OwnCountry(Section):
    name: str = Field(min_length=1)
    continent: Continent
    prefixes: PartsOfCalls = ()
    calls: PartsOfCalls = ()


class Example(Section):
    """A short log with what it must score. `docs/rules.md` gives the form of its lines."""

    call: Code
    qsos: tuple[str, ...] = Field(min_length=1)
    sent: Code = ""
    header: dict[Code, str] = Field(default_factory=dict)
    partners: dict[Code, dict[Code, str]] = Field(default_factory=dict)  # their logs' headers
    group: str | None = None
    points: int | None = None
    multipliers: int | None = None
    score: int


class Slot(NamedTuple):
    """What holds in one minute of the contest."""

    tour: int  # counted from 1
    bands: frozenset[Band]
    modes: frozenset[Mode]


class Intake(Section):
    subject: Literal["call-required", "call-wanted"] = "call-wanted"
    second_log: Literal["replaces", "held"] = "replaces"
    required: OneOrMore[Detail] = ()
    wanted: OneOrMore[Detail] = ()
    in_russian: bool = False
    operators_order: Literal["rank-first", "licence-first"] = "rank-first"


class Contest(Section):
    name: str
    title: str = Field(min_length=1)
    title_en: str = ""
    known_as: OneOrMore[str] = ()
    format: Literal["cabrillo", "edi"] = "cabrillo"
    timezone: TimeZone = "Europe/Moscow"
    tours: tuple[Tour, ...] = Field(min_length=1)
    deadline: Deadline
    paper_deadline: Deadline | None = None
    takes_paper: bool = True
    protocol_days: PositiveInt | None = None
    protest_days: int = Field(default=5, ge=1, le=365, exclude=True)  # it changes no result
    series: Series | None = Field(default=None, exclude=True)
    automatic: bool = Field(default=False, exclude=True)
    certificates: bool = Field(default=False, exclude=True)
    bands: OneOrMore[Band] = Field(min_length=1)
    modes: OneOrMore[Mode] = Field(min_length=1)
    exchange: tuple[ExchangeField, ...] = Field(min_length=1, max_length=8)
    districts: OneOrMore[Code] = ()
    cross_check: CrossCheck
    repeats: Repeats = Field(default_factory=Repeats)
    band_changes: OneAsBefore[BandChanges] = ()
    points: OneOrMore[Price] = Field(min_length=1)
    bonuses: tuple[Bonus, ...] = ()
    multipliers: tuple[Multiplier, ...] = ()
    distance: Distance = Field(default_factory=Distance)
    listeners: Listeners | None = None
    groups: tuple[Group, ...] = Field(default_factory=lambda: (Group(name=OVERALL),), min_length=1)
    tables: tuple[Table, ...] = Field(default_factory=lambda: (Table(),), min_length=1)
    check_logs: tuple[Notice, ...] = ()
    flags: tuple[Notice, ...] = ()
    intake: Intake = Field(default_factory=Intake)
    lottery: Lottery | None = None
    awards: dict[str, Award] = Field(default_factory=dict)
    ours: dict[str, str] = Field(default_factory=dict)
    places: dict[str, Where] = Field(default_factory=dict)
    fields: dict[str, OwnField] = Field(default_factory=dict)
    countries: Literal["dxcc", "wae"] = "dxcc"
    own_countries: tuple[OwnCountry, ...] = ()
    segments: OneOrMore[Segments] = ()
    only: OneOrMore[Only] = ()
    time_limits: OneOrMore[TimeLimit] = ()
    factors: OneOrMore[Factor] = ()
    score_factors: OneOrMore[ScoreFactor] = ()
    penalties: dict[Penalised, PositiveFloat] = Field(default_factory=dict)
    part_credit: dict[PartlyCredited, PartCredit] = Field(default_factory=dict)
    ties: Literal["shared", "confirmed-share"] = "shared"
    standings: OneOrMore[Standing] = ()
    several_groups: bool = False
    best_tours: PositiveInt | None = None
    score_per: Scope = ()
    locators_from: Literal["exchange", "header"] = "exchange"
    # These change no result, and are no part of the rules' hash.
    examples: OneOrMore[Example] = Field(default=(), exclude=True)
    forwards_logs_to: str = Field(default="", exclude=True)
    protocol: Protocol = Field(default_factory=Protocol, exclude=True)
    serials: Serials | None = Field(default=None, exclude=True)

    @model_validator(mode="before")
    @classmethod
    def _settle_phone(cls, written: Any) -> Any:
        return with_phone_settled(written) if isinstance(written, dict) else written

    @property
    def start(self) -> datetime:
        return min(tour.start for tour in self.tours)

    @property
    def end(self) -> datetime:
        return max(tour.end for tour in self.tours)

    @property
    def first_day(self) -> date:
        return self.start.astimezone(self.zone).date()

    @cached_property
    def year(self) -> int:
        return self.start.year

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    @property
    def protocol_due(self) -> datetime | None:
        return self.end + timedelta(days=self.protocol_days) if self.protocol_days else None

    @cached_property
    def kinds(self) -> dict[str, ValueKind]:
        """The kinds of value that an exchange may hold: the built-in ones and the file's own."""
        kinds = dict(KINDS)
        if oblasts := "|".join(re.escape(item[:2]) for item in self.districts):
            kinds["district"] = replace(
                KINDS["district"], shape=re.compile(f"(?:{oblasts})[0-9]{{2}}")
            )
        return kinds | {name: field.kind(name) for name, field in self.fields.items()}

    @cached_property
    def layout(self) -> Exchange:
        return Exchange([[self.kinds[name] for name in field] for field in self.exchange])

    def read_qsos(self, log: Log, listener: bool = False) -> list[Qso]:
        """A log's lines, read for this contest's exchange and modes."""
        return read_qsos(log, self.layout, listener, fm_apart="FM" in self.modes)

    def mode_named(self, word: str) -> Mode | None:
        """The mode that a word names in this contest, where FM may or may not be phone."""
        return parse_exact_mode(word) if "FM" in self.modes else parse_mode(word)

    def sources_of(self, thing: str) -> list[tuple[int, ValueKind]]:
        """The fields of the exchange that a thing is read from; none for a thing of the call."""
        names = {"field": ("square", "locator"), "square": ("locator",)}.get(thing, ())
        for name in (thing, *names):
            if places := self.layout.places_of(name):
                return places
        return []

    def atlas(self, whole: Atlas) -> Atlas:
        """The atlas with this contest's list of countries."""
        return _atlas_with(whole, self.countries, self.own_countries)

    @cached_property
    def schedule(self) -> dict[int, Slot]:
        """What holds in each minute of the contest."""
        schedule = {}
        number = 0
        for tour in sorted(self.tours, key=lambda tour: tour.start):
            bands, modes = frozenset(tour.bands or self.bands), frozenset(tour.modes or self.modes)
            length = tour.split_minutes or len(tour.minutes)
            for offset, minute in enumerate(tour.minutes):
                if offset % length == 0:
                    number += 1
                schedule[minute] = Slot(number, bands, modes)
        return schedule

    @cached_property
    def tour_count(self) -> int:
        return max(slot.tour for slot in self.schedule.values())

    @cached_property
    def table_titles(self) -> dict[str, str]:
        """Every table, in the order of the rule file, with its description.

        One with `each` stands for all that are named like it, with a region or band behind.
        """
        return self.table_titles_in("ru")

    def table_titles_in(self, language: str) -> dict[str, str]:
        def title(rule: Table | Group) -> str:
            return rule.title if language == "ru" else rule.title_en or rule.title

        return {
            table.name_for(group): (
                title(table)
                if table.name
                else ". ".join(filter(None, [title(table), title(group)]))
            )
            for table in self.tables
            for group in sorted(self.groups, key=lambda group: group.name)
        }

    def is_open(self, now: datetime) -> bool:
        """Whether it has begun and still takes logs."""
        return self.start <= now <= self.deadline

    def setting(self, key: str) -> object:
        """The value behind a dotted key. Raises LookupError if there is no such setting."""
        value: object = self
        for part in key.split("."):
            if isinstance(value, tuple) and len(value) == 1:
                (value,) = value
            if not isinstance(value, Section | dict):
                raise LookupError(key)
            value = dict(value)[part]
        return value


@cache
def _atlas_with(atlas: Atlas, kind: str, own: tuple[OwnCountry, ...]) -> Atlas:
    countries = atlas.countries.with_wae() if kind == "wae" else atlas.countries
    for added in own:
        countries = countries.plus(added.name, added.continent, added.prefixes, added.calls)
    return atlas.with_countries(countries)
