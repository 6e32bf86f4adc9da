"""What the protocol says beside the results. None of it changes a score."""

from typing import Literal

from pydantic import Field, PositiveInt

from robot.rules.vocabulary import Entrants
from robot.toml_files import OneOrMore, Section


class Official(Section):
    post: str = Field(min_length=1)
    name: str = Field(min_length=1)
    category: str = ""
    region: str = ""
    signs: bool = True


class Norm(Entrants):
    """What it takes to achieve a sport rank. Every key given must hold."""

    rank: str = Field(min_length=1)
    tables: OneOrMore[str] = ()
    sex: Literal["male", "female"] | None = None
    score: PositiveInt | None = None
    qsos: PositiveInt | None = None
    percent_of_winner: float | None = Field(default=None, gt=0, le=100)
    place: PositiveInt | None = None
    min_entries: PositiveInt = 1


class Protocol(Section):
    organizer: str = ""
    venue: str = ""
    approver: str = ""  # the post and name under «Утверждаю»
    discipline_code: str = ""
    judges: OneOrMore[Official] = ()
    norms: OneOrMore[Norm] = ()
