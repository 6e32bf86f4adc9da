"""What needs a person, each with the actions that settle it. The desk and the digest list them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from robot.actions.action import Action
from robot.actions.catalogue import decision_for
from robot.actions.decisions import Decide, Undo
from robot.actions.on_entries import CheckLog, Dismiss, Exclude, Set
from robot.actions.on_letters import NO_CALL, Accept, AnswerQuestion, Refuse, Rule, offered_on
from robot.entries.dossier import Dossier
from robot.entries.submission import Submission
from robot.errors import Problem, error, warning
from robot.home.robot import Robot
from robot.home.troubles import Chore, troubles_of
from robot.judging.doubts import open_doubts
from robot.judging.findings import findings_for_judges
from robot.judging.model import Finding, Station
from robot.queries.requests import Request, open_requests
from robot.reports.words import command_line

# A button usually bears the name of its action. Under these kinds of task it says more.
_OWN_BUTTONS = {
    ("accept", "incomplete"),
    ("accept", "late"),
    ("accept", "rejected"),
    ("refuse", "erase"),
    ("refuse", "hide-name"),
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
    actions: Sequence[Action[Any]] = ()  # any one of them settles it; the likeliest is first
    chore: Chore | None = None  # what the robot can be told to do about it
    to_look_at: Sequence[Sequence[str]] = ()  # commands that show more in a terminal
    sender: str = ""
    phone: str = ""

    @property
    def commands(self) -> list[str]:
        chores = [[self.chore]] if self.chore else []
        every = [*self.to_look_at, *chores, *(action.arguments for action in self.actions)]
        return [command_line(arguments) for arguments in every]

    def button_for(self, action: Action[Any]) -> str:
        return button_for(action, self.kind)


def button_for(action: Action[Any], kind_of_task: str) -> str:
    """The code of its phrase."""
    has_its_own = (action.kind, kind_of_task) in _OWN_BUTTONS
    return f"{action.button}-{kind_of_task}" if has_its_own else action.button


def open_tasks(robot: Robot, dossiers: Iterable[Dossier]) -> list[Task]:
    """For the digest. What stops the mail comes first, and single letters of it last."""
    logs = _log_tasks(robot, entry_tasks(list(dossiers)))
    return [*_troubles(robot), *logs, *_failed_letters(robot), *_unread_folders(robot)]


def mail_tasks(robot: Robot) -> list[Task]:
    return [*_troubles(robot), *_failed_letters(robot), *_unread_folders(robot)]


def desk_tasks(robot: Robot, of_entries: Sequence[Task], findings: Sequence[Task]) -> list[Task]:
    """All but the mail's. Late logs and questions hold up no final run, so they come last."""
    pressing = {(task.letter, task.who) for task in of_entries if task.kind == "late"}
    unsettled = robot.store.unsettled("late", "ignored")
    others = [each for each in unsettled if (each.letter, each.call) not in pressing]
    may_wait = (task_that_may_wait(submission, robot) for submission in others)
    return [*_log_tasks(robot, of_entries), *findings, *filter(None, may_wait)]


def entry_tasks(dossiers: Sequence[Dossier]) -> list[Task]:
    in_time_now = [late for dossier in dossiers for late in dossier.no_longer_late]
    return [
        *(_late_task(late, [warning("no-longer-late")]) for late in in_time_now),
        *(_incomplete_task(dossier) for dossier in dossiers if dossier.is_incomplete),
    ]


def submission_behind(task: Task, robot: Robot) -> Submission | None:
    """A letter may have brought several stations' logs, and a protest beside them."""
    brought = robot.store.submissions.listing("letter = ?", [task.letter])
    alike = [each for each in brought if (each.outcome == "protest") == (task.kind == "protest")]
    if task.kind in ("erase", "hide-name"):
        alike = [each for each in alike if each.outcome == "ignored"]
    return next((each for each in alike if each.call == task.who), alike[0] if alike else None)


def _log_tasks(robot: Robot, of_entries: Sequence[Task]) -> list[Task]:
    unsettled = robot.store.unsettled
    return [
        *map(_request_task, open_requests(robot)),
        *(_protest_task(protest, robot) for protest in unsettled("protest")),
        *(_letter_task(submission, robot) for submission in unsettled("held", "quarantined")),
        *of_entries,
        *(_letter_task(rejected, robot) for rejected in _not_corrected(robot)),
    ]


