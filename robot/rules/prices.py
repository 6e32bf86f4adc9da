"""The rules that make a score of the QSOs that count."""

from typing import Literal

from pydantic import Field, NonNegativeInt, PositiveFloat, PositiveInt

from robot.logs.model import CrossCheckLoss
from robot.rules.vocabulary import Code, Entrants, Kind, Qsos, Scope, Thing
from robot.toml_files import OneOrMore, Section

Penalised = Literal[
    CrossCheckLoss, "dupe", "too-soon", "band-change-limit", "time-limit", "wrong-frequency"
]
PartlyCredited = Literal[CrossCheckLoss, "unchecked"]


class PointsTable(Section):
    """A row for each of the entrant's values, and a column for each of the other station's."""

    by: Thing
    rows: tuple[tuple[NonNegativeInt, ...], ...] = Field(min_length=1)
    keys: OneOrMore[Code] = ()

    @property
    def headings(self) -> tuple[str, ...]:
        return self.keys or tuple(str(number + 1) for number in range(len(self.rows)))


class Price(Entrants):
    """`value`, times whichever one of the next four is given."""

    value: NonNegativeInt = 1
    per_km: bool = False
    table: PointsTable | None = None
    times_received: Kind | None = None
    times_difference: Kind | None = None
    qsos: Qsos = Field(default_factory=Qsos)

    @property
    def measures(self) -> list[str]:
        keys = ("per_km", "table", "times_received", "times_difference")
        return [key for key in keys if getattr(self, key)]


class _Once(Entrants):
    each: Thing | None = None
    per: Scope = ()
    qsos: Qsos = Field(default_factory=Qsos)


class Bonus(Price, _Once):
    """For the first QSO with `each` thing in each scope; without `each`, for every QSO."""

    after_multipliers: bool = False


class Multiplier(_Once):
    """A thing that counts once in each scope, such as a zone on each band."""

    each: Thing
    weight: PositiveInt = 1


class ScoreFactor(Entrants):
    times: PositiveFloat


class Factor(ScoreFactor):
    qsos: Qsos = Field(default_factory=Qsos)


class PartCredit(Section):
    value: NonNegativeInt | None = None
    percent: int | None = Field(default=None, ge=0, le=100)
    multipliers: Literal["if-right", "kept", "lost"] = "if-right"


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
