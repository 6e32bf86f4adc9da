"""What is done with one stored letter. Its outcome and its replies are committed together."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

from robot.entries.dossier import Dossier
from robot.entries.submission import REQUESTS, Outcome, Submission
from robot.errors import Problem, error, note
from robot.home.robot import Robot
from robot.intake.context import Answer, Context, Letter
from robot.intake.doubts import doubt_about, is_brief, proves_its_address
from robot.intake.requests import asks_to_stop
from robot.intake.steps import answers_to
from robot.intake.uploads import (
    address_from_the_uploader,
    details_from_the_owner,
    erasure_from_the_owner,
    protest_from_the_owner,
)
from robot.mail.compose import subject_and_text
from robot.mail.letter import Envelope, failure_in, read_envelope, returned_ids
from robot.notices.forwarding import forward
from robot.notices.links import confirmation_link
from robot.notices.owners import Addressee, prove, release_letters
from robot.notices.replacements import tell_of_replacement
from robot.reports.replies import (
    confirmation_request,
    plain_reply,
    protest_receipt,
    reply,
    request_receipt,
    second_log_warning,
)
from robot.runs.invitations import reminder_key
from robot.service.command_subjects import command_in
from robot.service.mailed_commands import obey, offer_help
from robot.store.letters import StoredLetter
from robot.store.outbox import Kind
from robot.unpacking.search import Contents, search_letter


class NoLongerReadError(Exception):
    """A letter that is answered again does not give the log that it once gave."""


Intake = Callable[[Letter, Context], list[Answer]]

_WORTH_KEEPING = ("ignored-with-log", "ignored-from-entrant", "ignored-about-contest", *REQUESTS)


@dataclass
class _Incoming:
    stored: StoredLetter
    raw: bytes
    envelope: Envelope
    doubt: Problem | None  # about its sender
    by_link: Intake | None  # what its sender asked for, by a link that proves the address
    in_place_of: Submission | None  # if it is answered again, only for this one's call
    read: Letter | None = None
    answers: list[Answer] = field(default_factory=list)
    replied_to: str = ""

    def end_as(self, outcome: Outcome, *problems: Problem) -> None:
        received, sender = self.stored.received, self.envelope.sender
        self.answers = [Answer(Submission(received, sender, outcome, problems=problems))]


def answer_letter(robot: Robot, stored: StoredLetter) -> list[Submission]:
    return _answer(robot, stored, _asked_by_link(robot, stored), None)


def answer_again(robot: Robot, submission: Submission, owner: str = "") -> list[Submission]:
    """Give one of a letter's logs a new outcome. An upload may have been confirmed by `owner`."""
    stored = robot.store.letters.get(submission.letter)
    assert stored
    if owner:
        answered = _answer(robot, replace(stored, sender=owner), answers_to, submission)
    else:
        answered = _answer(robot, stored, None, submission)
    robot.store.submissions.drop(submission)
    return answered


def _answer(
    robot: Robot, stored: StoredLetter, by_link: Intake | None, in_place_of: Submission | None
) -> list[Submission]:
    raw = robot.store.letters.raw(stored.id) or b""
    if stored.uploaded_to:
        envelope = as_uploaded(raw, stored.sender)
    else:
        envelope = read_envelope(raw, stored.checked_by)
    doubt = doubt_about(envelope, stored.in_spam, lambda: _had_a_pass(robot, stored, envelope))
    letter = _Incoming(stored, raw, envelope, doubt, by_link, in_place_of)
    for step in _STEPS:
        step(robot, letter)
    return [answer.submission for answer in letter.answers]


def _asked_by_link(robot: Robot, stored: StoredLetter) -> Intake | None:
    """Its subject is the entry's call, or the number of the upload that it corrects."""
    if not stored.by_link:
        return None
    if stored.by_link == "address":
        upload = int(stored.subject)
        return partial(address_from_the_uploader, entries_started_by(robot, upload), upload)
    dossier = robot.store.dossier(robot.resources.contest(stored.uploaded_to), stored.subject)
    if stored.by_link == "details":
        return partial(details_from_the_owner, dossier)
    if stored.by_link == "erasure":
        return partial(erasure_from_the_owner, dossier)
    _, words = subject_and_text(robot.store.letters.raw(stored.id) or b"")
    return partial(protest_from_the_owner, dossier, words.strip())


