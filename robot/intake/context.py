"""What intake is given beside a letter, and what it gives back."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Protocol

from robot.checking.review import Review
from robot.entries.dossier import Dossier
from robot.entries.submission import Outcome, Submission
from robot.errors import Problem
from robot.mail.letter import Envelope
from robot.radio.atlas import Atlas
from robot.radio.calls import calls_in
from robot.rules.contest import Contest
from robot.text import has_cyrillic
from robot.unpacking.limits import Limits
from robot.unpacking.search import Contents

_READ_RUSSIAN = {"Russia", "Belarus", "Ukraine", "Kazakhstan"}


class Records(Protocol):
    """What is already on file."""

    def dossier(self, contest: Contest, call: str) -> Dossier: ...

    def submissions_from(self, address: str) -> Sequence[Submission]: ...

    def calls_answered_by(self, message_ids: Sequence[str]) -> Collection[str]: ...

    def is_ours(self, message_ids: Sequence[str]) -> bool: ...

    def is_final(self, contest: Contest) -> bool: ...


@dataclass(frozen=True)
class Context:
    contests: Sequence[Contest]  # those served
    atlas: Atlas
    limits: Limits
    staff: Collection[str]  # organizers, judges and the robot itself
    records: Records

    def entries_from(self, address: str) -> list[Dossier]:
        """The entries that an address sent, or passed on."""
        served = {contest.name: contest for contest in self.contests}
        sent = self.records.submissions_from(address)
        keys = dict.fromkeys((s.contest, s.call) for s in sent if s.contest in served)
        dossiers = [
            self.records.dossier(served[name], call) for name, call in keys if name and call
        ]
        return [
            dossier
            for dossier in dossiers
            if dossier.filed
            and (dossier.is_from(address) or any(s.sender == address for s in dossier.filed.taken))
        ]


@dataclass(frozen=True)
class Letter:
    envelope: Envelope
    contents: Contents
    received: datetime
    doubt: Problem | None = None  # why its sender is not believed

    def submission(self, outcome: Outcome, atlas: Atlas, call: str | None = None) -> Submission:
        sender, language = self.envelope.sender, self._language(atlas, call)
        return Submission(
            self.received, sender, outcome, call=call, author=sender, language=language
        )

    def _language(self, atlas: Atlas, call: str | None) -> str:
        call = call or next(iter(calls_in(self.envelope.subject)), "")
        country = atlas.countries.of(call)
        abroad = country is not None and country.state not in _READ_RUSSIAN
        return (
            "en"
            if abroad and not has_cyrillic(self.envelope.subject + self.contents.text)
            else "ru"
        )


@dataclass(frozen=True)
class Answer:
    """A submission, and what may be said about it."""

    submission: Submission
    receipt: Review | None = None  # the sender's own entry as it now stands
    first_letter: int | None = None  # the tracking number of the receipt that is repeated
    warn: Dossier | None = None  # whose sender must be told of this log
    changed: Dossier | None = None  # as it was before it took this submission
