"""What intake is given beside a letter, and what it gives back."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Protocol

from robot.checking.review import Review
from robot.entries.dossier import Dossier
from robot.entries.own_words import own_lines
from robot.entries.submission import Outcome, Submission, Way
from robot.errors import Problem
from robot.mail.letter import Envelope
from robot.radio.atlas import Atlas
from robot.radio.calls import calls_in
from robot.rules.contest import Contest
from robot.text import has_cyrillic
from robot.unpacking.limits import Limits
from robot.unpacking.search import Contents

_READ_RUSSIAN = {"Russia", "Belarus", "Ukraine", "Kazakhstan"}
# Words of a person. A logger's own «log attached» says nothing of its user's language.
_ENGLISH = re.compile(r"\b(?:hello|hi|dear|please|here is|my|thanks?|you|regards|i am)\b")


class Records(Protocol):
    """What is already on file."""

    def dossier(self, contest: Contest, call: str) -> Dossier: ...

    def calls_from(self, address: str) -> Sequence[tuple[str, str]]: ...

    def rejected_from(self, address: str, contest: Contest, call: str) -> Sequence[Submission]: ...

    def calls_answered_by(self, message_ids: Sequence[str]) -> Collection[str]: ...

    def is_ours(self, message_ids: Sequence[str]) -> bool: ...

    def is_unproved(self, dossier: Dossier) -> bool: ...

    def takes_protests(self, contest: Contest, moment: datetime) -> bool: ...

    def is_final(self, contest: Contest) -> bool: ...


@dataclass(frozen=True)
class Context:
    contests: Sequence[Contest]  # those served
    atlas: Atlas
    limits: Limits
    staff: Collection[str]  # organizers, judges and the robot itself
    records: Records
    on_file: Sequence[Contest] = ()  # also those that take no more logs, and still hear protests

    @property
    def every_contest(self) -> Sequence[Contest]:
        return self.on_file or self.contests

    def entries_from(self, address: str) -> list[Dossier]:
        return list(self.each_entry_from(address))

    def is_entrant(self, address: str, calls: Collection[str] | None = None) -> bool:
        return any(self.each_entry_from(address, calls))

    def each_entry_from(
        self, address: str, calls: Collection[str] | None = None
    ) -> Iterator[Dossier]:
        """The entries that an address owns or passed on, of these calls or of any.

        Each is read only when it is asked for, since a club's secretary may have sent hundreds.
        """
        known = {contest.name: contest for contest in self.every_contest}
        for name, call in self.records.calls_from(address):
            if name in known and (calls is None or call in calls):
                dossier = self.records.dossier(known[name], call)
                if dossier.is_open_to(address):
                    yield dossier


@dataclass(frozen=True)
class Letter:
    envelope: Envelope
    contents: Contents
    received: datetime
    doubt: Problem | None = None  # why its sender is not believed
    uploaded: bool = False  # on a page
    by_link: bool = False  # that was mailed to its sender
    language: str = ""  # of the page, if a person chose one

    @property
    def is_anonymous(self) -> bool:
        """Whether it came from a page on which anybody may type any address."""
        return self.uploaded and not self.by_link

    def submission(self, outcome: Outcome, atlas: Atlas, call: str | None = None) -> Submission:
        sender, language = self.envelope.sender, self._language(atlas, call)
        way: Way = "upload" if self.uploaded else "mail"
        return Submission(
            self.received, sender, outcome, call=call, author=sender, language=language, way=way
        )

    def _language(self, atlas: Atlas, call: str | None) -> str:
        if self.language:
            return self.language
        call = call or next(iter(calls_in(self.envelope.subject)), "")
        country, text = atlas.countries.of(call), f"{self.envelope.subject}\n{self.contents.text}"
        if not has_cyrillic(text) and country and country.state not in _READ_RUSSIAN:
            return "en"
        own = " ".join(own_lines(self.contents.text[:5000]))
        is_in_english = len(set(_ENGLISH.findall(own.lower()))) > 1
        return "en" if is_in_english and not has_cyrillic(self.envelope.topic + own) else "ru"


@dataclass(frozen=True)
class Answer:
    """A submission, and what may be said about it."""

    submission: Submission
    receipt: Review | None = None  # the sender's own entry as it now stands
    first_letter: int | None = None  # the tracking number of the receipt that is repeated
    warn: Dossier | None = None  # whose sender must be told of this log
    ask: Dossier | None = None  # whose owner may confirm this upload
    changed: Dossier | None = None  # as it was before it took this submission
