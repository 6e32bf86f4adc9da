"""A submission: what one letter brought for one call, and what became of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from robot.entries.details import Stated
from robot.errors import Problem
from robot.judging.model import Erased
from robot.logs.model import Log

Outcome = Literal[
    "accepted",
    "incomplete",
    "late",
    "rejected",
    "duplicate",
    "held",
    "ignored",
    "quarantined",
    "command",
    "protest",
]
Way = Literal["mail", "upload", "judge", "paper"]

REQUESTS = ("asks-to-erase", "asks-to-hide-name")
SPOKEN = ("protest-says", "plea", "ignored-about-contest", *REQUESTS)  # they quote the sender
_DOUBTS = (
    "sender-forged",
    "sender-in-spam",
    "sender-unclear",
    "sender-spf-failed",
    "sender-unproved",
)


@dataclass(frozen=True)
class LogFile:
    log: Log
    original: bytes = field(repr=False)
    qsos: int


@dataclass(frozen=True)
class Submission:
    received: datetime
    sender: str
    outcome: Outcome
    contest: str | None = None
    call: str | None = None
    qsos: int | None = None
    problems: Sequence[Problem] = ()
    files: Sequence[LogFile] = ()
    stated: Stated = field(default_factory=Stated)
    author: str = ""  # the entrant's address: the sender's, unless an organizer passed the log on
    language: str = "ru"
    first_received: datetime | None = None  # of the rejected letter that this one mends
    mends: bool = False  # it mends the entry, which keeps its receipt time
    way: Way = "mail"
    erased: Erased | None = None  # set once its personal details are gone
    id: int = 0
    letter: int = 0  # the tracking number

    @property
    def counts_from(self) -> datetime:
        """The time that is held against deadlines."""
        return self.first_received or self.received

    @property
    def doubts(self) -> list[Problem]:
        """Why its sender was not believed."""
        return [problem for problem in self.problems if problem.code in _DOUBTS]

    @property
    def words(self) -> str:
        """What its sender wrote for the judges to read."""
        return next(
            (problem.facts["words"] for problem in self.problems if problem.code in SPOKEN), ""
        )

    @property
    def was_passed_on(self) -> bool:
        """Whether an organizer sent it for somebody else."""
        return bool(self.files and self.way == "mail" and self.sender not in ("", self.author))

    @property
    def corrects_the_address_of(self) -> int:
        """The upload whose sender has typed another address instead; 0 if it is no such thing."""
        corrections = (each for each in self.problems if each.code == "address-corrected")
        return next((each.facts["letter"] for each in corrections), 0)

    def has(self, code: str) -> bool:
        return any(problem.code == code for problem in self.problems)
