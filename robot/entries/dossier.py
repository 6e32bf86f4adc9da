"""A call's entry, worked out from its submissions and the judges' decisions.

The entry itself is never stored. So nothing is overwritten, and undoing a decision needs no more
than leaving it out.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property

from robot.entries.details import Stated, details_set_by, make_entry
from robot.entries.submission import LogFile, Submission
from robot.judging.groups import group_of_log
from robot.judging.model import Decision, Entry, Erased
from robot.logs.model import Log
from robot.logs.people import Person
from robot.logs.reader import read_qsos
from robot.mail.addresses import canonical
from robot.memo import Memo
from robot.radio.atlas import Atlas
from robot.rules.contest import Contest

GroupOf = Callable[[Log], str]


def groups_of_logs(contest: Contest | None, atlas: Atlas) -> GroupOf:
    """Tells which group a log is for, where a call may enter several. Else all are for one."""
    if not (contest and contest.several_groups):
        return lambda _: ""

    def group_of(log: Log) -> str:
        entry = make_entry([log], contest, atlas, Stated({"group": log.told_group}))
        return group_of_log(entry, contest, atlas)

    return Memo(group_of).__getitem__


@dataclass(frozen=True)
class Filed:
    """What the submissions taken so far add up to."""

    received: datetime
    late: bool
    group_of: GroupOf = field(compare=False, repr=False)
    files: Sequence[LogFile] = ()
    stated: Stated = field(default_factory=Stated)
    author: str = ""
    taken: Sequence[Submission] = ()
    erased: Erased | None = None

    @property
    def qsos(self) -> int:
        return sum(file.qsos for file in self.files)

    def replaced_by(self, new: LogFile) -> list[LogFile]:
        """The files that a new one takes the place of: those of its group, and in EDI its band."""
        return [old for old in self.files if _same_slot(old, new, self.group_of)]

    def plus(self, submission: Submission, late: bool, owners: Collection[str]) -> "Filed":
        """A log from an address other than the author's and these `owners` changes hands."""
        gone = [old for new in submission.files for old in self.replaced_by(new)]
        kept = [file for file in self.files if file not in gone]
        changes_hands = (
            not kept and self.author and submission.author not in ("", self.author, *owners)
        )
        is_readdressed = changes_hands or submission.corrects_the_address_of
        received = submission.counts_from
        if submission.mends:
            received = min(self.received, submission.received)
        return replace(
            self,
            received=received,
            late=self.late if submission.mends else late,
            files=[*kept, *submission.files],
            stated=submission.stated if changes_hands else self.stated.then(submission.stated),
            author=submission.author if is_readdressed else self.author or submission.author,
            taken=[*self.taken, submission],
            erased=submission.erased or (None if submission.files else self.erased),
        )

    def was_passed_on_by(self, address: str) -> bool:
        return any(each.was_passed_on and each.sender == address for each in self.taken)

    def is_only_the_upload(self, letter: int) -> bool:
        """Whether nothing has been added to that letter, but corrections of its address."""
        return all(letter in (each.letter, each.corrects_the_address_of) for each in self.taken)


