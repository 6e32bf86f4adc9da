"""The rules that say who is ranked where, and who is awarded."""

from typing import Annotated, Literal

from pydantic import Field, NonNegativeInt, PositiveInt

from robot.rules.vocabulary import Band, Entrants, Mode, Need, Qsos, Thing
from robot.toml_files import OneOrMore, Section

Region = Literal["country", "continent", "oblast", "federal-district", "call-area"]
Percent = Annotated[float, Field(ge=0, lt=100)]


class Group(Entrants):
    name: str
    title: str = ""
    bands: OneOrMore[Band] = ()
    modes: OneOrMore[Mode] = ()
    only_if_named: bool = False
    tours: OneOrMore[PositiveInt] = ()
    title_en: str = ""
    best_tours: PositiveInt | None = None


class Bounds(Section):
    """The edges of a region, in degrees. South and west of zero they are negative."""

    south: float = Field(default=-90, ge=-90, le=90)
    north: float = Field(default=90, ge=-90, le=90)
    west: float = Field(default=-180, ge=-180, le=180)
    east: float = Field(default=180, ge=-180, le=180)

    def has(self, latitude: float, longitude: float) -> bool:
        width = (self.east - self.west) % 360 or 360  # it may span the 180th meridian
        return self.south <= latitude <= self.north and (longitude - self.west) % 360 <= width


class Table(Entrants):
    """One table under `name`, or without a name one for each group, behind `prefix`."""

    name: str | None = None
    prefix: str = ""
    title: str = ""
    title_en: str = Field(default="", exclude=True)  # it changes no result
    each: Literal[Region, "band", "mode", "tour"] | None = None
    qsos: Qsos | None = None  # the table has scores of its own, made of these
    lies_within: Bounds | None = Field(default=None, exclude=True)  # it changes no result

    def name_for(self, group: Group, region: str = "") -> str:
        return " ".join(filter(None, (self.name or self.prefix + group.name, region)))


class Squad(Entrants):
    """The best so many of the entries that fit; without `best`, all of them."""

    best: PositiveInt | None = None


class Standing(Squad):
    """Clubs or regions, ranked by the sum of their entries' scores."""

    name: str
    by: Thing
    title: str = ""
    title_en: str = ""
    squads: tuple[Squad, ...] = ()
    min_entries: PositiveInt = 1
    tables: OneOrMore[str] = ()
    winner_gets: PositiveInt | None = None  # the others get their share of it, by score
    several_clubs: Literal["first", "each", "divided"] = "first"


class Notice(Entrants):
    """Entrants that a rule singles out, and the words that say why."""

    title: str
    title_en: str = ""
    score_lost_over: Percent | None = None
    qsos_lost_over: Percent | None = None

    @property
    def is_about_losses(self) -> bool:
        return self.score_lost_over is not None or self.qsos_lost_over is not None


class Award(Entrants):
    title: str
    title_en: str = Field(default="", exclude=True)  # it changes no result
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