def finding_tasks(dossier: Dossier, station: Station) -> Iterator[Task]:
    """One for each mistake that runs through a log, and one for all of its flags and doubts."""
    contest = dossier.contest
    for finding in findings_for_judges(station, contest):
        if finding.code != "eligibility" and not station.entry.is_dismissed(finding.code):
            remedies = [decision_for(finding.remedy)] if finding.remedy else []
            actions = [*remedies, Dismiss(contest.name, station.call, finding.code)]
            kind = "clock" if finding.code == "clock" else "finding"
            yield _entry_task(kind, dossier, [finding.problem], actions)
    if doubts := open_doubts(station):
        remedies = [
            remedy for doubt in doubts for remedy in _remedies(doubt, station, contest.name)
        ]
        actions = [*dict.fromkeys(remedies), Dismiss(contest.name, station.call, "eligibility")]
        yield _entry_task("eligibility", dossier, [doubt.problem for doubt in doubts], actions)


def _remedies(doubt: Finding, station: Station, contest: str) -> list[Decide]:
    """What a judge does if a doubt proves true."""
    if doubt.remedy:
        return [decision_for(doubt.remedy)]
    match doubt.problem.code:
        case "doubt-locator":
            return [Exclude(contest, station.call, doubt.problem.facts["table"])]
        case "doubt-visitor":
            return [Set(contest, station.call, "region")]
        case "category-unclear":
            return [Set(contest, station.call, "group")]
        case "decision-is-stale":
            return [Undo(doubt.problem.facts["number"])]
        case "other-format":
            return []
    return [CheckLog(contest, station.call)]


def task_that_may_wait(submission: Submission, robot: Robot) -> Task | None:
    """A late log or a question. The digest tells of those only once, as news."""
    if submission.outcome == "late" and not submission.mends:
        entering = robot.store.decisions.on_submissions([submission.id]).get(submission.id)
        if not offered_on(submission, entering):
            return None
        codes = ("check-log-late", "late-second-log")
        return _late_task(submission, [why for why in submission.problems if why.code in codes])
    if submission.has("ignored-about-contest"):
        letter, sender = submission.letter, submission.sender
        return Task(
            "question",
            sender,
            letter,
            [],
            [AnswerQuestion(letter), Refuse(letter), Rule(letter)],
            sender=sender,
        )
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
    return _entry_task("incomplete", dossier, [error("details-missing", keys=keys)], actions)


def _entry_task(
    kind: str, dossier: Dossier, reasons: Sequence[Problem], actions: Sequence[Decide]
) -> Task:
    entry = dossier.entry
    assert entry
    phone = entry.details.get("phone", "")
    return Task(
        kind, entry.call, dossier.last_letter, reasons, actions, sender=entry.sender, phone=phone
    )


def _protest_task(protest: Submission, robot: Robot) -> Task:
    reasons, number = list(protest.problems), protest.letter
    until = robot.store.publications.protests_until(protest.contest or "")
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


def _request_task(request: Request) -> Task:
    letter, calls = request.letter, [action.call for action in request.actions]
    reasons = [warning(f"due-to-{request.kind}", due=request.due), *letter.doubts]
    reasons += [] if calls else [warning("request-names-no-station")]
    actions: list[Action[Any]] = [*request.actions, Refuse(letter.letter, NO_CALL)]
    who, to_look_at = ", ".join(calls) or letter.sender, [["show", str(letter.letter)]]
    return Task(request.kind, who, letter.letter, reasons, actions, None, to_look_at, letter.sender)


def _from_another_address(upload: Submission, robot: Robot) -> list[Problem]:
    contest = robot.resources.contests.get(upload.contest or "")
    if not (contest and upload.has("held-upload")):
        return []
    owner = robot.store.dossier(contest, upload.call or "").owner
    return (
        [warning("from-another-address", owner=owner)] if owner not in ("", upload.sender) else []
    )


def _letter_task(submission: Submission, robot: Robot) -> Task:
    letter = robot.store.letters.get(submission.letter)
    assert letter
    errors = [why for why in submission.problems if why.severity == "error" and not why.line]
    return Task(
        kind="list" if submission.has("held-list") else submission.outcome,
        who=submission.call or f"«{letter.subject}»",
        letter=letter.id,
        reasons=[*errors[:2], *_from_another_address(submission, robot), *submission.doubts],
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


def _not_corrected(robot: Robot) -> list[Submission]:
    """A rejected log is done with once the same call, or failing that its sender, writes again."""
    last_attempts = {(each.sender, each.call): each for each in robot.store.unsettled("rejected")}
    return [
        rejected
        for rejected in last_attempts.values()
        if not robot.store.submissions.is_followed_up(rejected)
    ]


def _troubles(robot: Robot) -> list[Task]:
    return [
        Task(trouble.kind, trouble.who, None, trouble.reasons, chore=trouble.chore)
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
