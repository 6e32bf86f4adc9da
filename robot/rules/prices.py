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
OWN = "OWN"


class PointsTable(Section):
    """A row for each of the entrant's values, and a column for each of the other station's."""

    by: Thing
    rows: tuple[tuple[NonNegativeInt, ...], ...] = Field(min_length=1)
    keys: OneOrMore[Code] = ()

    @property
    def headings(self) -> tuple[str, ...]:
        return self.keys or tuple(str(number + 1) for number in range(len(self.rows)))


class Price(Entrants):
    """What a QSO is worth: `value`, times whichever one of the measures is given."""

    value: NonNegativeInt = 1
    per_km: bool = False
    per_ring: bool = False
    table: PointsTable | None = None
    times_received: Kind | None = None
    times_difference: Kind | None = None
    qsos: Qsos = Field(default_factory=Qsos)

    @property
    def measures(self) -> list[str]:
        keys = ("per_km", "per_ring", "table", "times_received", "times_difference")
        return [key for key in keys if getattr(self, key)]


class Once(Entrants):
    """The base of the rules that count `each` thing, or a part of it, once in each scope."""

    each: Thing | None = None
    per: Scope = ()
    qsos: Qsos = Field(default_factory=Qsos)
    first: PositiveInt | None = None
    last: PositiveInt | None = None
    letters_only: bool = False


class Bonus(Price, Once):
    """Extra points: for every QSO, or with `each` for the first with each thing in each scope."""

    after_multipliers: bool = False


class Multiplier(Once):
    """A thing that counts once in each scope, such as a zone on each band."""

    each: Thing
    weight: PositiveInt = 1
    always: OneOrMore[Code] = ()  # those that count unworked; `OWN` is the entrant's own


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
    priced_as: Literal["listed", "both-stations", "first-station"] = "listed"
    gap_minutes: NonNegativeInt = 0
    gap_per: Scope = ()
