"""The words that all rules share: conditions on a station, an entrant or a QSO."""

import re
from typing import Annotated, Any, Literal

from pydantic import (
    BeforeValidator,
    Field,
    ModelWrapValidatorHandler,
    NonNegativeInt,
    PlainValidator,
    PositiveInt,
    PrivateAttr,
    ValidationInfo,
    model_validator,
)

from robot.radio import bands
from robot.radio.bands import BANDS, MODES, parse_band, parse_exact_mode
from robot.radio.calls import latin
from robot.toml_files import OneOrMore, Section, invalid


def _band(value: object) -> bands.Band:
    if band := parse_band(str(value)):
        return band
    raise invalid("not-one-of", value=str(value), known=list(BANDS))


def _mode(value: object) -> bands.Mode:
    if mode := parse_exact_mode(str(value)):
        return mode
    raise invalid("not-one-of", value=str(value), known=list(MODES))


def _code(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise invalid("wrong-type", expected="text")
    return latin(str(value)).strip()


def _name(value: object) -> str:
    if not isinstance(value, str):
        raise invalid("wrong-type", expected="text")
    return value.strip()


def _parts_of_calls(value: object) -> list[str]:
    """Read calls or their parts. People write a list as one text, and `/P` for P."""
    texts = map(_code, value if isinstance(value, list | tuple) else [value])
    return [word.lstrip("/") for text in texts for word in re.split(r"[\s,;]+", text) if word]


Band = Annotated[bands.Band, BeforeValidator(_band)]
Mode = Annotated[bands.Mode, BeforeValidator(_mode)]
Code = Annotated[str, BeforeValidator(_code)]
PartsOfCalls = Annotated[tuple[str, ...], BeforeValidator(_parts_of_calls)]
Scope = Annotated[
    OneOrMore[Literal["tour", "band", "mode"]],
    BeforeValidator(lambda value: () if value == "contest" else value),
]
Continent = Literal["AF", "AN", "AS", "EU", "NA", "OC", "SA"]
BuiltInKind = Literal[
    "rst", "serial", "age", "zone", "code", "district", "locator", "square", "latitude",
    "longitude", "word",
]  # fmt: skip
OfTheCall = Literal[
    "call", "prefix", "suffix", "call-area", "oblast", "federal-district", "country", "continent"
]
OfTheLog = Literal["group", "club"]  # known only of a station that sent a log
OF_A_LOCATOR = {"locator": 6, "square": 4, "field": 2}  # how many of its characters each thing is
# A rule file adds its own fields to both. `consistency.py` checks the names.
Kind = Annotated[BuiltInKind | str, PlainValidator(_name)]
Thing = Annotated[
    OfTheCall | OfTheLog | Literal["field"] | BuiltInKind | str, PlainValidator(_name)
]


class Where(Section):
    """A condition on where a station is. Every key given must hold."""

    country: OneOrMore[str] = ()
    continent: OneOrMore[Continent] = ()
    oblast: OneOrMore[Code] = ()
    federal_district: OneOrMore[str] = ()
    digit: PartsOfCalls = ()
    signs: PartsOfCalls = ()
    prefixes: PartsOfCalls = ()
    calls: PartsOfCalls = ()
    any_of: tuple["Where", ...] = ()
    unless: "Where | None" = None
    title: str = ""
    title_en: str = ""

    @model_validator(mode="before")
    @classmethod
    def _named_place(cls, value: Any, info: ValidationInfo) -> Any:
        if not isinstance(value, str):
            return value
        places = (info.context or {}).get("places", {})
        if value not in places:
            raise invalid("unknown-place", value=value, known=list(places))
        return places[value]


class Match(Section):
    """A condition on a value of the exchange, or on a distance."""

    one_of: OneOrMore[Code] = ()
    at_least: int | None = None
    at_most: int | None = None

    _is_bare: bool = PrivateAttr(default=False)

    @model_validator(mode="wrap")
    @classmethod
    def _bare_values(cls, value: Any, read: ModelWrapValidatorHandler["Match"]) -> "Match":
        if isinstance(value, dict | Match):
            return read(value)
        match = read({"one_of": value})
        match._is_bare = True
        return match

    @property
    def is_bare(self) -> bool:
        """Whether the file gave only the values, and did not say `one_of`."""
        return self._is_bare

    def admits(self, number: int | None) -> bool:
        low, high = self.at_least, self.at_most
        if number is None:
            return low is None and high is None
        return (low is None or low <= number) and (high is None or number <= high)


class Who(Section):
    """A condition on what an entrant states. Every key given must hold."""

    listener: bool | None = None
    operators: Literal["single", "multi"] | None = None
    mode: Literal["CW", "SSB", "FM", "MIX"] | None = None
    band: Band | None = None
    all_aged_at_most: int | None = None
    anyone_older_than: int | None = None
    more_operators_than: int | None = None
    more_watts_than: int | None = None
    power: OneOrMore[Annotated[Literal["HIGH", "LOW", "QRP"], BeforeValidator(_code)]] = ()
    assisted: bool | None = None
    transmitter: OneOrMore[Code] = ()
    station: OneOrMore[Code] = ()
    overlay: OneOrMore[Code] = ()
    header: dict[Code, OneOrMore[Code]] = Field(default_factory=dict)
    sends: dict[str, Match] = Field(default_factory=dict)
    group: OneOrMore[str] = ()
    sex: Literal["male", "female"] | None = None
    any_of: tuple["Who", ...] = ()
    unless: "Who | None" = None


class Entrants(Section):
    """The base of every rule that applies to some entrants only."""

    where: Where = Field(default_factory=Where)
    who: Who = Field(default_factory=Who)

    @property
    def is_for_everyone(self) -> bool:
        return self.model_fields_set.isdisjoint(("where", "who"))


class Qsos(Section):
    """A condition on a QSO. Every key given must hold."""

    bands: OneOrMore[Band] = ()
    modes: OneOrMore[Mode] = ()
    received: Kind | None = None
    same: Thing | None = None
    station: Where | None = None
    tours: OneOrMore[PositiveInt] = ()
    sent: Kind | None = None
    their: dict[str, Match] = Field(default_factory=dict)
    our: dict[str, Match] = Field(default_factory=dict)
    km: Match | None = None
    rings: Match | None = None
    partner: Who | None = None
    any_of: tuple["Qsos", ...] = ()
    unless: "Qsos | None" = None


class Need(Entrants):
    """So many QSOs or points, asked of the entrants that it applies to."""

    at_least: NonNegativeInt
    at_most: NonNegativeInt | None = None
    count: Literal["qsos", "points", "multipliers", "score"] = "qsos"
    each: Thing | None = None  # only the first QSO with each counts
    qsos: Qsos = Field(default_factory=Qsos)
    title: str = ""
    title_en: str = ""