def entries_started_by(robot: Robot, upload: int) -> list[Dossier]:
    """Those that hold nothing but this upload, so that its sender may still correct the address."""
    sent = (each for each in robot.store.submissions.of_letter(upload) if each.way == "upload")
    dossiers = (
        robot.store.dossier(robot.resources.contest(each.contest or ""), each.call or "")
        for each in sent
    )
    return [
        each
        for each in dossiers
        if each.filed and each.filed.is_only_the_upload(upload) and each.owner_was_only_typed
    ]


def _had_a_pass(robot: Robot, stored: StoredLetter, envelope: Envelope) -> bool:
    """Whether the provider that this letter came through has ever vouched for its sender."""
    if not stored.checked_by:
        return False
    earlier = robot.store.letters.mailed_before(stored, envelope.sender)
    return any(read_envelope(head, stored.checked_by).proof == "pass" for head in earlier)


def as_uploaded(raw: bytes, sender: str) -> Envelope:
    """We wrote its headers ourselves, for a person."""
    return replace(read_envelope(raw), sender=sender, origin="person")


def _note_sender_and_subject(robot: Robot, letter: _Incoming) -> None:
    if not letter.stored.uploaded_to:
        envelope = letter.envelope
        robot.store.letters.describe(letter.stored.id, envelope.sender, envelope.subject)


def _mark_what_bounced(robot: Robot, letter: _Incoming) -> None:
    if letter.envelope.origin == "bounce" and (cause := failure_in(letter.raw)):
        for out in robot.store.outbox.with_message_ids(returned_ids(letter.raw))[:1]:
            robot.store.outbox.mark_failed(out, cause)


def _ignore_our_own_letter(robot: Robot, letter: _Incoming) -> None:
    is_ours = letter.envelope.sender in robot.settings.own_addresses
    if is_ours and robot.store.outbox.with_message_ids([letter.envelope.message_id]):
        letter.end_as("ignored")


def _obey_a_judge(robot: Robot, letter: _Incoming) -> None:
    is_mail = not (letter.answers or letter.stored.uploaded_to)
    if not (is_mail and (command := command_in(letter.envelope, robot))):
        return
    if letter.doubt:
        letter.end_as("ignored", note("ignored-command"), letter.doubt)
    else:
        obey(command, letter.envelope, letter.stored, robot)
        letter.end_as("command")


def _take_in_the_logs(robot: Robot, letter: _Incoming) -> None:
    if letter.answers:
        return
    limits = robot.settings.limits
    if letter.stored.whole:
        contents = search_letter(letter.raw, limits, letter.envelope.is_forward)
    else:
        contents = Contents(over_limit=error("limit-letter", limit=limits.letter_mb))
    uploaded, by_link = bool(letter.stored.uploaded_to), bool(letter.by_link)
    received = letter.stored.received
    language = letter.envelope.language if uploaded else ""
    letter.read = Letter(
        letter.envelope, contents, received, letter.doubt, uploaded, by_link, language
    )
    letter.answers = (letter.by_link or answers_to)(letter.read, _context(robot, letter))


def _stop_invitations(robot: Robot, letter: _Incoming) -> None:
    """No harm comes of a forged wish for silence, so it is heeded even from a doubted sender."""
    if letter.read and asks_to_stop(letter.read):
        robot.store.addresses.unsubscribe(letter.envelope.sender)
        robot.store.outbox.drop_invitations(recipient=letter.envelope.sender)
        letter.end_as("ignored")
    for taken in (answer.submission for answer in letter.answers if answer.receipt):
        robot.store.outbox.drop_invitations(
            once=reminder_key(taken.contest or "", taken.call or "")
        )


