"""What reading a mailbox yields."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True)
class Position:
    """How far a folder has been read. It holds only while the UIDVALIDITY does."""

    uidvalidity: int
    last_uid: int
    since: datetime  # older mail was passed over


@dataclass(frozen=True)
class Arrival:
    raw: bytes  # only the headers, if the letter is too big
    received: datetime
    size: int
    whole: bool
