"""What is done with one stored letter. Its outcome and its replies are committed together."""

from dataclasses import dataclass, field, replace

from robot.entries.submission import Outcome, Submission
from robot.errors import error
from robot.home.forwarding import forward
from robot.home.robot import Robot
from robot.intake.context import Answer, Context, Letter
from robot.intake.steps import answers_to
from robot.mail.letter import Envelope, failure_in, read_envelope, returned_ids
from robot.reports.replies import reply, second_log_warning
from robot.rounds.mailed_commands import command_in, obey
from robot.store.letters import StoredLetter
from robot.unpacking.search import Contents, search_letter

_WORTH_KEEPING = ("ignored-with-log", "ignored-from-entrant")


@dataclass
class _Incoming:
    stored: StoredLetter
    raw: bytes
    envelope: Envelope
    answers: list[Answer] = field(default_factory=list)

    def end_as(self, outcome: Outcome) -> None:
        self.answers = [Answer(Submission(self.stored.received, self.envelope.sender, outcome))]


def answer_letter(robot: Robot, stored: StoredLetter) -> list[Submission]:
    raw = robot.store.letters.raw(stored.id) or b""
    letter = _Incoming(stored, raw, read_envelope(raw))
    for step in _STEPS:
        step(robot, letter)
    return [answer.submission for answer in letter.answers]


def _note_sender_and_subject(robot: Robot, letter: _Incoming) -> None:
    robot.store.letters.describe(letter.stored.id, letter.envelope.sender, letter.envelope.subject)


def _mark_what_bounced(robot: Robot, letter: _Incoming) -> None:
    if letter.envelope.origin == "bounce" and (cause := failure_in(letter.raw)):
        for out in robot.store.outbox.with_message_ids(returned_ids(letter.raw))[:1]:
            robot.store.outbox.mark_failed(out, cause)


def _ignore_our_own_letter(robot: Robot, letter: _Incoming) -> None:
    is_ours = letter.envelope.sender in robot.settings.own_addresses
    if is_ours and robot.store.outbox.with_message_ids([letter.envelope.message_id]):
        letter.end_as("ignored")


def _obey_a_judge(robot: Robot, letter: _Incoming) -> None:
    is_ours = letter.envelope.sender in robot.settings.own_addresses
    if not is_ours and (command := command_in(letter.envelope, robot)):
        obey(command, letter.envelope, letter.stored, robot)
        letter.end_as("command")


def _take_in_the_logs(robot: Robot, letter: _Incoming) -> None:
    if letter.answers:
        return
    settings, limits = robot.settings, robot.settings.limits
    if letter.stored.whole:
        contents = search_letter(letter.raw, limits, letter.envelope.is_forward)
    else:
        contents = Contents(over_limit=error("limit-letter", limit=limits.letter_mb))
    staff = {*settings.organizers, *settings.judges, *settings.own_addresses}
    context = Context(robot.home.served, robot.resources.atlas, limits, staff, robot.store)
    letter.answers = answers_to(Letter(letter.envelope, contents, letter.stored.received), context)


def _store_the_submissions(robot: Robot, letter: _Incoming) -> None:
    for index, answer in enumerate(letter.answers):
        stored = robot.store.submissions.add(replace(answer.submission, letter=letter.stored.id))
        letter.answers[index] = replace(answer, submission=stored)


def _forget_private_mail(robot: Robot, letter: _Incoming) -> None:
    first = letter.answers[0].submission
    if first.outcome == "ignored" and not any(map(first.has, _WORTH_KEEPING)):
        robot.store.letters.drop_content(letter.stored.id)


def _reply(robot: Robot, letter: _Incoming) -> None:
    envelope, answers = letter.envelope, letter.answers
    if answers[0].submission.outcome in ("ignored", "command"):
        return
    if envelope.origin == "person" and _may_write_to(robot, envelope.sender):
        abroad = all(answer.submission.language == "en" for answer in answers)
        words = robot.resources.words("en" if abroad else "ru")
        draft = reply(answers, envelope, robot.resources.contests, words)
        robot.queue("reply", envelope.sender, draft, answering=envelope, letter=letter.stored.id)


def _warn_first_senders(robot: Robot, letter: _Incoming) -> None:
    for answer in letter.answers:
        if answer.warn and (entry := answer.warn.entry) and _may_write_to(robot, entry.sender):
            words = robot.resources.words(entry.language)
            draft = second_log_warning(answer.submission, answer.warn.contest, words)
            robot.queue("reply", entry.sender, draft, letter=letter.stored.id)


def _forward_what_is_accepted(robot: Robot, letter: _Incoming) -> None:
    for answer in letter.answers:
        if answer.receipt and answer.submission.outcome == "accepted":
            forward(robot, answer.receipt.contest, answer.receipt.entry.call)


def _may_write_to(robot: Robot, address: str) -> bool:
    return bool(address) and address not in robot.settings.own_addresses


_STEPS = (
    _note_sender_and_subject,
    _mark_what_bounced,
    _ignore_our_own_letter,
    _obey_a_judge,
    _take_in_the_logs,
    _store_the_submissions,
    _forget_private_mail,
    _reply,
    _warn_first_senders,
    _forward_what_is_accepted,
)
