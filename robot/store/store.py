"""All of the database behind one object, which belongs to one thread."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from datetime import datetime

from sqlite_utils import Database

from robot.entries.dossier import Dossier, dossiers_of
from robot.entries.submission import Outcome, Submission
from robot.judging.model import Entry
from robot.radio.atlas import Atlas
from robot.rules.contest import Contest
from robot.store.addresses import Addresses
from robot.store.database import transaction
from robot.store.decisions import Decisions
from robot.store.draws import Draws
from robot.store.finals import Finals
from robot.store.kept_runs import KeptRuns
from robot.store.letters import Letters
from robot.store.notes import Notes
from robot.store.outbox import Outbox
from robot.store.publications import Publications
from robot.store.submissions import Submissions
from robot.store.tokens import Tokens
from robot.store.unread_folders import UnreadFolders
from robot.store.wishes import Wishes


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
        self.kept_runs = KeptRuns(db)
        self.draws = Draws(db)
        self.notes = Notes(db)
        self.tokens = Tokens(db)
        self.publications = Publications(db)
        self.addresses = Addresses(db)
        self.wishes = Wishes(db)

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
            " (select group_concat(version || time) from publications),"
            " (select group_concat(outcome) from kept_runs where version = 0)"
        )
        return (*counts.fetchone(), self.decisions.version(), self.wishes.version())

    def versions_by_contest(self, only: str | None = None) -> dict[str, object]:
        """Like `version`, for each contest by itself."""
        versions: dict[str, list[object]] = {}
        for table, mark in (
            ("submissions", "max(id) || ' ' || count(*)"),
            ("decisions", "count(*) + count(nullif(undone, ''))"),
            ("finals", "count(*)"),
            ("draws", "count(*)"),
            ("publications", "version || time"),
            ("kept_runs", "group_concat(outcome)"),
        ):
            where = "where contest = ?" if only else ""
            sql = f"select contest, {mark} from {table} {where} group by contest"
            for contest, value in self.db.execute(sql, [only] if only else []):
                versions.setdefault(contest, []).append((table, value))
        wishes = self.wishes.version()
        return {contest: [*marks, wishes] for contest, marks in versions.items()}

    def has_on_file(self, contest: str) -> bool:
        """Whether it has logs or results."""
        rows = self.db.execute(
            "select 1 from submissions"
            " where contest = :name and outcome != 'rejected' and call is not null"
            " union all select 1 from decisions where contest = :name and kind = 'accept'"
            " union all select 1 from finals where contest = :name"
            " union all select 1 from publications where contest = :name limit 1",
            {"name": contest},
        )
        return rows.fetchone() is not None

    def dossier(self, contest: Contest, call: str) -> Dossier:
        return Dossier(
            contest,
            self._atlas,
            self.submissions.of_call(contest.name, call),
            self.decisions.in_force(contest.name, call),
        )

    def dossiers(self, contest: Contest) -> list[Dossier]:
        with self.snapshot():
            submissions = self.submissions.of_contest(contest.name)
            decisions = self.decisions.in_force(contest.name)
        return dossiers_of(contest, self._atlas, submissions, decisions)

    def entries(self, contest: Contest) -> list[Entry]:
        return [dossier.entry for dossier in self.dossiers(contest) if dossier.entry]

    def unsettled(self, *outcomes: Outcome) -> list[Submission]:
        """Those with these outcomes that wait for a judge. To enter one settles nothing."""
        condition = (
            f"outcome in ({', '.join('?' for _ in outcomes)}) "
            " and not exists (select 1 from decisions where submission = submissions.id"
            " and undone = '' and kind != 'enter')"
            " and (outcome != 'ignored' or problems != '[]')"
        )
        return self.submissions.listing(condition, outcomes)

    def calls_from(self, address: str) -> Sequence[tuple[str, str]]:
        return self.submissions.calls_from(address)

    def rejected_from(self, address: str, contest: Contest, call: str) -> Sequence[Submission]:
        return self.submissions.rejected_from(address, contest.name, call)

    def calls_answered_by(self, message_ids: Sequence[str]) -> set[str]:
        letters = [out.letter for out in self.outbox.with_message_ids(message_ids) if out.letter]
        return {s.call or "" for letter in letters for s in self.submissions.of_letter(letter)}

    def is_ours(self, message_ids: Sequence[str]) -> bool:
        return bool(self.outbox.with_message_ids(message_ids))

    def is_unproved(self, dossier: Dossier) -> bool:
        """Whether its owner's address has only been typed, and may be anybody's."""
        return dossier.owner_was_only_typed and not self.addresses.is_proved(dossier.owner)

    def takes_protests(self, contest: Contest, moment: datetime) -> bool:
        until = self.publications.protests_until(contest.name)
        return bool(until and moment <= until)

    def is_final(self, contest: Contest) -> bool:
        return self.finals.exist(contest.name)
