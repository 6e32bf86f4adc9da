"""What needs a person, each with the commands that settle it."""

from collections.abc import Iterable, Iterator, Sequence

from robot.entries.dossier import Dossier
from robot.entries.submission import Submission
from robot.errors import Problem, error, warning
from robot.home.robot import Robot
from robot.home.troubles import troubles_of
from robot.judging.findings import findings_for_judges
from robot.judging.model import Station
from robot.reports.digest import Task
from robot.reports.words import command_line
from robot.store.notes import protests_until


def open_tasks(robot: Robot, dossiers: Iterable[Dossier]) -> list[Task]:
    """What stops the mail comes first, and single letters of it last."""
    logs = log_tasks(robot, list(dossiers))
    return [*_troubles(robot), *logs, *_failed_letters(robot), *_unread_folders(robot)]


def mail_tasks(robot: Robot) -> list[Task]:
    return [*_troubles(robot), *_failed_letters(robot), *_unread_folders(robot)]


def log_tasks(robot: Robot, dossiers: Sequence[Dossier]) -> list[Task]:
    unsettled = robot.store.unsettled()
    waiting = [s for s in unsettled if s.outcome in ("held", "quarantined")]
    rejected = _not_corrected([s for s in unsettled if s.outcome == "rejected"], robot)
    return [
        *(_protest_task(it, robot) for it in unsettled if it.outcome == "protest"),
        *(_letter_task(submission, robot) for submission in waiting),
        *(late_task(it, [warning("no-longer-late")]) for d in dossiers for it in d.no_longer_late),
        *(_incomplete_task(dossier) for dossier in dossiers if dossier.is_incomplete),
        *(_letter_task(submission, robot) for submission in rejected),
    ]


def finding_tasks(dossier: Dossier, station: Station) -> Iterator[Task]:
    contest = dossier.contest
    for it in findings_for_judges(station, contest):
        if not station.entry.is_dismissed(it.code):
            dismiss = ("decide", "dismiss", contest.name, station.call, it.code)
            commands = [command_line(words) for words in (it.remedy, dismiss) if words]
            kind = it.code if it.code in ("clock", "eligibility") else "finding"
            yield _entry_task(kind, dossier, it.problem, commands)


def late_task(late: Submission, reasons: list[Problem]) -> Task:
    accept = f"logrobot decide accept {late.letter} --call {late.call}"
    return Task("late", late.call or "", late.letter, reasons, [accept], late.sender)


def _incomplete_task(dossier: Dossier) -> Task:
    assert dossier.entry
    keys = dossier.entry.missing
    commands = [
        f'logrobot decide set {dossier.contest.name} {dossier.call} {key} "…"'
        for key in keys[:1]
        if key != "locator"
    ]
    commands.append(f"logrobot decide accept {dossier.last_letter} --call {dossier.call}")
    return _entry_task("incomplete", dossier, error("details-missing", keys=keys), commands)


def _entry_task(kind: str, dossier: Dossier, reason: Problem, commands: list[str]) -> Task:
    entry = dossier.entry
    assert entry
    phone = entry.details.get("phone", "")
    return Task(kind, entry.call, dossier.last_letter, [reason], commands, entry.sender, phone)


def _protest_task(protest: Submission, robot: Robot) -> Task:
    reasons, number = list(protest.problems), protest.letter
    until = robot.store.notes.get(protests_until(protest.contest or ""))
    if until and protest.received > until:
        zone = robot.resources.contest(protest.contest or "").zone
        reasons.append(warning("protest-is-late", until=until.astimezone(zone)))
    commands = [f"logrobot show {number}", f"logrobot decide rule {number}"]
    if protest.has("protest-has-files"):
        commands.insert(1, f"logrobot export {number} --out letter{number}")
    if not protest.call:
        commands.append(f"logrobot decide refuse {number}")
    who = protest.call or protest.sender
    return Task("protest", who, number, reasons, commands, protest.sender, _phone(protest, robot))


def _letter_task(submission: Submission, robot: Robot) -> Task:
    letter = robot.store.letters.get(submission.letter)
    assert letter
    which = f"{letter.id} --call {submission.call}" if submission.call else str(letter.id)
    commands = [f"logrobot show {letter.id}"]
    if submission.outcome == "quarantined":
        commands.append("logrobot reprocess")
    elif submission.call and submission.contest:
        commands.append(f"logrobot decide accept {which}")
    commands.append(f"logrobot decide refuse {which}")
    errors = [p for p in submission.problems if p.severity == "error" and not p.line]
    return Task(
        kind="list" if submission.has("held-list") else submission.outcome,
        who=submission.call or f"«{letter.subject}»",
        letter=letter.id,
        reasons=[*errors[:2], *submission.doubts],
        commands=commands,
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
    return [Task(it.kind, it.who, None, [it.problem], [it.command]) for it in troubles_of(robot)]


def _failed_letters(robot: Robot) -> Iterator[Task]:
    for out in robot.store.outbox.failed():
        about = robot.store.submissions.of_letter(out.letter) if out.letter else []
        phone = _phone(about[0], robot) if about else ""
        reason = error("not-delivered", subject=out.subject, cause=out.error)
        yield Task("failed", out.recipient, out.letter, [reason], ["logrobot resend"], phone=phone)


def _unread_folders(robot: Robot) -> Iterator[Task]:
    for server in robot.settings.imap:
        for folder, count in robot.store.unread_folders.with_new_mail(server.account).items():
            reason = warning("unread-folder", folder=folder, account=server.account, count=count)
            yield Task("folder", f"«{folder}»", None, [reason], [])
