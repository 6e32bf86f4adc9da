"""What needs a person, each with the actions that settle it. The desk and the digest list them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from robot.actions.catalogue import decision_for
from robot.actions.decisions import Decide
from robot.actions.on_entries import Dismiss, Set
from robot.actions.on_letters import Accept, Refuse, Rule, offered_on
from robot.entries.dossier import Dossier
from robot.entries.submission import Submission
from robot.errors import Problem, error, warning
from robot.home.robot import Robot
from robot.home.troubles import Chore, troubles_of
from robot.judging.findings import findings_for_judges
from robot.judging.model import Station
from robot.reports.words import command_line
from robot.store.notes import protests_until

# A button usually bears the name of its action. Under these kinds of task it says more.
_OWN_BUTTONS = {
    ("accept", "incomplete"),
    ("accept", "late"),
    ("refuse", "protest"),
    ("refuse", "question"),
    ("rule", "question"),
}


@dataclass(frozen=True)
class Task:
    """Something that only a person can settle."""

    kind: str
    who: str
    letter: int | None
    reasons: Sequence[Problem]
    actions: Sequence[Decide] = ()  # any one of them settles it; the likeliest is first
    chore: Chore | None = None  # what the robot can be told to do about it
    to_look_at: Sequence[Sequence[str]] = ()  # commands that show more in a terminal
    sender: str = ""
    phone: str = ""

    @property
    def commands(self) -> list[str]:
        chores = [[self.chore]] if self.chore else []
        every = [*self.to_look_at, *chores, *(action.arguments for action in self.actions)]
        return [command_line(arguments) for arguments in every]

    def button_for(self, action: Decide) -> str:
        """The code of its phrase."""
        has_its_own = (action.kind, self.kind) in _OWN_BUTTONS
        return f"button-{action.kind}-{self.kind}" if has_its_own else f"button-{action.kind}"


def open_tasks(robot: Robot, dossiers: Iterable[Dossier]) -> list[Task]:
    """What stops the mail comes first, and single letters of it last."""
    logs = log_tasks(robot, list(dossiers))
    return [*_troubles(robot), *logs, *_failed_letters(robot), *_unread_folders(robot)]


def mail_tasks(robot: Robot) -> list[Task]:
    return [*_troubles(robot), *_failed_letters(robot), *_unread_folders(robot)]


def log_tasks(robot: Robot, dossiers: Sequence[Dossier]) -> list[Task]:
    unsettled = robot.store.unsettled()
    protests = [each for each in unsettled if each.outcome == "protest"]
    waiting = [each for each in unsettled if each.outcome in ("held", "quarantined")]
    in_time_now = [late for dossier in dossiers for late in dossier.no_longer_late]
    rejected = _not_corrected([each for each in unsettled if each.outcome == "rejected"], robot)
    return [
        *(_protest_task(protest, robot) for protest in protests),
        *(_letter_task(submission, robot) for submission in waiting),
        *(_late_task(late, [warning("no-longer-late")]) for late in in_time_now),
        *(_incomplete_task(dossier) for dossier in dossiers if dossier.is_incomplete),
        *(_letter_task(submission, robot) for submission in rejected),
    ]


def finding_tasks(dossier: Dossier, station: Station) -> Iterator[Task]:
    contest = dossier.contest
    for finding in findings_for_judges(station, contest):
        if not station.entry.is_dismissed(finding.code):
            remedies = [decision_for(finding.remedy)] if finding.remedy else []
            actions = [*remedies, Dismiss(contest.name, station.call, finding.code)]
            kind = finding.code if finding.code in ("clock", "eligibility") else "finding"
            yield _entry_task(kind, dossier, finding.problem, actions)


def task_that_may_wait(submission: Submission) -> Task | None:
    """A late log and a question hold up no final run, so the digest tells them only once."""
    if submission.outcome == "late" and not submission.mends:
        codes = ("check-log-late", "late-second-log")
        return _late_task(submission, [why for why in submission.problems if why.code in codes])
    if submission.has("ignored-about-contest"):
        letter, sender = submission.letter, submission.sender
        return Task("question", sender, letter, [], [Refuse(letter), Rule(letter)], sender=sender)
    return None


def _late_task(late: Submission, reasons: list[Problem]) -> Task:
    call = late.call or ""
    return Task("late", call, late.letter, reasons, [Accept(late.letter, call)], sender=late.sender)


def _incomplete_task(dossier: Dossier) -> Task:
    assert dossier.entry
    keys = dossier.entry.missing
    actions: list[Decide] = [Accept(dossier.last_letter, dossier.call)]
    if keys[0] != "locator":  # only the log itself can give that
        actions.insert(0, Set(dossier.contest.name, dossier.call, keys[0]))
    return _entry_task("incomplete", dossier, error("details-missing", keys=keys), actions)


def _entry_task(kind: str, dossier: Dossier, reason: Problem, actions: Sequence[Decide]) -> Task:
    entry = dossier.entry
    assert entry
    phone = entry.details.get("phone", "")
    return Task(
        kind, entry.call, dossier.last_letter, [reason], actions, sender=entry.sender, phone=phone
    )


def _protest_task(protest: Submission, robot: Robot) -> Task:
    reasons, number = list(protest.problems), protest.letter
    until = robot.store.notes.get(protests_until(protest.contest or ""))
    if until and protest.received > until:
        zone = robot.resources.contest(protest.contest or "").zone
        reasons.append(warning("protest-is-late", until=until.astimezone(zone)))
    to_look_at = [["show", str(number)]]
    if protest.has("protest-has-files"):
        to_look_at.append(["export", str(number), "--out", f"letter{number}"])
    return Task(
        kind="protest",
        who=protest.call or protest.sender,
        letter=number,
        reasons=reasons,
        actions=[Rule(number)] if protest.call else [Rule(number), Refuse(number)],
        to_look_at=to_look_at,
        sender=protest.sender,
        phone=_phone(protest, robot),
    )


def _letter_task(submission: Submission, robot: Robot) -> Task:
    letter = robot.store.letters.get(submission.letter)
    assert letter
    errors = [why for why in submission.problems if why.severity == "error" and not why.line]
    return Task(
        kind="list" if submission.has("held-list") else submission.outcome,
        who=submission.call or f"«{letter.subject}»",
        letter=letter.id,
        reasons=[*errors[:2], *submission.doubts],
        actions=offered_on(submission, standing=None),
        chore="reprocess" if submission.outcome == "quarantined" else None,
        to_look_at=[["show", str(letter.id)]],
        sender=letter.sender,
        phone=_phone(submission, robot),
    )


def _phone(submission: Submission, robot: Robot) -> str:
    """The entry's phone comes first: a held letter may be a forger's."""
    contest = robot.resources.contests.get(submission.contest or "")
    entry = contest and submission.call and robot.store.dossier(contest, submission.call).entry
    sources = [entry.details if entry else {}, submission.stated.labelled, submission.stated.prose]
    return next((source["phone"] for source in sources if "phone" in source), "")


def _not_corrected(rejected: Sequence[Submission], robot: Robot) -> list[Submission]:
    """A rejected log is done with once the same call, or failing that its sender, writes again."""
    last: dict[tuple[str, str | None], Submission] = {}
    for later in robot.store.submissions.listing():
        if later.outcome not in ("ignored", "command", "quarantined", "protest"):
            last[later.sender, None] = later
        if later.outcome in ("accepted", "incomplete", "late", "duplicate"):
            last[later.contest or "", later.call] = later
    return [
        submission
        for submission in {(s.sender, s.call): s for s in rejected}.values()
        if _is_last(submission, last)
    ]


def _is_last(submission: Submission, last: dict[tuple[str, str | None], Submission]) -> bool:
    key = (submission.contest or "", submission.call) if submission.call else None
    later = last.get(key or (submission.sender, None), submission)
    return later.letter == submission.letter or later.received < submission.received


def _troubles(robot: Robot) -> list[Task]:
    return [
        Task(trouble.kind, trouble.who, None, [trouble.problem], chore=trouble.chore)
        for trouble in troubles_of(robot)
    ]


def _failed_letters(robot: Robot) -> Iterator[Task]:
    for out in robot.store.outbox.failed():
        about = robot.store.submissions.of_letter(out.letter) if out.letter else []
        phone = _phone(about[0], robot) if about else ""
        reason = error("not-delivered", subject=out.subject, cause=out.error)
        yield Task("failed", out.recipient, out.letter, [reason], chore="resend", phone=phone)


def _unread_folders(robot: Robot) -> Iterator[Task]:
    for server in robot.settings.imap:
        for folder, count in robot.store.unread_folders.with_new_mail(server.account).items():
            reason = warning("unread-folder", folder=folder, account=server.account, count=count)
            yield Task("folder", f"«{folder}»", None, [reason])