def _prove_the_address(robot: Robot, letter: _Incoming) -> None:
    """A few words that only confirm an address are no question for the judges."""
    is_for_us = any(
        each.submission.outcome != "ignored" or each.submission.problems for each in letter.answers
    )
    if (
        letter.read
        and letter.stored.by_link != "address"
        and is_for_us
        and proves_its_address(letter.read)
    ):
        has_waited_for_it = prove(robot, letter.envelope.sender)
        if (
            has_waited_for_it
            and letter.answers[0].submission.has("ignored-about-contest")
            and is_brief(letter.read)
        ):
            letter.end_as("ignored")


def _keep_to_the_log_answered_again(robot: Robot, letter: _Incoming) -> None:
    """The letter's other logs and its protest have their outcomes already."""
    if not (earlier := letter.in_place_of):
        return
    texts = {file.log.text for file in earlier.files}
    for_the_call = [
        answer
        for answer in letter.answers
        if answer.submission.call == earlier.call and answer.submission.outcome != "protest"
    ]
    with_the_log = [
        answer
        for answer in for_the_call
        if any(file.log.text in texts for file in answer.submission.files)
    ]
    letter.answers = with_the_log or for_the_call
    if not letter.answers:  # as under limits that have been lowered since
        raise NoLongerReadError


def _store_the_submissions(robot: Robot, letter: _Incoming) -> None:
    for index, answer in enumerate(letter.answers):
        stored = robot.store.submissions.add(replace(answer.submission, letter=letter.stored.id))
        letter.answers[index] = replace(answer, submission=stored)


def _forget_private_mail(robot: Robot, letter: _Incoming) -> None:
    first = letter.answers[0].submission
    if first.outcome == "ignored" and not any(map(first.has, _WORTH_KEEPING)):
        robot.store.letters.drop_content(letter.stored.id)


def _hide_names(robot: Robot, letter: _Incoming) -> None:
    for taken in (answer.submission for answer in letter.answers if answer.receipt):
        if taken.has("name-withheld"):
            robot.store.wishes.hide_name(taken.contest or "", taken.call or "")


def _drop_older_uploads(robot: Robot, letter: _Incoming) -> None:
    """An upload that waits for its owner is void once the owner's later log is taken."""
    for answer in letter.answers:
        if answer.changed and answer.submission.files:
            for older in answer.changed.plus(answer.submission).uploads_made_void_by(
                answer.submission
            ):
                later = error("later-log-stands", letter=answer.submission.letter)
                robot.store.submissions.set_outcome(older.id, "rejected", later)


def _reply(robot: Robot, letter: _Incoming) -> None:
    envelope = letter.envelope
    answers = [
        answer
        for answer in letter.answers
        if answer.submission.outcome not in ("protest", "ignored", "command")
        and not (answer.ask and answer.ask.owner == envelope.sender)  # that letter says it all
    ]
    if answers and envelope.origin == "person" and robot.may_write_to(envelope.sender):
        abroad = all(answer.submission.language == "en" for answer in answers)
        words = robot.resources.words("en" if abroad else "ru")
        draft = reply(answers, envelope, robot.resources.contests, words, robot.home.served)
        kind: Kind = "reply" if _is_owed_a_reply(robot, letter) else "courtesy"
        about = [it.submission for it in answers if it.receipt or letter.stored.uploaded_to]
        entries = [(it.contest or "", it.call or "") for it in about]
        sender = Addressee(robot, envelope.sender, entries, words, envelope, letter.stored.id)
        has_receipts = any(answer.receipt for answer in answers)
        if name := letter.stored.uploaded_to:
            plain = plain_reply(answers, envelope, robot.resources.contest(name), words)
            if has_receipts:
                sender.send(kind, draft, meanwhile=plain)
            else:
                is_proved = robot.store.addresses.is_proved(envelope.sender)
                sender.send_plain(kind, draft if is_proved else plain)
        else:
            sender.send(kind, draft)
        letter.replied_to = envelope.sender


def _acknowledge_a_request(robot: Robot, letter: _Incoming) -> None:
    envelope = letter.envelope
    for request in (answer.submission for answer in letter.answers):
        if any(map(request.has, REQUESTS)) and robot.may_write_to(envelope.sender):
            draft = request_receipt(request, robot.resources.words(request.language))
            kind: Kind = "reply" if _is_owed_a_reply(robot, letter) else "courtesy"
            robot.queue(kind, envelope.sender, draft, answering=envelope, letter=letter.stored.id)


