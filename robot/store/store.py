"""All of the database behind one object, which belongs to one thread."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager

from sqlite_utils import Database

from robot.entries.dossier import Dossier
from robot.entries.submission import Submission
from robot.judging.model import Entry
from robot.radio.atlas import Atlas
from robot.rules.contest import Contest
from robot.store.database import transaction
from robot.store.decisions import Decisions
from robot.store.draws import Draws
from robot.store.finals import Finals
from robot.store.letters import Letters
from robot.store.notes import Notes
from robot.store.outbox import Outbox
from robot.store.publications import Publications
from robot.store.submissions import Submissions
from robot.store.tokens import Tokens
from robot.store.unread_folders import UnreadFolders


class Store:
    def __init__(self, db: Database, atlas: Atlas) -> None:
        self.db = db
        self._atlas = atlas
        self.letters = Letters(db)
        self.unread_folders = UnreadFolders(db)
        self.submissions = Submissions(db)
        self.decisions = Decisions(db)
        self.outbox = Outbox(db)
        self.finals = Finals(db)
        self.draws = Draws(db)
        self.notes = Notes(db)
        self.tokens = Tokens(db)
        self.publications = Publications(db)

    def transaction(self) -> AbstractContextManager[None]:
        return transaction(self.db)

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """Several reads that see one state, without holding up a writer."""
        with self.db.atomic():
            yield

    def version(self) -> tuple[object, ...]:
        """It changes with anything that entries, results or publications are worked out from."""
        counts = self.db.execute(
            "select (select max(id) from submissions), (select count(*) from finals),"
            " (select count(*) from submissions where outcome = 'quarantined'),"
            " (select count(*) from draws),"
            " (select group_concat(version || time) from publications)"
        )
        return (*counts.fetchone(), self.decisions.version())

    def dossier(self, contest: Contest, call: str) -> Dossier:
        return Dossier(
            contest,
            self._atlas,
            self.submissions.of_call(contest.name, call),
            self.decisions.in_force(contest.name, call),
        )

    def dossiers(self, contest: Contest) -> list[Dossier]:
        with self.snapshot():
            return [self.dossier(contest, call) for call in self.submissions.calls(contest.name)]

    def entries(self, contest: Contest) -> list[Entry]:
        return [dossier.entry for dossier in self.dossiers(contest) if dossier.entry]

    def unsettled(self) -> list[Submission]:
        """The submissions on which no judge has decided."""
        settled = self.decisions.settled_submissions()
        return [s for s in self.submissions.listing() if s.id not in settled]

    def calls_from(self, address: str) -> Sequence[tuple[str, str]]:
        return self.submissions.calls_from(address)

    def rejected_from(self, address: str, contest: Contest, call: str) -> Sequence[Submission]:
        return self.submissions.rejected_from(address, contest.name, call)

    def calls_answered_by(self, message_ids: Sequence[str]) -> set[str]:
        letters = [out.letter for out in self.outbox.with_message_ids(message_ids) if out.letter]
        return {s.call or "" for letter in letters for s in self.submissions.of_letter(letter)}

    def is_ours(self, message_ids: Sequence[str]) -> bool:
        return bool(self.outbox.with_message_ids(message_ids))

    def is_final(self, contest: Contest) -> bool:
        return self.finals.exist(contest.name)
