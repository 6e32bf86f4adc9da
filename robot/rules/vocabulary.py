"""The words that all rules share: conditions on a station or a QSO, and things counted once."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, NonNegativeInt

from robot.radio import bands
from robot.radio.bands import BANDS, MODES, parse_band, parse_mode
from robot.radio.calls import latin
from robot.toml_files import OneOrMore, Section, invalid


def _band(value: object) -> bands.Band:
    if band := parse_band(str(value)):
        return band
    raise invalid("not-one-of", value=str(value), known=list(BANDS))


def _mode(value: object) -> bands.Mode:
    if mode := parse_mode(str(value)):
        return mode
    raise invalid("not-one-of", value=str(value), known=list(MODES))


Band = Annotated[bands.Band, BeforeValidator(_band)]
Mode = Annotated[bands.Mode, BeforeValidator(_mode)]
Code = Annotated[str, BeforeValidator(lambda value: latin(str(value)))]
Scope = OneOrMore[Literal["tour", "band", "mode"]]
Kind = Literal["rst", "serial", "age", "zone", "code", "district", "locator", "word"]
Thing = Literal["call", "oblast", "country", "continent", "square", Kind]


class Where(Section):
    """A condition on where a station is. Every key given must hold."""

    country: OneOrMore[str] = ()
    continent: OneOrMore[Literal["AF", "AN", "AS", "EU", "NA", "OC", "SA"]] = ()
    oblast: OneOrMore[Code] = ()
    digit: OneOrMore[Code] = ()
    signs: OneOrMore[Code] = ()
    any_of: tuple["Where", ...] = ()
    unless: "Where | None" = None


class Who(Section):
    """A condition on what an entrant states. Every key given must hold."""

    listener: bool | None = None
    operators: Literal["single", "multi"] | None = None
    mode: Literal["CW", "SSB", "MIX"] | None = None
    band: Band | None = None
    all_aged_at_most: int | None = None
    anyone_older_than: int | None = None
    more_operators_than: int | None = None
    more_watts_than: int | None = None


class Entrants(Section):
    """The base of every rule that applies to some entrants only."""

    where: Where = Field(default_factory=Where)
    who: Who = Field(default_factory=Who)


class Qsos(Section):
    """A condition on a QSO. Every key given must hold."""

    bands: OneOrMore[Band] = ()
    modes: OneOrMore[Mode] = ()
    received: Kind | None = None
    same: Thing | None = None
    station: Where | None = None


class Each(Section):
    """A thing that counts once in each scope, such as a zone on each band."""

    each: Thing
    per: Scope = ()
    qsos: Qsos = Field(default_factory=Qsos)


class Need(Entrants):
    """So many QSOs of a kind, asked of the entrants that it applies to."""

    at_least: NonNegativeInt
    qsos: Qsos = Field(default_factory=Qsos)
    title: str = ""
    title_en: str = ""
