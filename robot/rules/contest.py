"""A contest, as its rule file states it."""

import re
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from typing import Annotated, Literal
from zoneinfo import ZoneInfo

from pydantic import BeforeValidator, Field, NonNegativeInt, PositiveInt, ValidationInfo

from robot.logs.exchange import Exchange
from robot.logs.fields import to_minute
from robot.logs.kinds import KINDS
from robot.rules.vocabulary import Band, Code, Each, Entrants, Kind, Mode, Need, Qsos, Scope
from robot.toml_files import OneOrMore, Section, TimeZone, invalid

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

    @property
    def minutes(self) -> range:
        return range(to_minute(self.start), to_minute(self.end) + 1)


class CrossCheck(Section):
    minutes: int = Field(ge=0, le=120)
    loser: Literal["both", "who-erred"]
    no_log: Literal["lost", "credited"]
    compare_modes: bool = True
    impossible_is_busted: bool = False


class Repeats(Section):
    once_per: Scope | None = None
    gap_minutes: NonNegativeInt = 0
    gap_per: Scope = ()
    other_call_between: bool = False


class BandChanges(Section):
    at_most: NonNegativeInt
    beyond: Literal["lost", "flagged"] = "lost"


class Points(Section):
    value: NonNegativeInt
    per_km: bool = False
    qsos: Qsos = Field(default_factory=Qsos)


class Bonus(Each):
    value: NonNegativeInt


class Distance(Section):
    km_per_degree: float = Field(default=111.2, gt=0, lt=1000)
    add_km: NonNegativeInt = 1


class Listeners(Section):
    two_way: NonNegativeInt = 3
    one_way: NonNegativeInt = 1
    repeats: Literal["free", "pair-once", "call-earns-once", "call-limited"] = "free"
    per: Scope = ()
    limit: PositiveInt = 1
    multipliers: bool = False


class Group(Entrants):
    name: str
    title: str = ""
    bands: OneOrMore[Band] = ()
    modes: OneOrMore[Mode] = ()
    only_if_named: bool = False


class Table(Entrants):
    """One table under `name`, or without a name one for each group, behind `prefix`."""

    name: str | None = None
    prefix: str = ""
    title: str = ""

    def name_for(self, group: Group) -> str:
        return self.name or self.prefix + group.name


class Notice(Entrants):
    """Entrants that a rule singles out, and the words that say why."""

    title: str
    title_en: str = ""


class Lottery(Entrants):
    cutoff: Moment
    needs: tuple[Need, ...] = ()
    count: Literal["counted", "claimed"] = "counted"


class Award(Entrants):
    title: str
    enabled: bool = True
    tables: OneOrMore[str] = ()
    places: OneOrMore[PositiveInt] = ()
    pooled: bool = False
    by: Literal["score", "qsos", "youth"] = "score"
    qsos: Qsos = Field(default_factory=Qsos)
    min_entries: NonNegativeInt = 0
    women_apart: bool = False
    needs: tuple[Need, ...] = ()
    lottery: bool = False
    diploma: bool = False
    also: OneOrMore[Literal["coaches", "members"]] = ()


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
    bands: OneOrMore[Band] = Field(min_length=1)
    modes: OneOrMore[Mode] = Field(min_length=1)
    exchange: tuple[ExchangeField, ...] = Field(min_length=1, max_length=6)
    districts: OneOrMore[Code] = ()
    cross_check: CrossCheck
    repeats: Repeats = Field(default_factory=Repeats)
    band_changes: BandChanges | None = None
    points: OneOrMore[Points] = Field(min_length=1)
    bonuses: tuple[Bonus, ...] = ()
    multipliers: tuple[Each, ...] = ()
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

    @property
    def start(self) -> datetime:
        return min(tour.start for tour in self.tours)

    @property
    def end(self) -> datetime:
        return max(tour.end for tour in self.tours)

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
    def layout(self) -> Exchange:
        kinds = dict(KINDS)
        if oblasts := "|".join(re.escape(item[:2]) for item in self.districts):
            kinds["district"] = replace(
                KINDS["district"], shape=re.compile(f"(?:{oblasts})[0-9]{{2}}")
            )
        return Exchange([[kinds[name] for name in field] for field in self.exchange])

    @cached_property
    def schedule(self) -> dict[int, tuple[int, frozenset[Band]]]:
        """For each minute of the contest: its tour, counted from 1, and the bands in use."""
        schedule = {}
        number = 0
        for tour in sorted(self.tours, key=lambda tour: tour.start):
            bands = frozenset(tour.bands or self.bands)
            for offset, minute in enumerate(tour.minutes):
                number += offset % (tour.split_minutes or len(tour.minutes)) == 0
                schedule[minute] = (number, bands)
        return schedule

    @cached_property
    def table_titles(self) -> dict[str, str]:
        """Every table, in the order of the rule file, with its description."""
        return {
            table.name_for(group): (
                table.title if table.name else ". ".join(filter(None, (table.title, group.title)))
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
            if not isinstance(value, Section | dict):
                raise LookupError(key)
            value = dict(value)[part]
        return value