@dataclass(frozen=True)
class Dossier:
    contest: Contest
    atlas: Atlas
    submissions: Sequence[Submission]  # in the order in which they were stored
    decisions: Sequence[Decision]  # those in force

    def plus(self, submission: Submission) -> "Dossier":
        return replace(self, submissions=[*self.submissions, submission])

    def with_group_told(self, submission: Submission) -> Submission:
        """The submission with the group that its letter names noted on its logs.

        Where a call may be in several groups, that word must not pass on to its other logs.
        """
        group = submission.stated.labelled.get("group")
        if not (group and self.contest.several_groups):
            return submission
        is_alone = len(submission.files) == 1
        files = [
            replace(file, log=replace(file.log, told_group=group))
            if is_alone or not file.log.category.stated
            else file
            for file in submission.files
        ]
        return replace(submission, files=files)

    def decision_on(self, submission: Submission) -> str:
        """`accept`, `refuse` or `enter`; empty if no judge has decided."""
        kinds = [d.kind for d in self.decisions if d.submission == submission.id]
        return kinds[-1] if kinds else ""

    @cached_property
    def filed(self) -> Filed | None:
        filed: Filed | None = None
        owners = [canonical(decision.value) for decision in self._addresses_set]
        for submission in map(self.with_group_told, filter(self._counts, self.submissions)):
            late = submission.outcome == "late" and self.decision_on(submission) != "accept"
            if submission.mends:
                if filed and self._may_mend(filed, submission, owners):
                    filed = filed.plus(submission, late, owners)
            elif filed is None or (filed.late and not late):
                filed = Filed(submission.received, late, self._group_of)
                filed = filed.plus(submission, late, owners)
            elif filed.late or not late:  # a late log never replaces one that came in time
                filed = filed.plus(submission, late, owners)
        return filed

    def _may_mend(self, filed: Filed, mend: Submission, owners: Collection[str]) -> bool:
        """What a former owner added must not show in the entry of the next."""
        if mend.corrects_the_address_of:
            return filed.is_only_the_upload(mend.corrects_the_address_of)
        if not filed.author or self.decision_on(mend) or filed.was_passed_on_by(mend.sender):
            return True
        return not {mend.sender, mend.author}.isdisjoint([filed.author, *owners])

    @cached_property
    def _addresses_set(self) -> list[Decision]:
        return [each for each in self.decisions if each.subject == "email" and each.value]

    @cached_property
    def _address_in_force(self) -> str:
        """The one that a judge has set, unless another's log has been accepted since."""
        if not (self._addresses_set and self.filed):
            return ""
        last = self._addresses_set[-1]
        strangers = {
            each.id
            for each in self.filed.taken
            if each.author == self.filed.author
            if each.has("held-other-sender") or each.has("held-upload")
        }
        later = (each for each in self.decisions if each.id > last.id and each.kind == "accept")
        return "" if any(each.submission in strangers for each in later) else last.value

    @cached_property
    def _group_of(self) -> GroupOf:
        return groups_of_logs(self.contest, self.atlas)

    @cached_property
    def entry(self) -> Entry | None:
        return self._entry_of(self.filed) if self.filed else None

    @property
    def call(self) -> str:
        return self.entry.call if self.entry else ""

    @property
    def last_letter(self) -> int:
        """The number of the letter that last changed the entry."""
        return self.filed.taken[-1].letter if self.filed else 0

    @property
    def is_incomplete(self) -> bool:
        """Whether details are still awaited. Nobody waits for those of a log that is not ranked."""
        entry = self.entry
        if not entry or entry.late or entry.decided("disqualify", "check-log"):
            return False
        return bool(entry.missing)

    @property
    def owner(self) -> str:
        """The address that letters about the entry go to, if it has one."""
        return owner_of(self.entry) if self.entry else ""

    def is_from(self, address: str) -> bool:
        """Whether this address is the owner's."""
        return bool(address) and address == self.owner

    def is_open_to(self, address: str) -> bool:
        """Whether this is its owner, or the organizer who passed its log on."""
        return self.is_from(address) or bool(self.filed and self.filed.was_passed_on_by(address))

    @property
    def owner_was_only_typed(self) -> bool:
        """Whether the owner's address came by a page alone, and no judge has vouched for it."""
        if not self.filed or self._address_in_force:
            return False
        own = [each for each in self.filed.taken if each.author == self.owner]
        is_vouched_for = any(each.outcome == "held" for each in own)  # only a judge takes those
        return (
            bool(self.owner and own)
            and all(each.way == "upload" for each in own)
            and not is_vouched_for
        )

    @property
    def was_readdressed(self) -> bool:
        """Whether its address has been put right, by a judge or by the one who typed it."""
        taken = self.filed.taken if self.filed else ()
        return bool(self._address_in_force) or any(each.corrects_the_address_of for each in taken)

    def has_changed_since(self, submission: Submission) -> bool:
        """Whether a letter that came after this one has been taken."""
        taken = self.filed.taken if self.filed else ()
        order = (submission.received, submission.letter or math.inf)
        return any((each.received, each.letter) > order for each in taken)

    def uploads_made_void_by(self, taken: Submission) -> list[Submission]:
        """The owner's earlier uploads that still wait, and whose place this log has taken."""
        return [
            held
            for held in self.submissions
            if held.has("held-upload") and self.is_from(held.sender) and not self.decision_on(held)
            if (held.received, held.letter) < (taken.received, taken.letter)
            if all(
                any(_same_slot(old, new, self._group_of) for new in taken.files)
                for old in held.files
            )
        ]

    def overtaken_by(self, submission: Submission) -> Submission | None:
        """The later letter that stands in place of all its logs, even if a judge accepts it."""
        later = [
            taken for taken in (self.filed.taken if self.filed else ()) if taken.id > submission.id
        ]
        successors = [
            [
                taken
                for taken in later
                if any(_same_slot(old, new, self._group_of) for new in taken.files)
            ]
            for old in self.with_group_told(submission).files
        ]
        return successors[0][-1] if successors and all(successors) else None

    @property
    def no_longer_late(self) -> list[Submission]:
        """The late logs that an extended deadline now covers. Only a judge can let them in."""
        is_late = bool(self.filed and self.filed.late)
        return [
            late
            for late in self.submissions
            if late.outcome == "late" and not late.mends and self._is_undecided(late)
            if late.counts_from <= self._deadline_for(late)
            if is_late or not self.overtaken_by(late)
        ]

    def _is_undecided(self, submission: Submission) -> bool:
        was_entered = submission.way in ("judge", "paper")
        return self.decision_on(submission) == ("enter" if was_entered else "")

    @property
    def is_past_todays_deadline(self) -> bool:
        """Whether it was taken as in time, and the deadline has since been moved before it."""
        if not self.filed or self.filed.late:
            return False
        last = [each for each in self.filed.taken if not each.mends][-1]
        return last.outcome != "late" and self.filed.received > self._deadline_for(last)

    def _deadline_for(self, submission: Submission) -> datetime:
        for_paper = self.contest.paper_deadline if submission.way == "paper" else None
        return for_paper or self.contest.deadline

    def is_made_timely_by(self, submission: Submission) -> bool:
        """Whether the entry is late, and this submission is not."""
        return bool(self.filed and self.filed.late and submission.outcome != "late")

    def _counts(self, submission: Submission) -> bool:
        decision = self.decision_on(submission)
        if decision or submission.way in ("judge", "paper"):
            return decision in ("accept", "enter")
        return submission.outcome in ("accepted", "incomplete", "late")

    def _entry_of(self, filed: Filed) -> Entry:
        by_judge = details_set_by(self.decisions)
        if not self._address_in_force:
            by_judge.pop("email", None)
        cleared = tuple(key for key, value in by_judge.items() if not value)
        stated = filed.stated.then(Stated(by_judge, exact=cleared))
        by_judge = {key: value for key, value in by_judge.items() if value}
        logs = [file.log for file in filed.files]
        entry = make_entry(logs, self.contest, self.atlas, stated, filed.author)
        waived = any(
            s.outcome == "incomplete" and self.decision_on(s) == "accept" for s in filed.taken
        )
        if erased := filed.erased:
            entry, waived = _with_what_was_kept(entry, erased), True
        return replace(
            entry,
            details={**entry.details, **by_judge},
            people=_with_the_leader_corrected(entry, by_judge),
            missing=() if waived else tuple(key for key in entry.missing if key not in by_judge),
            received=filed.received,
            sender=by_judge.get("email", filed.author),
            language=filed.taken[-1].language,
            late=filed.late,
            paper=[taken for taken in filed.taken if taken.files][-1].way == "paper",
            decisions=tuple(self.decisions),
        )