def _acknowledge_a_protest(robot: Robot, letter: _Incoming) -> None:
    protest, envelope = letter.answers[-1].submission, letter.envelope
    if protest.outcome == "protest" and robot.may_write_to(envelope.sender):
        contest = robot.resources.contest(protest.contest or "")
        draft = protest_receipt(protest, contest, robot.resources.words(protest.language))
        kind: Kind = "reply" if _is_owed_a_reply(robot, letter) else "courtesy"
        robot.queue(kind, envelope.sender, draft, answering=envelope, letter=letter.stored.id)


def _help_a_judge(robot: Robot, letter: _Incoming) -> None:
    if letter.answers[0].submission.outcome == "ignored" and not letter.doubt:
        offer_help(letter.envelope, letter.stored, robot)


def _warn_first_senders(robot: Robot, letter: _Incoming) -> None:
    for answer in letter.answers:
        entry = answer.warn.entry if answer.warn else None
        if answer.warn and entry and _is_left_to_tell(robot, letter, entry.sender):
            words = robot.resources.words(entry.language)
            draft = second_log_warning(answer.submission, answer.warn.contest, words)
            robot.queue("warning", entry.sender, draft, letter=letter.stored.id)


def _ask_owners_to_confirm(robot: Robot, letter: _Incoming) -> None:
    for answer in letter.answers:
        if (dossier := answer.ask) and dossier.entry and robot.may_write_to(dossier.owner):
            link = confirmation_link(robot, answer.submission, dossier.owner)
            words = robot.resources.words(dossier.entry.language)
            draft = confirmation_request(answer.submission, dossier.contest, link, words)
            robot.queue("warning", dossier.owner, draft, letter=letter.stored.id)


def _tell_of_replacements(robot: Robot, letter: _Incoming) -> None:
    for answer in letter.answers:
        if (before := answer.changed) and answer.receipt:
            after = before.plus(answer.submission)
            tell_of_replacement(robot, before, after, but_not=letter.replied_to)
            release_letters(robot, before.owner)


def _forward_what_is_accepted(robot: Robot, letter: _Incoming) -> None:
    for answer in letter.answers:
        if answer.receipt and answer.submission.outcome == "accepted":
            forward(robot, answer.receipt.contest, answer.receipt.entry.call)


def _context(robot: Robot, letter: _Incoming) -> Context:
    settings, atlas = robot.settings, robot.resources.atlas
    if name := letter.stored.uploaded_to:
        return Context([robot.resources.contest(name)], atlas, settings.limits, (), robot.store)
    staff = {*settings.staff, *settings.own_addresses}
    return Context(robot.home.served, atlas, settings.limits, staff, robot.store, robot.contests)


def _is_owed_a_reply(robot: Robot, letter: _Incoming) -> bool:
    """Whether the letter is, as far as can be told, from an entrant or from the staff."""
    if letter.doubt or (letter.stored.uploaded_to and not letter.by_link):
        return False
    if any(answer.receipt for answer in letter.answers):
        return True
    context, sender = _context(robot, letter), letter.envelope.sender
    return sender in context.staff or context.is_entrant(sender)


def _is_left_to_tell(robot: Robot, letter: _Incoming, address: str) -> bool:
    return address != letter.replied_to and robot.may_write_to(address)


_STEPS = (
    _note_sender_and_subject,
    _mark_what_bounced,
    _ignore_our_own_letter,
    _obey_a_judge,
    _take_in_the_logs,
    _stop_invitations,
    _prove_the_address,
    _keep_to_the_log_answered_again,
    _store_the_submissions,
    _forget_private_mail,
    _hide_names,
    _drop_older_uploads,
    _reply,
    _acknowledge_a_request,
    _acknowledge_a_protest,
    _help_a_judge,
    _warn_first_senders,
    _ask_owners_to_confirm,
    _tell_of_replacements,
    _forward_what_is_accepted,
)
