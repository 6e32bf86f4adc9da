"""What reading a mailbox yields."""

from dataclasses import dataclass, replace
from datetime import datetime


@dataclass(frozen=True)
class Missed:
    """A letter that the server would not give, and what is known of it."""

    uid: int
    cause: str
    received: datetime | None = None
    sender: str = ""
    subject: str = ""


@dataclass(frozen=True)
class Position:
    """How far a folder has been read. It holds only while the UIDVALIDITY does."""

    uidvalidity: int
    last_uid: int
    since: datetime  # older mail was passed over
    missed: tuple[Missed, ...] = ()  # to be asked for again

    def past(self, uid: int, missed: Missed | None = None) -> "Position":
        others = [it for it in self.missed if it.uid != uid]
        still_missed = sorted([*others, missed] if missed else others, key=lambda it: it.uid)
        return replace(self, last_uid=max(self.last_uid, uid), missed=tuple(still_missed))


@dataclass(frozen=True)
class Arrival:
    raw: bytes  # only the headers, if the letter is too big
    received: datetime
    size: int
    whole: bool