def dossiers_of(
    contest: Contest, atlas: Atlas, submissions: Iterable[Submission], decisions: Iterable[Decision]
) -> list[Dossier]:
    """One for each call, in their order."""
    sent: defaultdict[str, list[Submission]] = defaultdict(list)
    decided: defaultdict[str, list[Decision]] = defaultdict(list)
    for submission in submissions:
        sent[submission.call or ""].append(submission)
    for decision in decisions:
        decided[decision.call or ""].append(decision)
    return [Dossier(contest, atlas, sent[call], decided[call]) for call in sorted(sent)]


def owner_of(entry: Entry) -> str:
    """A log that a judge entered or passed on belongs to the address in it."""
    return canonical(entry.sender or entry.details.get("email", ""))


def _with_what_was_kept(entry: Entry, erased: Erased) -> Entry:
    is_named_again = any(person.name for person in entry.people)
    people = entry.people if is_named_again else erased.people
    return replace(entry, details={**entry.details, **erased.details}, people=people, erased=erased)


def _with_the_leader_corrected(entry: Entry, by_judge: Mapping[str, str]) -> tuple[Person, ...]:
    """A team's name, year and rank are its first operator's, and are corrected there."""
    if len(entry.operators) < 2:
        return entry.people
    leader = entry.operators[0]
    corrected = replace(
        leader,
        name=by_judge.get("name", leader.name),
        born=int(by_judge["born"]) if "born" in by_judge else leader.born,
        rank=by_judge.get("rank", leader.rank),
    )
    return tuple(corrected if person is leader else person for person in entry.people)


def _bands_of(file: LogFile) -> set[str]:
    return {qso.band for qso in read_qsos(file.log) if qso.call}


def _same_slot(old: LogFile, new: LogFile, group_of: GroupOf) -> bool:
    """Whether a new file takes the place of an old one."""
    if group_of(old.log) != group_of(new.log):
        return False
    formats = {old.log.format, new.log.format}
    if formats == {"edi", "adif"}:
        return not _bands_of(old).isdisjoint(_bands_of(new))
    if formats != {"edi"}:
        return True
    if old.log.band:
        return old.log.band == new.log.band
    # A file that did not state its band is known by its QSOs when it comes again.
    before, after = ([(q.minute, q.call) for q in read_qsos(f.log)] for f in (old, new))
    return before == after
