"""A season, as its rule file states it: which contests it adds up, and how."""

from datetime import date
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, NonNegativeInt, PositiveInt

from robot.rules.protocol import Protocol
from robot.toml_files import OneOrMore, Section, invalid, not_one_of

FORMULAS = ("score", "share", "place", "rounds")


def _formula(value: object) -> object:
    is_a_list = isinstance(value, list) and value and all(type(each) is int for each in value)
    if not (is_a_list or value in FORMULAS):
        cause = not_one_of(str(value), list(FORMULAS))
        raise invalid(cause.code, **cause.facts)
    return value


Points = Annotated[
    Literal["score", "share", "place", "rounds"] | tuple[int, ...], BeforeValidator(_formula)
]


class Sum(Section):
    of: OneOrMore[str] = Field(min_length=1)
    points: Points = "score"
    best: PositiveInt | None = None
    min_rounds: NonNegativeInt = 0
    first_day: date | None = None
    last_day: date | None = None

    def spans(self, day: date) -> bool:
        return (self.first_day or day) <= day <= (self.last_day or day)


class SeasonAward(Section):
    title: str
    title_en: str = ""
    enabled: bool = True
    tables: OneOrMore[str] = ()
    places: OneOrMore[PositiveInt] = ()  # without them, everybody who has a place gets it
    min_entries: NonNegativeInt = 0
    diploma: bool = False


class Season(Section):
    name: str
    title: str = Field(min_length=1)
    title_en: str = ""
    season: Sum
    awards: dict[str, SeasonAward] = Field(default_factory=dict)
    protocol: Protocol = Field(default_factory=Protocol)
