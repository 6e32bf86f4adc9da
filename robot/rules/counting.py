"""The rules that say which QSOs count."""

from typing import Any, Literal

from pydantic import Field, NonNegativeInt, PositiveFloat, PositiveInt, model_validator

from robot.rules.vocabulary import Entrants, Kind, Mode, PartsOfCalls, Qsos, Scope, Thing
from robot.toml_files import OneOrMore, Section


class CrossCheck(Section):
    minutes: int = Field(ge=0, le=120)
    loser: Literal["both", "who-erred"]
    no_log: Literal["lost", "credited"]
    compare_modes: bool = True
    impossible_is_busted: bool = False
    credited_in_logs: PositiveInt | None = None
    spare_partners: bool = False
    ignore_fields: OneOrMore[Kind] = ()
    ignore_signs: PartsOfCalls = ()
    enabled: bool = True

    @model_validator(mode="before")
    @classmethod
    def _switched_off(cls, value: Any) -> Any:
        """Fill in the settings that a cross-check does not need when it is not made.

        A cross-check that is not made needs none of its settings.
        """
        if isinstance(value, dict) and value.get("enabled") is False:
            return {"minutes": 0, "loser": "who-erred", "no_log": "credited", **value}
        return value


class Serials(Section):
    """How the serials sent must run. A breach is named, and costs nothing."""

    per: Scope = ()
    start: NonNegativeInt = 1


class Repeats(Section):
    once_per: Scope | None = None
    gap_minutes: NonNegativeInt = 0
    gap_per: Scope = ()
    other_call_between: bool = False
    either_will_do: bool = False
    same_whatever_it_signs: bool = False
    again_from_another: Thing | None = None


class Segments(Section):
    khz: tuple[tuple[PositiveInt, PositiveInt], ...] = Field(min_length=1)
    modes: OneOrMore[Mode] = ()


class Only(Entrants):
    """The entrants that it applies to may count only these QSOs."""

    qsos: Qsos


class BandChanges(Entrants):
    at_most: NonNegativeInt | None = None
    beyond: Literal["lost", "flagged"] = "lost"
    per: Literal["contest", "tour", "hour"] = "contest"
    stay_minutes: PositiveInt | None = None
    each_transmitter: bool = False


class TimeLimit(Entrants):
    hours: PositiveFloat
    break_minutes: PositiveInt = 60
    beyond: Literal["lost", "flagged"] = "lost"
