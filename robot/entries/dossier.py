"""A call's entry, worked out from its submissions and the judges' decisions.

The entry itself is never stored. So nothing is overwritten, and undoing a decision needs no more
than leaving it out.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property

from robot.entries.details import Stated, details_set_by, make_entry
from robot.entries.submission import LogFile, Submission
from robot.judging.groups import group_of_log
from robot.judging.model import Decision, Entry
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

    @property
    def qsos(self) -> int:
        return sum(file.qsos for file in self.files)

    def replaced_by(self, new: LogFile) -> list[LogFile]:
        """The files that a new one takes the place of: those of its group, and in EDI its band."""
        return [old for old in self.files if _same_slot(old, new, self.group_of)]

    def plus(self, submission: Submission, late: bool) -> "Filed":
        gone = [old for new in submission.files for old in self.replaced_by(new)]
        kept = [file for file in self.files if file not in gone]
        changes_hands = not kept and self.author and submission.author not in ("", self.author)
        received = submission.counts_from
        if submission.mends:
            received = min(self.received, submission.received)
        return replace(
            self,
            received=received,
            late=self.late if submission.mends else late,
            files=[*kept, *submission.files],
            stated=submission.stated if changes_hands else self.stated.then(submission.stated),
            author=submission.author if changes_hands else self.author or submission.author,
            taken=[*self.taken, submission],
        )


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
        for submission in map(self.with_group_told, filter(self._counts, self.submissions)):
            late = submission.outcome == "late" and self.decision_on(submission) != "accept"
            if submission.mends:
                filed = filed and filed.plus(submission, late)
            elif filed is None or (filed.late and not late):
                filed = Filed(submission.received, late, self._group_of).plus(submission, late)
            elif filed.late or not late:  # a late log never replaces one that came in time
                filed = filed.plus(submission, late)
        return filed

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
        """Whether this address is the entrant's: its sender's, or the one in a log passed on."""
        if not (address and self.filed and self.entry):
            return False
        return address == canonical(self.filed.author or self.entry.details.get("email", ""))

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
        stated = filed.stated.then(Stated(by_judge))
        logs = [file.log for file in filed.files]
        entry = make_entry(logs, self.contest, self.atlas, stated, filed.author)
        waived = any(
            s.outcome == "incomplete" and self.decision_on(s) == "accept" for s in filed.taken
        )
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


def _with_the_leader_corrected(entry: Entry, by_judge: Mapping[str, str]) -> tuple[Person, ...]:
    """A team's name, year and rank are its first operator's, so to correct them corrects that one."""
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
